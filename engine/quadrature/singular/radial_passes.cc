#include "engine/quadrature/singular/radial_passes.h"

#include "engine/quadrature/singular/sauter_schwab.h"

namespace h2bem {
namespace {

// ∫ p(ξ) ξ^power times (1 - ξ)², ξ (1 - ξ) and ξ².
std::array<double, 3> PartMoments(Adjacency adjacency, int power) {
  // A triangle has no double layer on itself, where the first would diverge.
  if (adjacency == Adjacency::kIdentical && power < -1) return {0, 0, 0};
  const double once = RadialMoment(adjacency, power + 1);
  const double twice = RadialMoment(adjacency, power + 2);
  return {RadialMoment(adjacency, power) - 2 * once + twice, once - twice, twice};
}

}  // namespace

template <class Real>
RadialPasses<Real> MakeRadialPasses(const Kernel& kernel, TraceKind traces, Adjacency adjacency,
                                    double reach, double error) {
  const SeriesCoefficients<Real> plain =
      MakeSeries<Real>(kernel, Adjacency::kDisjoint, reach, error);
  RadialPasses<Real> passes = {3, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, {plain, plain, plain}};
  if (plain.terms == 1 && traces != TraceKind::kBoth) {
    const auto [common, mixed, apart] =
        PartMoments(adjacency, traces == TraceKind::kValue ? -1 : -2);
    passes.count = 1;
    passes.weights[0] = {Real(common), Real(mixed), Real(apart)};
    return passes;
  }
  for (int k = 0; k < plain.terms; ++k) {
    const std::array<double, 3> of_value = PartMoments(adjacency, k - 1);
    // Rounding would leave a little of the height of a triangle over itself.
    const std::array<double, 3> of_slope =
        PartMoments(adjacency, adjacency == Adjacency::kIdentical ? -2 : k - 2);
    for (int part = 0; part < 3; ++part) {
      passes.series[part].value[k] = Real(of_value[part]) * plain.value[k];
      passes.series[part].slope[k] = Real(of_slope[part]) * plain.slope[k];
    }
  }
  return passes;
}

template RadialPasses<float> MakeRadialPasses(const Kernel&, TraceKind, Adjacency, double, double);
template RadialPasses<double> MakeRadialPasses(const Kernel&, TraceKind, Adjacency, double, double);

}  // namespace h2bem
