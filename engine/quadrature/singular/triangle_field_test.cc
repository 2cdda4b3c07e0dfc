#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "engine/quadrature/rules/triangle_piece.h"
#include "engine/quadrature/singular/triangle_field.h"

namespace h2bem {
namespace {

using Number = std::complex<double>;
using Fields = std::array<FieldSample, 3>;

constexpr LayerWeights kWeights = {{0.7, 0.2}, {-0.4, 1}};

TrianglePiece Whole(const Vec3& a, const Vec3& b, const Vec3& c) {
  return {MakeShape(a, b, c), Norm(Cross(b - a, c - a)) / 2};
}

void AddBySubdivision(const TrianglePiece& piece, Number wavenumber, const Vec3& x, Fields& sums) {
  if (Norm(x - piece.shape.centroid) < 4 * piece.shape.radius) {
    for (int i = 0; i < 4; ++i) AddBySubdivision(piece.Quarter(i), wavenumber, x, sums);
    return;
  }
  for (const RulePoint<double>& point : TriangleRule<double>(9)) {
    const Vec3 z = x - piece.Position(point);
    const double r = Norm(z);
    const Number s = Number(0, -r) * wavenumber;
    const Number g = std::exp(-s) / r;
    const Number slope = (1.0 + s) * g / (r * r);
    const Number curvature = (3.0 + 3.0 * s + s * s) * g / std::pow(r, 4);
    const double height = Dot(z, piece.shape.normal);
    FieldSample kernel = {kWeights.single * g + kWeights.dipole * height * slope};
    kernel.AddToGradient(-kWeights.single * slope - kWeights.dipole * height * curvature, z);
    kernel.AddToGradient(kWeights.dipole * slope, piece.shape.normal);
    for (int i = 0; i < 3; ++i)
      sums[i].Add(piece.area * point.weight * piece.Shapes(point)[i], kernel);
  }
}

void ExpectAgreement(const TrianglePiece& whole, Number wavenumber, const Vec3& x) {
  Fields differences = TriangleField(whole.shape, whole.area, wavenumber, kWeights, x);
  Fields slow = {};
  AddBySubdivision(whole, wavenumber, x, slow);
  for (int i = 0; i < 3; ++i) {
    differences[i].Add(-1, slow[i]);
    EXPECT_LT(std::abs(differences[i].value), 1e-8);
    for (const Number derivative : differences[i].gradient) EXPECT_LT(std::abs(derivative), 1e-7);
  }
}

TEST(TriangleFieldTest, AgreesWithSubdivisionAboveBesideAndInLineWithAnEdge) {
  for (const double width : {0.8, 0.02}) {
    for (const Number wavenumber : {Number(0), Number(3), Number(0, 2), Number(2, 1)}) {
      for (const Vec3& x : {Vec3{0.4, 0.3 * width, 1e-2}, Vec3{0.5, 0, -1e-2}, Vec3{1.5, 0, 0},
                            Vec3{0.3, -0.2, 0}, Vec3{-1, 1, 1}}) {
        SCOPED_TRACE(testing::Message() << width << wavenumber << x.x);
        ExpectAgreement(Whole({0, 0, 0}, {1, 0, 0}, {0.3, width, 0}), wavenumber, x);
      }
    }
  }
}

TEST(TriangleFieldTest, JumpsAcrossTheTriangleByTheDensity) {
  const TrianglePiece whole = Whole({0, 0, 0}, {1, 0, 0}, {0, 1, 0});
  FieldSample jump = TriangleField(whole.shape, whole.area, 2, kWeights, {0.3, 0.2, 1e-11})[1];
  jump.Add(-1, TriangleField(whole.shape, whole.area, 2, kWeights, {0.3, 0.2, -1e-11})[1]);
  constexpr double kFourPi = 4 * std::numbers::pi;
  EXPECT_LT(std::abs(jump.value - kFourPi * 0.3 * kWeights.dipole), 1e-8);
  EXPECT_LT(std::abs(jump.gradient[0] - kFourPi * kWeights.dipole), 1e-8);
  EXPECT_LT(std::abs(jump.gradient[2] + kFourPi * 0.3 * kWeights.single), 1e-8);
}

}  // namespace
}  // namespace h2bem
