#include "engine/assembly/tuning/safety_factors.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/assembly/tuning/design_choices.h"
#include "engine/assembly/tuning/fitted_constants.h"
#include "engine/assembly/tuning/narrow_gap.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {

double PhaseAcross(const AssemblyOptions& options, const ScaledSurface& surface) {
  return std::abs(options.wavenumber.real()) * surface.unit * surface.diameter;
}

SafetyFactors SafetyFactorsOfSingleLayer(const AssemblyOptions& options,
                                         const ScaledSurface& surface, const ErrorFactors& fit) {
  const auto weight = [&](Term term) { return std::abs(options.weights[term]); };
  if (weight(Term::kSingleLayer) == 0) return {};
  const double phase = PhaseAcross(options, surface);
  // In a sum, the other terms put a floor under the promise's scale. The single layer of ones is
  // about `length`.
  const double length = surface.unit * surface.diameter / (fitted::kDiameterOverPotential + phase);
  const double floor = (weight(Term::kDoubleLayer) / 2 + weight(Term::kAdjointDoubleLayer) / 2 +
                        weight(Term::kHypersingular) / length + weight(Term::kMass) / 2) /
                       (weight(Term::kSingleLayer) * length);
  // A smooth vector's product is small near an interior resonance, which takes half a wavelength.
  const double for_resonances =
      1 / (1 + std::min(phase * phase / fit.resonant_phase2, fitted::kMostResonance));
  // The potential of opposite charges across a narrow gap is small too.
  const double for_gaps =
      std::pow(fit.gaps * NarrowGap(surface.shapes) / surface.diameter, fitted::kGapExponent);
  return {std::min(1.0, floor + SafetyFactorForNeedles(surface, fit)),
          std::min(1.0, floor + for_resonances), std::min(1.0, floor + for_gaps)};
}

double SafetyFactorForNeedles(const ScaledSurface& surface, const ErrorFactors& fit) {
  return std::clamp(fit.needles / std::sqrt(surface.elongation), design::kLeastNeedleSafety, 1.0);
}

double SafetyFactorForThinSupports(const SurfaceMesh& mesh, const ErrorFactors& fit) {
  std::vector<double> perimeters(mesh.vertices.size());
  std::vector<double> areas(mesh.vertices.size());
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    const double area = TriangleArea(mesh, i);
    const double edge = area > 0 ? LongestEdge(mesh, i) : 0;
    for (const int32_t vertex : mesh.triangles[i]) {
      perimeters[vertex] += edge;
      areas[vertex] += area;
    }
  }
  double logarithms = 0;
  double largest = 0;
  double count = 0;
  for (size_t i = 0; i < areas.size(); ++i) {
    if (areas[i] == 0) continue;
    logarithms += std::log(perimeters[i] / areas[i]);
    largest = std::max(largest, perimeters[i] / areas[i]);
    ++count;
  }
  // Beyond the lower limit, the thinnest row alone sets the scale.
  return std::clamp(fit.thin_supports * std::exp(logarithms / count) / largest,
                    fitted::kThinnestRowAlone / std::sqrt(count), 1.0);
}

}  // namespace h2bem
