#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstdint>
#include <ctime>
#include <iterator>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include "server/testing/rebuilt_operator.h"
#include "server/testing/samples.h"
#include "server/testing/service_fixture.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

using ::absl::StatusCode;

v1::ApplyOperatorRequest RoughProduct(const v1::Operator& matrix, int64_t count = 1) {
  v1::ApplyOperatorRequest request;
  request.set_name(matrix.name());
  request.mutable_x_shape()->set_length(matrix.column_count());
  request.mutable_x_shape()->set_count(count);
  request.set_x(Pack(RoughNumbers(matrix.column_count() * count)));
  return request;
}

// The client's end of StreamProducts.
class ProductCall {
 public:
  explicit ProductCall(v1::OperatorService::Stub& stub) : stream_(stub.StreamProducts(&context_)) {}

  // Cuts x inside its numbers.
  void Send(const v1::ApplyOperatorRequest& product) {
    absl::string_view rest = product.x();
    v1::StreamProductsRequest request;
    *request.mutable_start() = product;
    request.mutable_start()->set_x(std::string(TakeFront(rest, 3)));
    stream_->Write(request);
    while (!rest.empty()) SendMore(std::string(TakeFront(rest, kChunkBytes - 1)));
  }

  void SendMore(const std::string& bytes) {
    v1::StreamProductsRequest request;
    request.set_more_x(bytes);
    stream_->Write(request);
  }

  // Receives one answer, and returns the bytes of y, which must be real.
  std::string Receive() {
    v1::StreamProductsResponse response;
    stream_->Read(&response);
    const v1::VectorShape shape = response.start().y_shape();
    std::string y = response.start().y();
    while (std::ssize(y) < 8 * shape.length() * shape.count() && stream_->Read(&response)) {
      y += response.more_y();
    }
    return y;
  }

  void Cancel() { context_.TryCancel(); }

  grpc::Status Finish() {
    stream_->WritesDone();
    return stream_->Finish();
  }

 private:
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReaderWriter<v1::StreamProductsRequest, v1::StreamProductsResponse>>
      stream_;
};

class OperatorServiceTest : public ServiceFixture {
 protected:
  absl::StatusOr<v1::ApplyOperatorResponse> Apply(const v1::ApplyOperatorRequest& request) const {
    return Call(operators, &Operators::ApplyOperator, request);
  }

  void Delete(const v1::Operator& matrix) const {
    Require(CallOn(operators, &Operators::DeleteOperator, matrix.name()));
  }

  auto StreamBlocks(grpc::ClientContext& context, const v1::Operator& matrix,
                    const std::string& resume_token = "") const {
    v1::StreamBlocksRequest request;
    request.set_name(matrix.name());
    request.set_resume_token(resume_token);
    return operators->StreamBlocks(&context, request);
  }
};

TEST_F(OperatorServiceTest, TheSingleLayerOfOnesOnTheUnitSphereSumsToItsArea) {
  const v1::Operator matrix = Assembled(SpecOnSphere(8));
  EXPECT_TRUE(matrix.symmetric());
  EXPECT_FALSE(matrix.complex_valued());
  EXPECT_EQ(matrix.spec().tolerance(), 1e-4);
  EXPECT_EQ(matrix.spec().device(), v1::DEVICE_CPU);
  EXPECT_GE(matrix.size_bytes(), matrix.summary().near_bytes());

  v1::ApplyOperatorRequest request = RoughProduct(matrix);
  request.set_x(Pack(std::vector<double>(512, 1)));
  const v1::ApplyOperatorResponse response = ValueOf(Apply(request));
  const std::vector<double> y = Unpack<double>(response.y());
  // The triangles lie inside the sphere.
  EXPECT_NEAR(std::reduce(y.begin(), y.end()), 4 * M_PI, 0.3);
  EXPECT_GT(response.product_seconds(), 0);
}

TEST_F(OperatorServiceTest, IdenticalRequestsShareAnOperatorUntilItIsDeleted) {
  v1::OperatorSpec spec = SpecOnSphere(2);
  const v1::Operator first = Assembled(spec);
  spec.set_tolerance(1e-4);
  const v1::Job again = ValueOf(StartDetached(spec));
  EXPECT_TRUE(again.reused());
  EXPECT_EQ(again.assembled_operator().uid(), first.uid());
  EXPECT_THAT(
      ValueOf(Call(operators, &Operators::ListOperators, v1::ListOperatorsRequest())).operators(),
      testing::SizeIs(1));

  Delete(first);
  WaitUntil([&] { return !LastMatrixLives(); });
  const v1::Operator second = Assembled(spec);
  EXPECT_EQ(second.name(), first.name());
  EXPECT_NE(second.uid(), first.uid());
}

