#include "engine/quadrature/rules/rule_choice.h"

#include <algorithm>
#include <cmath>

#include "engine/quadrature/singular/radial_series.h"

namespace h2bem {
namespace {

// The 99th percentiles over random pairs, for each level. The last value serves the higher levels.
constexpr int kFittedLevels = 8;
using Fit = std::array<float, kFittedLevels>;

struct LayerFit {
  Fit growth;                                // b
  std::array<Fit, kAdjacencies> gap_factor;  // C
};

constexpr LayerFit kSingleLayerFit = {{0.47, 0.24, 0.40, 0.30, 0.42, 0.41, 0.41, 0.45},
                                      {{{0.5, 0.075, 0.1, 0.025, 0.05, 0.022, 0.008, 0.005},
                                        {1.3, 0.25, 0.3, 0.1, 0.13, 0.07, 0.04, 0.03},
                                        {2.2, 0.45, 0.55, 0.3, 0.35, 0.27, 0.18, 0.15},
                                        {6, 2.5, 2.5, 2.5, 2.5, 2, 2, 2}}}};
constexpr LayerFit kDoubleLayerFit = {{0.9, 0.42, 0.66, 0.48, 0.63, 0.61, 0.58, 0.58},
                                      {{{1, 0.17, 0.3, 0.1, 0.2, 0.11, 0.04, 0.03},
                                        {2.8, 1.1, 1.2, 0.55, 0.7, 0.55, 0.3, 0.2},
                                        {16, 4.2, 4.7, 3.8, 4.8, 4.2, 3.4, 3.3},
                                        {0, 0, 0, 0, 0, 0, 0, 0}}}};
// These fits are for the rms of a pair's nine entries.
constexpr LayerFit kLinearSingleLayerFit = {{0.25, 0.12, 0.30, 0.24, 0.35, 0.38, 0.38, 0.45},
                                            {{{0.43, 0.09, 0.095, 0.03, 0.04, 0.018, 0.006, 0.004},
                                              {1.2, 0.3, 0.34, 0.11, 0.15, 0.08, 0.043, 0.026},
                                              {1.8, 0.58, 0.68, 0.31, 0.38, 0.28, 0.19, 0.15},
                                              {5.6, 2, 2.3, 2, 2.5, 1.9, 1.8, 1.8}}}};
constexpr LayerFit kLinearDoubleLayerFit = {{0.59, 0.25, 0.57, 0.41, 0.58, 0.57, 0.55, 0.58},
                                            {{{0.65, 0.2, 0.28, 0.1, 0.17, 0.09, 0.04, 0.03},
                                              {2.2, 0.9, 1.1, 0.44, 0.51, 0.35, 0.24, 0.18},
                                              {15, 7.6, 8.9, 3.9, 4.9, 4.5, 4, 3.5},
                                              {0, 0, 0, 0, 0, 0, 0, 0}}}};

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
