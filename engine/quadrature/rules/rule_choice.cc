#include "engine/quadrature/rules/rule_choice.h"

#include <algorithm>

#include "engine/quadrature/rules/rule_fits.h"
#include "engine/quadrature/singular/radial_series.h"

namespace h2bem {
namespace {

// Adaptive quadrature of a typical hard pair takes as long as this many kernel evaluations.
constexpr int kAdaptiveCost = 12000;

}  // namespace

RuleChoice::RuleChoice(const Kernel& kernel, double error, Precision precision, RuleDemands demands)
    : is_dipole_(kernel.is_dipole()),
      is_linear_(demands.is_linear),
      is_mixed_(demands.is_mixed),
      error_(static_cast<float>(error)),
      linear_error2_(is_linear_ ? error_ * error_ : 0),
      constant_error2_(is_linear_ ? 0 : error_ * error_),
      wavenumber_(static_cast<float>(std::abs(kernel.wavenumber))),
      decay_(static_cast<float>(kernel.wavenumber.imag())),
      max_series_phase_(static_cast<float>(MaxSeriesPhase(precision))) {
  const LayerFit& single_layer = is_linear_ ? kLinearSingleLayerFit : kSingleLayerFit;
  const LayerFit& double_layer = is_linear_ ? kLinearDoubleLayerFit : kDoubleLayerFit;
  const LayerFit& fit = is_dipole_ ? double_layer : single_layer;
  double factorial = 1;
  int q = 1;
  for (int level = 0; level < kLevels; ++level) {
    while (q < kRuleSizes[level].degree + (is_linear_ ? 0 : 1)) factorial *= ++q;
    const int fitted = std::min(level, kFittedLevels - 1);
    growth2_[level] = fit.growth[fitted] * fit.growth[fitted];
    wave2_[level] = static_cast<float>(growth2_[level] * wavenumber_ * wavenumber_ /
                                       std::pow(factorial, 2.0 / q));
    for (int adjacency = 0; adjacency < kAdjacencies; ++adjacency) {
      gap_factor_[adjacency][level] = fit.gap_factor[adjacency][fitted];
      if (is_mixed_) {
        gap_factor_[adjacency][level] =
            std::max(gap_factor_[adjacency][level],
                     single_layer.gap_factor[adjacency][fitted] / kValueBesideSlope);
      }
      if (PairRuleCost(static_cast<Adjacency>(adjacency), level) <= kAdaptiveCost) {
        worthwhile_[adjacency] = level + 1;
      }
    }
  }
}

}  // namespace h2bem
