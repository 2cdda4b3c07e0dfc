#include "engine/plane_waves/separable_terms.h"

#include <numbers>

namespace h2bem {

std::vector<SeparableTerm> Separate(const Weights& weights, double width) {
  const double factor = width / (4 * std::numbers::pi);
  const TraceWeights of_value = {factor * width * width * weights[Term::kSingleLayer],
                                 factor * width * weights[Term::kAdjointDoubleLayer]};
  const TraceWeights of_derivative = {factor * width * weights[Term::kDoubleLayer],
                                      -factor * weights[Term::kHypersingular]};
  using enum Term;
  if (!weights.HasAny(kDoubleLayer, kHypersingular)) return {{of_value, {1, 0}}};
  if (!weights.HasAny(kSingleLayer, kAdjointDoubleLayer)) return {{of_derivative, {0, 1}}};
  if (!weights.HasAny(kSingleLayer, kDoubleLayer))
    return {{{0, 1}, {of_value.derivative, of_derivative.derivative}}};
  if (!weights.HasAny(kAdjointDoubleLayer, kHypersingular))
    return {{{1, 0}, {of_value.value, of_derivative.value}}};
  return {{of_value, {1, 0}}, {of_derivative, {0, 1}}};
}

}  // namespace h2bem
