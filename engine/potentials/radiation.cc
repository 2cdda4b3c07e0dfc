#include "engine/potentials/radiation.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <span>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/potentials/field.h"
#include "engine/potentials/layer_sums.h"
#include "engine/potentials/point_sources.h"
#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

constexpr double kFourPi = 4 * std::numbers::pi;
constexpr int64_t kLoadsAtOnce = 4;
// From this bandwidth on, the balance of power is as exact as the field.
constexpr double kLeastBandwidthOfBalance = 10;
constexpr int kLevelOfDegree2 = 1;
constexpr int kLevelOfDegree5 = 4;
// Any rule may take so many evaluations of a phase for each load, which last about a second.
constexpr double kFreeEvaluations = 1e9;

// A layer as charges and dipoles at the points of a rule.
struct PointLayer {
  PointSources::Kernel kernel;
  PointSources sources;
  PointSources::Range all;
};

PointLayer AsPoints(const PlacedLayer& placed, int64_t first_load, int64_t loads) {
  const auto& [mesh, layer, wavenumber, region] = placed;
  PointLayer points = {
      {wavenumber, {layer.weights.single / kFourPi, layer.weights.dipole / kFourPi}, false},
      PointSources(loads),
      {}};
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    const double area = TriangleArea(mesh, i);
    if (area == 0) continue;
    const auto [a, b, c] = CornersOf(mesh, i);
    const TrianglePiece piece = {MakeShape(a, b, c), area};
    // Up to this phase from the centroid, the rule of degree 2 is off by about 1e-4.
    constexpr double kShort = 0.7;
    const int level =
        std::abs(wavenumber) * piece.shape.radius < kShort ? kLevelOfDegree2 : kLevelOfDegree5;
    for (const RulePoint<double>& point : TriangleRule<double>(level)) {
      const Vec3 shapes = piece.Shapes(point);
      points.sources.Add({piece.Position(point), piece.shape.normal}, [&](size_t index) {
        const int64_t load = first_load + static_cast<int64_t>(index);
        if (placed.layer.space == SpaceKind::kP0)
          return area * point.weight * placed.layer.densities(i, load);
        Scalar density = 0;
        for (int corner = 0; corner < 3; ++corner)
          density +=
              shapes[corner] * placed.layer.densities(placed.mesh.triangles[i][corner], load);
        return area * point.weight * density;
      });
    }
  }
  points.all = points.sources.Close(0);
  return points;
}

// The degree of the spherical harmonics beyond which the layers' far field is negligible.
double BandwidthOf(std::span<const PlacedLayer> layers) {
  Box bounds;
  for (const PlacedLayer& placed : layers) {
    for (const Vec3& vertex : placed.mesh.vertices) bounds.Include(vertex);
  }
  double phase = 0;
  for (const PlacedLayer& placed : layers) {
    for (const Vec3& vertex : placed.mesh.vertices)
      phase = std::max(phase, std::abs(placed.wavenumber) * Norm(vertex - bounds.center()));
  }
  return phase + 1.5 * std::cbrt(phase) + 2;
}

struct WeightedDirection {
  Vec3 direction;
  double weight;
};

std::vector<WeightedDirection> SphereRule(int rings) {
  std::vector<WeightedDirection> rule;
  for (const auto& [position, weight] : GaussRule(rings)) {
    const double z = 2 * position - 1;
    const double radius = std::sqrt(1 - z * z);
    // Near the poles a ring is short, and needs few points.
    const int count = static_cast<int>(2 * rings * radius) + 4;
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / count;
      rule.push_back(
          {{radius * std::cos(angle), radius * std::sin(angle), z}, kFourPi * weight / count});
    }
  }
  return rule;
}