TEST_F(OperatorServiceTest, TheTwoDoubleLayersShareTheirStorageInEitherOrder) {
  std::array<v1::OperatorSpec, 2> specs = {SpecOnSphere(6), SpecOnSphere(6)};
  specs[0].set_kind(v1::OPERATOR_KIND_DOUBLE_LAYER);
  specs[0].set_column_space(v1::SPACE_P1);
  specs[1].set_kind(v1::OPERATOR_KIND_ADJOINT_DOUBLE_LAYER);
  specs[1].set_row_space(v1::SPACE_P1);
  specs[1].set_column_space(v1::SPACE_P0);
  for (const int first : {0, 1}) {
    const v1::Operator original = Assembled(specs[first]);
    const v1::Operator shared = Assembled(specs[1 - first]);
    EXPECT_EQ(original.shares_storage_with(), "");
    EXPECT_EQ(shared.shares_storage_with(), original.name());
    EXPECT_EQ(shared.row_count(), original.column_count());
    Delete(original);
    const std::string y = ValueOf(Apply(RoughProduct(shared))).y();
    Delete(shared);
    const v1::Operator alone = Assembled(specs[1 - first]);
    EXPECT_EQ(alone.shares_storage_with(), "");
    EXPECT_EQ(ValueOf(Apply(RoughProduct(alone))).y(), y);
    Delete(alone);
  }
}

TEST_F(OperatorServiceTest, WithoutAGpuAutoIsTheCpuAndCudaIsRefused) {
  v1::OperatorSpec spec = SpecOnSphere(2);
  spec.set_device(v1::DEVICE_AUTO);
  const v1::Operator automatic = Assembled(spec);
  EXPECT_EQ(automatic.summary().product_device(), "cpu");
  spec.set_device(v1::DEVICE_CPU);
  EXPECT_EQ(Assembled(spec).uid(), automatic.uid());
  spec.set_device(v1::DEVICE_CUDA);
  EXPECT_THAT(StartDetached(spec),
              FailsWith(StatusCode::kFailedPrecondition,
                        "spec.device is cuda: this build has no CUDA support"));
}

TEST_F(OperatorServiceTest, RefusesABadSpecBeforeThereIsAJob) {
  const v1::OperatorSpec good = SpecOnSphere(1);
  v1::OperatorSpec spec = good;
  for (const double tolerance : {0.0, 0.5, std::nan("")}) {
    spec.set_tolerance(tolerance);
    EXPECT_THAT(StartDetached(spec), IsInvalid("tolerance"));
  }
  spec = good;
  spec.mutable_wavenumber()->set_imaginary(-1);
  EXPECT_THAT(StartDetached(spec), IsInvalid("wavenumber"));
  spec = good;
  spec.mutable_expert_options()->set_leaf_size(0);
  EXPECT_THAT(StartDetached(spec), IsInvalid("leaf"));
  spec = good;
  spec.set_mesh("meshes/unknown");
  EXPECT_THAT(StartDetached(spec), FailsWith(StatusCode::kNotFound, "spec.mesh"));
  EXPECT_EQ(ValueOf(Call(jobs, &Jobs::ListJobs, v1::ListJobsRequest())).jobs_size(), 0);
}

TEST_F(OperatorServiceTest, AProductTooLargeForOneResponseNeedsTheStream) {
  const v1::Operator matrix = Assembled(SpecOnSphere(2));
  constexpr int64_t kTooMany = kMaxResponseBytes / 32 / 8;
  const std::string largest = ValueOf(Apply(RoughProduct(matrix, kTooMany - 1))).y();
  EXPECT_THAT(Apply(RoughProduct(matrix, kTooMany)),
              FailsWith(StatusCode::kOutOfRange, "use StreamProducts"));

  ProductCall call(*operators);
  call.Send(RoughProduct(matrix, 2 * kTooMany));
  const std::string y = call.Receive();
  EXPECT_THAT(call.Finish(), Succeeds());
  ASSERT_EQ(y.size(), 2 * kMaxResponseBytes);
  EXPECT_THAT(Unpack<double>(y.substr(0, largest.size())),
              testing::Pointwise(testing::DoubleNear(1e-14), Unpack<double>(largest)));
}

