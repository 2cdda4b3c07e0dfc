#include "engine/assembly/tuning/safety_factors.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numbers>
#include <span>
#include <vector>

#include "engine/assembly/tuning/design_choices.h"
#include "engine/assembly/tuning/fitted_constants.h"
#include "engine/base/box.h"
#include "engine/base/threads.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// The distance from the centroid of `from` to `to`, along the normal of `from`. It is infinite if
// that line misses `to`, or if `to` is a copy of `from`.
double DistanceToHit(const TriangleShape& from, const TriangleShape& to) {
  const Vec3 apart = to.centroid - from.centroid;
  const double along = Dot(apart, from.normal);
  if (Dot(apart, apart) - along * along >= to.radius * to.radius) return Box::kInfinity;
  std::array<double, 3> weights = {};
  for (int i = 0; i < 3; ++i) {
    weights[i] = Dot(from.normal,
                     Cross(to.corners[i] - from.centroid, to.corners[(i + 1) % 3] - from.centroid));
  }
  const auto [least, most] = std::ranges::minmax(weights);
  const double rounding = 1e-12 * to.radius * to.radius;
  if (least < -rounding && most > rounding) return Box::kInfinity;
  const double distance = std::abs(Dot(apart, to.normal) / Dot(from.normal, to.normal));
  return distance > 1e-13 * to.radius ? distance : Box::kInfinity;
}

// How close the surface comes to itself, as in a thin plate or between electrodes: the distance
// along the normal, either way, within which a quarter of the triangles face another. It is
// estimated from a sample, and infinite if so many face none.
double NarrowGap(std::span<const TriangleShape> shapes) {
  constexpr int kSamples = 32;
  // Steps of the golden ratio follow no pattern of the numbering.
  std::array<TriangleShape, kSamples> samples = {};
  for (int i = 0; i < kSamples; ++i) {
    const double place = std::fmod(i * std::numbers::phi, 1.0);
    samples[i] = shapes[static_cast<size_t>(place * static_cast<double>(shapes.size()))];
  }
  std::array<double, kSamples> gaps = {};
  gaps.fill(Box::kInfinity);
  std::mutex mutex;
  ParallelForRanges(std::ssize(shapes), 64, [&](int64_t begin, int64_t end) {
    // Consecutive triangles mostly lie together, and few lines come near them.
    Box centroids;
    double radius = 0;
    for (const TriangleShape& shape : shapes.subspan(begin, end - begin)) {
      centroids.Include(shape.centroid);
      radius = std::max(radius, shape.radius);
    }
    radius = 1.001 * (radius + centroids.diameter() / 2);
    for (int i = 0; i < kSamples; ++i) {
      const Vec3 aside = Cross(centroids.center() - samples[i].centroid, samples[i].normal);
      if (samples[i].radius == 0 || Dot(aside, aside) > radius * radius) continue;
      double gap = Box::kInfinity;
      for (int64_t j = begin; j < end; ++j)
        gap = std::min(gap, DistanceToHit(samples[i], shapes[j]));
      if (gap == Box::kInfinity) continue;
      const std::scoped_lock lock(mutex);
      gaps[i] = std::min(gaps[i], gap);
    }
  });
  std::ranges::sort(gaps);
  return gaps[kSamples / 4 - 1];
}

// The potential of opposite charges across a narrow gap is smaller by this factor.
double CancellationInGaps(const ScaledSurface& surface, const ErrorFactors& fit) {
  return std::pow(fit.gaps * NarrowGap(surface.shapes) / surface.diameter, fitted::kGapExponent);
}

}  // namespace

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
  const double for_gaps = CancellationInGaps(surface, fit);
  return {std::min(1.0, floor + SafetyFactorForNeedles(surface, fit)),
          std::min(1.0, floor + for_resonances), std::min(1.0, floor + for_gaps)};
}

double SafetyFactorForFacingWalls(const ScaledSurface& surface, const ErrorFactors& fit) {
  constexpr double kOneOfTwoWalls = 0.5;
  return std::clamp(CancellationInGaps(surface, fit), kOneOfTwoWalls, 1.0);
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
