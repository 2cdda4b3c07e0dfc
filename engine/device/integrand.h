#ifndef ENGINE_DEVICE_INTEGRAND_H_
#define ENGINE_DEVICE_INTEGRAND_H_

#include <optional>
#include <span>

#include "engine/base/precision.h"
#include "engine/kernels/kernel.h"
#include "engine/kernels/kernel_sum.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/quadrature/singular/radial_passes.h"
#include "engine/quadrature/singular/radial_series.h"
#include "engine/quadrature/triangle_shape.h"

namespace h2bem {

// Levels that the user has fixed, whatever their error. A pair that no rule serves stays adaptive.
struct FixedLevels {
  std::optional<int> disjoint;
  std::optional<int> touching;
};

// What all the packages of one operator share. Lengths are in a unit near the mesh's size.
struct Integrand {
  Kernel kernel;
  std::span<const TriangleShape> shapes;  // One for each triangle of the mesh.
  double largest_radius = 0;
  Precision precision = Precision::kDouble;  // The arithmetic and the results have this precision.
  double error = 0;                          // The error allowed for one pair: see rule_choice.h.
  FixedLevels fixed_levels = {};

  // The weights are all zero for a P0 layer, whose entries are means of `kernel`. For any other
  // operator, `kernel` is their PairKernel.
  Weights weights{};       // NOLINT(readability-redundant-member-init): so callers may omit it.
  bool is_linear = false;  // Whether the rules must serve each shape function, and not just sums.

  bool is_p0_layer() const { return weights == Weights(); }
  TraceKind traces() const { return PairTraces(weights); }
  // The number of reals in one pair's result.
  int reals_per_pair() const { return (is_p0_layer() ? 1 : 9) * (kernel.is_complex() ? 2 : 1); }

  RuleChoice Choice() const {
    return {kernel,
            error,
            precision,
            {.is_linear = is_linear, .is_mixed = traces() == TraceKind::kBoth}};
  }

  template <class Real>
  KernelSum<Real> Sum() const {
    return MakeKernelSum<Real>(weights, kernel.wavenumber);
  }

  // The series for pairs with this adjacency. Triangles that touch lie within two diameters.
  template <class Real>
  SeriesCoefficients<Real> Series(Adjacency adjacency) const {
    return MakeSeries<Real>(kernel, adjacency, 4 * largest_radius, error);
  }
  template <class Real>
  RadialPasses<Real> Passes(Adjacency adjacency) const {
    return MakeRadialPasses<Real>(kernel, traces(), adjacency, 4 * largest_radius, error);
  }
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_INTEGRAND_H_