TEST_F(OperatorServiceTest, AProductStreamKeepsADeletedOperatorAlive) {
  const v1::Operator matrix = Assembled(SpecOnSphere(2));
  v1::ApplyOperatorRequest request = RoughProduct(matrix);
  ProductCall call(*operators);
  call.Send(request);
  const std::string y = call.Receive();
  EXPECT_EQ(y, ValueOf(Apply(request)).y());

  Delete(matrix);
  EXPECT_THAT(Apply(request), FailsWith(StatusCode::kNotFound, matrix.name()));
  call.Send(request);
  EXPECT_EQ(call.Receive(), y);
  request.clear_name();
  call.Send(request);
  EXPECT_EQ(call.Receive(), y);
  EXPECT_THAT(call.Finish(), Succeeds());
  WaitUntil([&] { return !LastMatrixLives(); });
}

TEST_F(OperatorServiceTest, ACancelledProductLetsGoOfItsOperator) {
  const v1::Operator matrix = Assembled(SpecOnSphere(16));
  ProductCall call(*operators);
  call.Send(RoughProduct(matrix));
  ASSERT_NE(call.Receive(), "");
  // Far more work than the test has time for.
  v1::ApplyOperatorRequest endless = RoughProduct(matrix, 1000);
  endless.set_repeat(10'000);
  call.Send(endless);
  // Only the product can spend this much processor time.
  const std::clock_t sent = std::clock();
  WaitUntil([&] { return std::clock() - sent > CLOCKS_PER_SEC / 2; });
  Delete(matrix);
  EXPECT_TRUE(LastMatrixLives());
  call.Cancel();
  WaitUntil([&] { return !LastMatrixLives(); });
}

TEST_F(OperatorServiceTest, RefusesAProductStreamThatIsOutOfOrder) {
  v1::ApplyOperatorRequest request = RoughProduct(Assembled(SpecOnSphere(1)));
  ProductCall without_start(*operators);
  without_start.SendMore("12345678");
  EXPECT_THAT(without_start.Finish(), IsInvalid("part is more_x: it must be start"));

  request.mutable_x()->resize(40);
  ProductCall cut_short(*operators);
  cut_short.Send(request);
  EXPECT_THAT(cut_short.Finish(), IsInvalid("the size of x is 40 bytes: it must be 64"));

  ProductCall restarted(*operators);
  restarted.Send(request);
  restarted.Send(request);
  EXPECT_THAT(restarted.Finish(), IsInvalid("part is start: it must be more_x"));
}

TEST_F(OperatorServiceTest, AnInterruptedBlockStreamResumesAndGivesTheServersProduct) {
  v1::OperatorSpec spec = SpecOnSphere(20);
  spec.set_kind(v1::OPERATOR_KIND_DOUBLE_LAYER);
  spec.mutable_wavenumber()->set_real(2);
  const v1::Operator matrix = Assembled(spec);
  ASSERT_GT(matrix.size_bytes(), kMaxResponseBytes);

  // Each call is cancelled after three messages.
  std::vector<v1::StreamBlocksResponse> messages;
  for (v1::StreamBlocksResponse message; !message.has_end();) {
    grpc::ClientContext context;
    const auto reader = StreamBlocks(context, matrix, message.resume_token());
    for (int i = 0; i < 3 && !message.has_end(); ++i) {
      ASSERT_TRUE(reader->Read(&message));
      messages.push_back(message);
    }
    context.TryCancel();
  }

  const v1::ApplyOperatorRequest request = RoughProduct(matrix);
  const std::vector<double> x = Unpack<double>(request.x());
  EXPECT_THAT(
      Unpack<double>(Pack(RebuiltOperator(messages).Multiply({x.begin(), x.end()}))),
      testing::Pointwise(testing::DoubleNear(1e-13), Unpack<double>(ValueOf(Apply(request)).y())));
}

TEST_F(OperatorServiceTest, ABlockStreamWaitsForItsReaderAndOutlivesADelete) {
  v1::OperatorSpec spec = SpecOnSphere(32);
  spec.mutable_wavenumber()->set_real(2);
  const v1::Operator matrix = Assembled(spec);
  grpc::ClientContext context;
  const auto reader = StreamBlocks(context, matrix);
  v1::StreamBlocksResponse header;
  ASSERT_TRUE(reader->Read(&header));
  Delete(matrix);
  EXPECT_TRUE(LastMatrixLives());

  EXPECT_TRUE(ValueOf(ReadToEnd(*reader)).back().has_end());
  WaitUntil([&] { return !LastMatrixLives(); });

  grpc::ClientContext later;
  EXPECT_THAT(ReadToEnd(*StreamBlocks(later, Assembled(spec), header.resume_token())),
              FailsWith(StatusCode::kFailedPrecondition, matrix.uid()));
}

}  // namespace
}  // namespace h2bem::server
