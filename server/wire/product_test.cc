#include "server/wire/product.h"

#include <gmock/gmock.h>

#include <cstdint>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/h2/matvec/product.h"
#include "server/testing/operators.h"
#include "server/testing/samples.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

constexpr int64_t kLength = 32;

std::shared_ptr<const H2Matrix> Matrix(bool is_complex = false) {
  return OperatorOnSphere(2, Term::kDoubleLayer, is_complex ? 1 : 0)->matrix;
}

v1::ApplyOperatorRequest Request(int64_t count = 1, bool is_complex = false) {
  v1::ApplyOperatorRequest request;
  request.mutable_x_shape()->set_length(kLength);
  request.mutable_x_shape()->set_count(count);
  if (is_complex) request.mutable_x_shape()->set_scalar_type(v1::SCALAR_TYPE_COMPLEX128);
  request.set_x(Pack(RoughNumbers(kLength * count * (is_complex ? 2 : 1))));
  return request;
}

absl::StatusOr<Product> Computed(const v1::ApplyOperatorRequest& request,
                                 std::shared_ptr<const H2Matrix> matrix = Matrix()) {
  H2BEM_ASSIGN_OR_RETURN(Product product, Product::Begin(request, MultiplierOf(std::move(matrix))));
  H2BEM_RETURN_IF_ERROR(product.Compute(Progress()));
  return product;
}

void ExpectTheEnginesProduct(const std::shared_ptr<const H2Matrix>& matrix, bool complex_x,
                             v1::Transposition asked, Transposition meant) {
  v1::ApplyOperatorRequest request = Request(3, complex_x);
  request.set_transposition(asked);
  request.set_repeat(2);
  const Product product = ValueOf(Computed(request, matrix));

  const bool complex_y = complex_x || matrix->is_complex();
  const std::vector<double> x = Unpack<double>(request.x());
  std::vector<double> y(kLength * 3 * (complex_y ? 2 : 1));
  Require(Multiply(*matrix, meant, {.values = x, .count = 3, .is_complex = complex_x},
                   {.values = y, .count = 3, .is_complex = complex_y}, Progress()));
  EXPECT_EQ(Unpack<double>(product.y()), y);
  const v1::VectorShape shape = product.Describe().y_shape();
  EXPECT_EQ(shape.length(), kLength);
  EXPECT_EQ(shape.count(), 3);
  EXPECT_EQ(shape.scalar_type(), complex_y ? v1::SCALAR_TYPE_COMPLEX128 : v1::SCALAR_TYPE_FLOAT64);
}

TEST(ProductTest, GivesTheEnginesProductForEveryMixOfTypes) {
  for (const auto& matrix : {Matrix(false), Matrix(true)}) {
    for (const bool complex_x : {false, true}) {
      ExpectTheEnginesProduct(matrix, complex_x, v1::TRANSPOSITION_UNSPECIFIED,
                              Transposition::kNone);
      ExpectTheEnginesProduct(matrix, complex_x, v1::TRANSPOSITION_TRANSPOSE,
                              Transposition::kTranspose);
      ExpectTheEnginesProduct(matrix, complex_x, v1::TRANSPOSITION_ADJOINT,
                              Transposition::kAdjoint);
    }
  }
}

TEST(ProductTest, RefusesBadShapes) {
  v1::ApplyOperatorRequest request = Request();
  v1::VectorShape& shape = *request.mutable_x_shape();
  shape.set_count(2);
  EXPECT_THAT(Computed(request), IsInvalid("the size of x is 256 bytes: it must be 512"));
  // The second times the bytes of a vector is 256 again, modulo 2^64.
  for (const int64_t count : {INT64_MAX, (int64_t{1} << 56) + 1}) {
    shape.set_count(count);
    EXPECT_THAT(Computed(request), FailsWith(absl::StatusCode::kResourceExhausted, "count"));
  }
  shape.set_count(-1);
  EXPECT_THAT(Computed(request), IsInvalid("x_shape.count is -1"));
  shape.set_count(0);
  EXPECT_THAT(Computed(request), Succeeds());
  request.mutable_x()->push_back(0);
  EXPECT_THAT(Computed(request), IsInvalid("the size of x is 257 bytes"));
  shape.set_scalar_type(v1::SCALAR_TYPE_FLOAT32);
  EXPECT_THAT(Computed(request), IsInvalid("x_shape.scalar_type is 1"));
  shape.set_length(31);
  EXPECT_THAT(Computed(request), IsInvalid("x_shape.length is 31: it must be 32"));
}

TEST(ProductTest, RefusesBadOptions) {
  v1::ApplyOperatorRequest request = Request();
  request.set_repeat(INT32_MAX);
  EXPECT_THAT(Computed(request), IsInvalid("repeat is 2147483647: it must be from 0 to 10000"));
  request.set_repeat(-1);
  EXPECT_THAT(Computed(request), IsInvalid("repeat is -1"));
  request.set_transposition(static_cast<v1::Transposition>(77));
  EXPECT_THAT(Computed(request), IsInvalid("transposition is 77"));
}

TEST(ProductTest, NamesAnEntryThatIsNotFinite) {
  v1::ApplyOperatorRequest request = Request(2, /*is_complex=*/true);
  std::vector<double> x = Unpack<double>(request.x());
  x[(2 * (kLength + 5)) + 1] = std::numeric_limits<double>::quiet_NaN();
  request.set_x(Pack(x));
  EXPECT_THAT(Computed(request), IsInvalid("entry 5 of vector 1 in x is nan"));
  x[0] = -std::numeric_limits<double>::infinity();
  request.set_x(Pack(x));
  EXPECT_THAT(Computed(request), IsInvalid("entry 0 of vector 0 in x is -inf"));
}

TEST(ProductTest, StopsWhenCancelled) {
  Progress progress;
  progress.Cancel();
  EXPECT_THAT(ValueOf(Product::Begin(Request(), MultiplierOf(Matrix()))).Compute(progress),
              FailsWith(absl::StatusCode::kCancelled, ""));
}

}  // namespace
}  // namespace h2bem::server