double IntegrateLayers(std::span<const PointLayer> layers, size_t load,
                       std::span<const WeightedDirection> rule, const Progress& progress) {
  std::vector<double> terms(rule.size());
  ParallelFor(std::ssize(rule), [&](int64_t i) {
    if (progress.cancelled()) return;
    Scalar pattern = 0;
    for (const auto& [kernel, sources, all] : layers)
      pattern += sources.FarField(kernel, {&all, 1}, load, rule[i].direction);
    terms[i] = rule[i].weight * std::norm(pattern);
  });
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

// The same for all loads, with the layers compressed to the solution's tolerance.
absl::StatusOr<std::vector<double>> IntegrateCompressed(const Boundary& boundary,
                                                        const Solution& solution,
                                                        std::span<const WeightedDirection> rule,
                                                        Progress& progress) {
  std::vector<double> integrals(solution.incident.size());
  const auto direction_at = [&](int32_t /*region*/, size_t i) {
    return std::optional(rule[i].direction);
  };
  const auto add = [&](size_t load, size_t first, std::span<FieldSample> pattern) {
    for (size_t i = 0; i < pattern.size(); ++i)
      integrals[load] += rule[first + i].weight * std::norm(pattern[i].value);
    return absl::OkStatus();
  };
  const LayerSumOptions options = {.uses = {{kOutermost, std::ssize(rule)}},
                                   .piece_bytes = kFieldPieceBytes,
                                   .are_directions = true};
  H2BEM_RETURN_IF_ERROR(
      SumLayers(boundary, solution, rule.size(), options, direction_at, add, progress));
  return integrals;
}

// The terms of ∫ |F|² that have a point source as a factor.
double IntegrateSources(std::span<const PointLayer> layers, size_t load,
                        std::span<const Wave> waves, double wavenumber) {
  double sum = 0;
  for (const Wave& wave : waves) {
    if (wave.kind != Wave::kPointSource) continue;
    Scalar others = 0;
    for (const auto& [kernel, sources, all] : layers) {
      PointSources::Kernel incoming = kernel;
      incoming.wavenumber = -wavenumber;
      others += (sources.Field(kernel, {&all, 1}, load, wave.vector).value -
                 sources.Field(incoming, {&all, 1}, load, wave.vector).value) /
                Scalar(0, wavenumber);
    }
    for (const Wave& other : waves) {
      const double phase = wavenumber * Norm(other.vector - wave.vector);
      if (other.kind == Wave::kPointSource)
        others += other.amplitude * (phase == 0 ? 1 : std::sin(phase) / phase) / kFourPi;
    }
    sum += (std::conj(wave.amplitude) * others).real();
  }
  return sum;
}

double Extinction(std::span<const PointLayer> layers, size_t load,
                  std::span<const Wave> plane_waves, double wavenumber) {
  double sum = 0;
  for (const Wave& wave : plane_waves) {
    for (const auto& [kernel, sources, all] : layers)
      sum += (std::conj(wave.amplitude) *
              sources.FarField(kernel, {&all, 1}, load, Direction(wave.vector)))
                 .imag();
  }
  return kFourPi / wavenumber * sum;
}

}  // namespace

absl::StatusOr<Radiation> IntegrateFarField(const Boundary& boundary, const Solution& solution,
                                            std::span<const double> fluxes, Progress& progress) {
  std::vector<PlacedLayer> layers;
  double triangles = 1;
  for (const PlacedLayer& placed : LayersOf(boundary, solution)) {
    if (placed.region != kOutermost || placed.layer.densities.IsZero()) continue;
    layers.push_back(placed);
    triangles += static_cast<double>(placed.mesh.triangles.size());
  }
  const bool has_regions = solution.map.has_value();
  const int64_t count = std::ssize(solution.incident);
  const double wavenumber =
      (has_regions ? solution.regions.front().wavenumber : solution.wavenumber).real();
  // The images' half of the directions lies below a half space.
  const double part = has_regions && solution.map->mirrors.half_space ? 0.5 : 1;

  const double wanted = BandwidthOf(layers);
  const double most = std::sqrt(std::max(triangles, kFreeEvaluations / (6 * triangles)));
  std::vector<WeightedDirection> rule;
  std::vector<double> compressed;
  Radiation radiation;
  for (int64_t first = 0; first < count && !progress.cancelled(); first += kLoadsAtOnce) {
    const int64_t loads = std::min(kLoadsAtOnce, count - first);
    std::vector<PointLayer> points;
    points.reserve(layers.size());
    for (const PlacedLayer& placed : layers) points.push_back(AsPoints(placed, first, loads));
    for (int64_t load = 0; load < loads; ++load) {
      const std::span<const Wave> waves =
          has_regions ? WavesOf(solution.regions.front().incident, first + load)
                      : solution.incident[first + load];
      if (!fluxes.empty() && wanted >= kLeastBandwidthOfBalance &&
          std::ranges::count(waves, Wave::kPointSource, &Wave::kind) == 0) {
        radiation.integrals.push_back(fluxes[first + load] +
                                      part * Extinction(points, load, waves, wavenumber));
        continue;
      }
      radiation.is_resolved = wanted <= most;
      if (rule.empty()) rule = SphereRule(static_cast<int>(std::min(wanted, most)) + 1);
      if (compressed.empty() && wanted >= kLeastBandwidthOfBalance &&
          6 * triangles * static_cast<double>(rule.size()) > kFreeEvaluations) {
        H2BEM_ASSIGN_OR_RETURN(compressed, IntegrateCompressed(boundary, solution, rule, progress));
      }
      const double of_layers = compressed.empty() ? IntegrateLayers(points, load, rule, progress)
                                                  : compressed[first + load];
      radiation.integrals.push_back(
          part * (of_layers + IntegrateSources(points, load, waves, wavenumber)));
    }
  }
  if (progress.cancelled()) return progress.status();
  return radiation;
}

}  // namespace h2bem
