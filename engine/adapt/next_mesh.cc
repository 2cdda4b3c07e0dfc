#include "engine/adapt/next_mesh.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mesh/refine/remesh.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// A triangle has a direction of its own from this ratio of its length to its width on.
constexpr double kLeastAspect = 4;
// Neither direction is taken to have less than this part of the other's error.
constexpr double kLeastPartOfOther = 1.0 / 30;
// A triangle without any error still counts with this part of the mean one.
constexpr double kLeastPartOfMean = 1e-4;
// Thin triangles are slow to integrate, so they are made wider than the fewest unknowns would need.
constexpr double kWidening = 1.4;

}  // namespace

NextMesh::NextMesh(const BaseSurface& base, const Subdivision& mesh, const ErrorShares& shares)
    : mesh_(mesh), shares_(shares) {
  const double least = kLeastPartOfMean / mesh.size();
  for (int32_t i = 0; i < mesh.size(); ++i) {
    double across = shares.across[i] + least;
    double along = shares.along[i] + shares.of_shape[i] + least;
    if (std::pow(LongestEdge(mesh.flat, i), 2) < 2 * kLeastAspect * TriangleArea(mesh.flat, i))
      across = along = (across + along) / 2;
    along = std::max(along, kLeastPartOfOther * across);
    across = std::max(across, kLeastPartOfOther * along);
    const double pieces = std::pow(across * along, 0.2);
    even_.push_back({std::cbrt(along / pieces), std::cbrt(across / pieces),
                     base.Curvature(mesh.descents[i].base)});
  }
}

NextMesh::Forecast NextMesh::ForecastAt(double scale) const {
  Forecast forecast;
  for (int32_t i = 0; i < mesh_.size(); ++i) {
    const double a = std::max(scale * even_[i].across, 1.0);
    const double b = std::max(scale * even_[i].along, 1.0);
    forecast.growth += a * b / mesh_.size();
    forecast.part_left += shares_.across[i] / (a * a * a) + shares_.along[i] / (b * b * b) +
                          shares_.of_shape[i] / (a * b);
  }
  return forecast;
}

template <class Passes>
double NextMesh::LeastScale(const Passes& passes) const {
  double low = 1e-1;
  double high = 1e6;
  while (high > 1.01 * low) {
    const double scale = std::sqrt(low * high);
    (passes(ForecastAt(scale)) ? high : low) = scale;
  }
  return high;
}

double NextMesh::GrowthFor(double part) const {
  return ForecastAt(LeastScale([&](const Forecast& each) { return each.part_left <= part; }))
      .growth;
}

double NextMesh::PartLeftBy(double growth) const {
  return ForecastAt(LeastScale([&](const Forecast& each) { return each.growth >= growth; }))
      .part_left;
}

Subdivision NextMesh::Make(double growth, const SharpEdges& sharp_edges,
                           const Progress& progress) const {
  const auto remesh = [&](double scale, double most_triangles) {
    std::vector<Shrinkage> scaled = even_;
    for (Shrinkage& each : scaled)
      each = {scale * each.along, scale * each.across / kWidening, each.curvature};
    return Remeshed(mesh_.NextGeneration(), sharp_edges, scaled, std::llround(most_triangles),
                    progress);
  };
  // Grading, and cuts that pass on to neighbours, change the count from the forecast. So it takes a
  // few tries.
  constexpr int kMostTries = 6;
  constexpr double kLeastPartOfWanted = 0.85;
  const double wanted = (growth - 1) * mesh_.size();
  const double aim = (1 + kLeastPartOfWanted) / 2 * wanted;
  double scale = LeastScale([&](const Forecast& each) { return each.growth >= growth; });
  double too_low = 0;
  double too_high = Box::kInfinity;
  for (int tries = 0; tries < kMostTries; ++tries) {
    Subdivision next = remesh(scale, 3 * growth * mesh_.size());
    const double added = next.size() - mesh_.size();
    if (added >= kLeastPartOfWanted * wanted && added <= wanted) return next;
    (added < aim ? too_low : too_high) = scale;
    scale *= std::clamp(std::pow(aim / std::max(added, 1.0), 0.45), 0.4, 2.0);
    if (scale <= too_low || scale >= too_high) scale = std::sqrt(too_low * too_high);
  }
  // The longest edges are cut first, so sizes that are too small still give a good mesh.
  return remesh(std::min(too_high, 2 * scale), mesh_.size() + aim);
}

}  // namespace h2bem
