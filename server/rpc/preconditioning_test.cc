#include <gmock/gmock.h>

#include <vector>

#include "server/testing/samples.h"
#include "server/testing/service_fixture.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

class PreconditioningTest : public ServiceFixture {
 protected:
  // P A 1, which is near 1 if P is near A⁻¹.
  absl::StatusOr<std::vector<double>> RoundTrip(const v1::OperatorSpec& spec) const {
    const v1::Operator matrix = Assembled(spec);
    v1::ApplyOperatorRequest request;
    request.set_name(matrix.name());
    request.mutable_x_shape()->set_length(matrix.column_count());
    request.set_x(Pack(std::vector<double>(matrix.column_count(), 1)));
    request.set_x(ValueOf(Call(operators, &Operators::ApplyOperator, request)).y());
    request.set_preconditioner(true);
    const auto response = Call(operators, &Operators::ApplyOperator, request);
    if (!response.ok()) return response.status();
    return Unpack<double>(response->y());
  }
};

TEST_F(PreconditioningTest, ItNearlyUndoesTheSingleLayer) {
  EXPECT_THAT(ValueOf(RoundTrip(SpecOnSphere(6))), testing::Each(testing::DoubleNear(1, 0.3)));
}

TEST_F(PreconditioningTest, ItAssemblesAndKeepsTheOperatorThatItNeeds) {
  v1::OperatorSpec spec = SpecOnSphere(6);
  spec.set_kind(v1::OPERATOR_KIND_HYPERSINGULAR);
  spec.set_row_space(v1::SPACE_P1);
  spec.mutable_wavenumber()->set_imaginary(4);
  EXPECT_THAT(ValueOf(RoundTrip(spec)), testing::Each(testing::DoubleNear(1, 0.3)));
  EXPECT_EQ(server->state().operators.List("", 10).size(), 2);
}

TEST_F(PreconditioningTest, ADoubleLayerHasNone) {
  v1::OperatorSpec spec = SpecOnSphere(2);
  spec.set_kind(v1::OPERATOR_KIND_DOUBLE_LAYER);
  EXPECT_TRUE(absl::IsFailedPrecondition(RoundTrip(spec).status()));
}

}  // namespace

}  // namespace h2bem::server
