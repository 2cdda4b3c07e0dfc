#include "engine/assembly/scaled_operator.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace h2bem {

ScaledOperator ScaleOperator(const AssemblyOptions& options, const ScaledSurface& surface,
                             bool is_p0_layer) {
  Weights weights;
  double largest = 0;
  for (const Term term : kTerms) {
    // The term's entries in H scale like length^(-dimension).
    const int dimension = term == Term::kSingleLayer ? 1 : (term == Term::kHypersingular ? 3 : 2);
    weights[term] = options.weights[term] / std::pow(surface.unit, dimension) /
                    (term == Term::kMass ? 1 : 4 * std::numbers::pi);
    largest = std::max(largest, std::abs(weights[term]));
  }
  for (const Term term : kTerms) weights[term] /= largest;

  Integrand integrand = {PairKernel(weights, options.wavenumber * surface.unit), surface.shapes,
                         surface.largest_radius};
  if (is_p0_layer) return {integrand, largest};
  integrand.weights = weights;
  // Curls are constant, and are all that Laplace's hypersingular operator has.
  const bool has_curls_alone =
      options.wavenumber == 0.0 &&
      !weights.HasAny(Term::kSingleLayer, Term::kDoubleLayer, Term::kAdjointDoubleLayer);
  integrand.is_linear = !has_curls_alone && (options.row_space.kind() != SpaceKind::kP0 ||
                                             options.column_space.kind() != SpaceKind::kP0);
  if (!weights.has_kernel()) integrand.kernel.wavenumber = 0;
  return {integrand, largest};
}

ScaledOperator ScaleWithSettings(const AssemblyOptions& options, const ScaledSurface& surface,
                                 const Settings& settings) {
  ScaledOperator scaled = ScaleOperator(options, surface, IsP0Layer(options));
  scaled.integrand.precision = settings.precision;
  scaled.integrand.error = settings.quadrature_error;
  scaled.integrand.fixed_levels = settings.fixed_levels;
  return scaled;
}

}  // namespace h2bem
