// The potentials of a triangle's linear shape functions and their gradients, in closed form, at any
// point off the triangle. The notation is that of triangle_potential.h.
//
// With S = g'/R and a density μ of gradient a, let F = ∫ μ g, and let E[f] = ∫ μ f over an edge.
// The double layer is -∂F/∂d, and Gauss's theorem in the plane gives
//
//   ∇F = a ∫ g - Σ ν E[g] + n d ∫ μ S
//   ∇ ∂F/∂d = a d ∫ S - d Σ ν E[S] + n (-κ² F + Σ a·ν J[g] - Σ h E[S])
//
// Each integral is summed over the power series of g, so |κ| R should stay below 10.

#ifndef ENGINE_QUADRATURE_SINGULAR_TRIANGLE_FIELD_H_
#define ENGINE_QUADRATURE_SINGULAR_TRIANGLE_FIELD_H_

#include <array>
#include <complex>

#include "engine/quadrature/triangle_shape.h"

namespace h2bem {

// A function at one point.
struct FieldSample {
  std::complex<double> value;
  std::array<std::complex<double>, 3> gradient = {};

  void Add(std::complex<double> factor, const FieldSample& other) {
    value += factor * other.value;
    for (int axis = 0; axis < 3; ++axis) gradient[axis] += factor * other.gradient[axis];
  }
  void AddToGradient(std::complex<double> factor, const Vec3& direction) {
    for (int axis = 0; axis < 3; ++axis) gradient[axis] += factor * direction[axis];
  }
  std::complex<double> Derivative(const Vec3& direction) const {
    return direction.x * gradient[0] + direction.y * gradient[1] + direction.z * gradient[2];
  }
};

// How much of each layer a density gives.
struct LayerWeights {
  std::complex<double> single;
  std::complex<double> dipole;
};

inline constexpr double kNegligibleTerm = 1e-11;

// ∫ μ (single · g + dipole · ∂g/∂n(y)) dy for each corner's shape function μ, with g = exp(iκr)/r.
// The series ends with the first term that is `negligible` beside the first.
std::array<FieldSample, 3> TriangleField(const TriangleShape& triangle, double area,
                                         std::complex<double> wavenumber,
                                         const LayerWeights& weights, const Vec3& point,
                                         double negligible = kNegligibleTerm);

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_TRIANGLE_FIELD_H_
