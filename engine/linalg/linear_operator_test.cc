#include <gmock/gmock.h>

#include <vector>

#include "engine/linalg/linear_operator.h"

namespace h2bem {
namespace {

using ::testing::ElementsAre;

constexpr Scalar kI(0, 1);

MultiVector Column(const std::vector<Scalar>& entries) { return MultiVector::FromColumn(entries); }

TEST(MultiVectorTest, TurnsComplexWithItsFirstComplexNumberAndKeepsTheRest) {
  MultiVector x(2, 2);
  x.Set(1, 0, 3);
  x.SetColumn(1, Column({4, 5}));
  EXPECT_EQ(x.bytes(), 32);
  x.Add(0, 1, kI);
  EXPECT_EQ(x.bytes(), 64);
  EXPECT_THAT(x.Entries(0), ElementsAre(0.0, 3.0));
  EXPECT_THAT(x.Column(1).Entries(0), ElementsAre(4.0 + kI, 5.0));
  EXPECT_EQ(x.component(3)[0], 1);
  EXPECT_EQ(x.component(2)[1], 5);
}

TEST(MultiVectorTest, AddsAnyMixOfRealAndComplex) {
  for (const Scalar factor : {Scalar(2), Scalar(2, -3)}) {
    for (const Scalar x : {Scalar(5), Scalar(5, 7)}) {
      for (const Scalar y : {Scalar(-1), Scalar(-1, 4)}) {
        const MultiVector sum = Column({1, y}).AddScaled(factor, Column({0, x}));
        EXPECT_THAT(sum.Entries(0), ElementsAre(1.0, y + factor * x));
        EXPECT_EQ(sum.is_complex(), factor.imag() != 0 || x.imag() != 0 || y.imag() != 0);
        EXPECT_THAT((factor * Column({x, y})).Entries(0), ElementsAre(factor * x, factor * y));
      }
    }
  }
}

TEST(MultiVectorTest, ConjugatesTheFirstFactorOfAnInnerProduct) {
  const std::vector<double> weights = {2, 3};
  EXPECT_EQ(WeightedDot(weights, Column({kI, 1}), Column({1, kI})), kI);
  EXPECT_EQ(WeightedDot(weights, Column({1, 2}), Column({3, 4})), 30.0);
}

TEST(LinearOperatorTest, SumsAndProductsKnowTheirShapeAndWhetherTheyAreComplex) {
  const SparseOperator total(
      {1, 2}, [](const MultiVector& x, MultiVector& y) { y.Set(0, 0, x(0, 0) + x(1, 0)); });
  const LinearOperator real = total * Diagonal(std::vector<double>{2, 3}) + 10.0 * total;
  MultiVector y;
  ASSERT_TRUE(real.Apply(Column({1, 2}), y, Progress()).ok());
  EXPECT_THAT(y.Entries(0), ElementsAre(38.0));
  EXPECT_FALSE(y.is_complex());

  const LinearOperator complex = real + kI * (total * Diagonal(std::vector<Scalar>{kI, 1}));
  ASSERT_TRUE(complex.Apply(Column({1, 2}), y, Progress()).ok());
  EXPECT_THAT(y.Entries(0), ElementsAre(37.0 + 2.0 * kI));
  ASSERT_TRUE((kI * real).Apply(Column({0, 0}), y, Progress()).ok());
  EXPECT_TRUE(y.is_complex());
  EXPECT_TRUE(absl::IsInternal(real.Apply(Column({1, 2, 3}), y, Progress())));
}

}  // namespace
}  // namespace h2bem
