#include "engine/potentials/layer_sums.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/assembly/skeleton.h"
#include "engine/base/memory.h"
#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/potentials/wave_field.h"

namespace h2bem {
namespace {

constexpr int64_t kPointsAtOnce = 256;
constexpr int64_t kLeastTasks = 64;
// Up to three coefficients for each unknown, as complex charges and again as sources.
constexpr int64_t kLoadBytesPerTriangle = 96;
// Trees and plane waves cost as much to set up as so many points do directly.
constexpr int64_t kLeastUsesOfTrees = 200;
constexpr int64_t kTrianglesAtOnce = 64;
// Im κ times the diameter.
constexpr double kMostLossOfWaves = 4;

struct Piece {
  int64_t loads = 0;
  int64_t points = 0;
};

int64_t PieceBytes(const Piece& piece, int64_t triangles) {
  return piece.loads *
         (piece.points * int64_t{sizeof(FieldSample)} + kLoadBytesPerTriangle * triangles);
}

Piece LargestPiece(const FieldSize& size, int64_t piece_bytes) {
  const int64_t loads =
      piece_bytes / std::max<int64_t>(PieceBytes({1, size.points}, size.triangles), 1);
  if (loads > 0) return {std::min(loads, size.loads), size.points};
  return {1, std::min(size.points, std::max<int64_t>(piece_bytes / sizeof(FieldSample), 1))};
}

TraceKind FieldsOf(const LayerWeights& weights) {
  if (weights.dipole == 0.0) return TraceKind::kValue;
  return weights.single == 0.0 ? TraceKind::kDerivative : TraceKind::kBoth;
}

// What the evaluation of a layer needs, for any of its loads.
struct PreparedLayer {
  struct Geometry {
    ScaledSurface surface;
    std::vector<double> areas;
  };

  PlacedLayer placed;
  std::shared_ptr<const Geometry> geometry;
  Skeleton skeleton;             // It is empty for a few points.
  std::optional<WaveBall> ball;  // It is set with plane waves.
};

// Gives the skeleton plane waves if they pay, and then returns their ball.
std::optional<WaveBall> TryWaves(const PlacedLayer& placed, const ScaledSurface& surface,
                                 const LayerSumOptions& options, SkeletonOptions& skeleton) {
  // Their error is relative to the field without loss, which only near the surface is as large.
  const double loss = placed.wavenumber.imag() * surface.unit * surface.diameter;
  if (loss > kMostLossOfWaves && !options.are_at_surface) return std::nullopt;
  const std::optional<WaveSettings> waves = ChooseWaves(surface, skeleton);
  if (!waves) return std::nullopt;
  const WaveBall ball(placed.mesh, waves->grid);
  if (!options.are_at_surface && !ball.Pays(placed.mesh)) return std::nullopt;
  skeleton.waves = waves;
  return ball;
}

absl::StatusOr<std::vector<PreparedLayer>> Prepare(const std::vector<PlacedLayer>& layers,
                                                   const FieldSize& size,
                                                   const LayerSumOptions& options,
                                                   Progress& progress) {
  std::vector<PreparedLayer> prepared;
  for (const PlacedLayer& placed : layers) {
    const auto uses = options.uses.find(placed.region);
    if (uses == options.uses.end() || placed.layer.densities.IsZero()) continue;
    std::shared_ptr<const PreparedLayer::Geometry> geometry;
    if (!prepared.empty() && &prepared.back().placed.mesh == &placed.mesh) {
      geometry = prepared.back().geometry;
    } else {
      H2BEM_ASSIGN_OR_RETURN(ScaledSurface surface, ScaleSurface(placed.mesh, progress));
      geometry = std::make_shared<const PreparedLayer::Geometry>(
          PreparedLayer::Geometry{std::move(surface), TriangleAreas(placed.mesh)});
    }
    if (uses->second * size.loads < kLeastUsesOfTrees) {
      prepared.push_back({placed, std::move(geometry), {}, std::nullopt});
      continue;
    }
    // The bases serve all the layer's loads, and save their work for each.
    SkeletonOptions wanted = {placed.layer.space, FieldsOf(placed.layer.weights), placed.wavenumber,
                              size.tolerance, uses->second * size.loads};
    const std::optional<WaveBall> ball = TryWaves(placed, geometry->surface, options, wanted);
    H2BEM_ASSIGN_OR_RETURN(Skeleton skeleton,
                           FindSkeleton(placed.mesh, geometry->surface, wanted, progress));
    prepared.push_back({placed, std::move(geometry), std::move(skeleton), ball});
  }
  return prepared;
}

// `order` has the indices of the targets, or is empty for all in their own order.
void AddAtTargets(const LayerField& field, const FieldTargets& targets,
                  std::span<const int32_t> order, std::span<std::vector<FieldSample>> samples,
                  const Progress& progress) {
  const int64_t points = order.empty() ? targets.count : std::ssize(order);
  const int64_t grain = std::clamp<int64_t>(points / kLeastTasks, 1, kPointsAtOnce);
  ParallelForRanges(points, grain, [&](int64_t begin, int64_t end) {
    LayerField::Evaluator evaluator(field);
    std::vector<FieldSample> sums;
    for (int64_t turn = begin; turn < end && !progress.cancelled(); ++turn) {
      const int64_t i = order.empty() ? turn : order[turn];
      const std::optional<Vec3> target = targets.at(i);
      if (!target) continue;
      sums.assign(samples.size(), {});
      targets.are_directions ? evaluator.AddFarField(*target, sums)
                             : evaluator.AddField(*target, sums);
      for (size_t load = 0; load < sums.size(); ++load) samples[load][i].Add(1, sums[load]);
    }
  });
}

// The parts of the surface have sums of their own, which are added in order.
void AddAtFewTargets(const LayerField& field, int64_t triangles, const FieldTargets& targets,
                     std::span<std::vector<FieldSample>> samples, const Progress& progress) {
  std::vector<Vec3> places;
  std::vector<int64_t> indices;
  for (int64_t i = 0; i < targets.count; ++i) {
    if (const std::optional<Vec3> target = targets.at(i)) {
      places.push_back(*target);
      indices.push_back(i);
    }
  }
  const int64_t grain = std::max(DivideRoundingUp(triangles, kLeastTasks), kTrianglesAtOnce);
  std::vector<std::vector<FieldSample>> parts(DivideRoundingUp(triangles, grain));
  ParallelForRanges(triangles, grain, [&](int64_t begin, int64_t end) {
    LayerField::Evaluator evaluator(field);
    std::vector<FieldSample>& sums = parts[begin / grain];
    sums.resize(places.size() * samples.size());
    for (; begin < end && !progress.cancelled(); begin += kTrianglesAtOnce) {
      evaluator.AddDirectly(static_cast<int32_t>(begin),
                            static_cast<int32_t>(std::min(begin + kTrianglesAtOnce, end)), places,
                            targets.are_directions, sums);
    }
  });
  for (const std::vector<FieldSample>& sums : parts) {
    for (size_t i = 0; i < sums.size(); ++i)
      samples[i % samples.size()][indices[i / samples.size()]].Add(1, sums[i]);
  }
}

absl::Status AddLayer(const PreparedLayer& prepared, const LayerFieldOptions& options,
                      const FieldTargets& targets, std::span<std::vector<FieldSample>> samples,
                      const Progress& progress) {
  const auto& [placed, geometry, skeleton, ball] = prepared;
  const LayerField field(placed.mesh, geometry->areas, geometry->surface, placed.layer, skeleton,
                         options, progress);
  if (!skeleton.side) {
    AddAtFewTargets(field, std::ssize(placed.mesh.triangles), targets, samples, progress);
    return absl::OkStatus();
  }
  if (!skeleton.waves || !ball) {
    AddAtTargets(field, targets, {}, samples, progress);
    return absl::OkStatus();
  }
  const SortedTargets sorted(targets, skeleton.waves->grid, *ball);
  AddAtTargets(field, targets, sorted.indices, samples, progress);
  return AddWaveField(*skeleton.waves, *ball, placed.layer, options, targets, sorted, samples,
                      progress);
}

}  // namespace

std::vector<PlacedLayer> LayersOf(const Boundary& boundary, const Solution& solution) {
  std::vector<PlacedLayer> layers;
  layers.reserve(solution.layers.size());
  for (const LayerPotential& layer : solution.layers)
    layers.push_back({boundary.mesh(), layer, solution.wavenumber});
  for (const RegionField& field : solution.regions) {
    for (const LayerPotential& layer : field.layers)
      layers.push_back({*layer.surface, layer, field.wavenumber, field.region});
  }
  return layers;
}

int64_t LayerTriangles(const Boundary& boundary, const Solution& solution) {
  int64_t triangles = 0;
  for (const PlacedLayer& placed : LayersOf(boundary, solution))
    triangles += std::ssize(placed.mesh.triangles);
  return std::max(triangles / 2, std::ssize(boundary.areas()));
}

bool HasManyWavelengths(const MeshReport& mesh, int64_t triangles, Scalar wavenumber) {
  return WavesPay(wavenumber, {mesh.bounds.diameter(), mesh.area, triangles}, 1);
}

double LayerSumBytes(const FieldSize& size, int64_t piece_bytes) {
  // The triangles' shapes and trees, and two layers' bases, whose ranks grow with the digits.
  constexpr double kTreeBytesPerTriangle = 400;
  constexpr double kBasisBytesPerDigit2 = 40;
  // Plane waves have patterns instead, and each triangle in about two cells.
  constexpr double kWaveBytesPerDigit2 = 150;
  const double basis_bytes = (size.has_waves ? kWaveBytesPerDigit2 : kBasisBytesPerDigit2) *
                             std::pow(std::log10(size.tolerance), 2);
  return (kTreeBytesPerTriangle + basis_bytes) * static_cast<double>(size.triangles) +
         static_cast<double>(PieceBytes(LargestPiece(size, piece_bytes), size.triangles));
}

absl::Status SumLayers(const Boundary& boundary, const Solution& solution, size_t points,
                       const LayerSumOptions& options, PointInRegion point_at, TakeSums take,
                       Progress& progress) {
  const FieldSize size = {LayerTriangles(boundary, solution), std::ssize(solution.incident),
                          static_cast<int64_t>(points), solution.summary.tolerance};
  const Piece piece = LargestPiece(size, options.piece_bytes);
  H2BEM_RETURN_IF_ERROR(CheckMemory(PieceBytes(piece, size.triangles),
                                    absl::StrCat("the field at ", points, " points")));
  H2BEM_ASSIGN_OR_RETURN(const std::vector<PreparedLayer> layers,
                         Prepare(LayersOf(boundary, solution), size, options, progress));

  std::vector<std::vector<FieldSample>> samples;
  for (int64_t first_load = 0; first_load < size.loads; first_load += piece.loads) {
    samples.resize(std::min(piece.loads, size.loads - first_load));
    for (int64_t first_point = 0; first_point < size.points; first_point += piece.points) {
      for (std::vector<FieldSample>& of_load : samples)
        of_load.assign(std::min(piece.points, size.points - first_point), {});
      for (const PreparedLayer& prepared : layers) {
        const auto at = [&](int64_t i) {
          return point_at(prepared.placed.region, first_point + i);
        };
        H2BEM_RETURN_IF_ERROR(
            AddLayer(prepared,
                     {prepared.placed.wavenumber, size.tolerance, options.has_gradient,
                      static_cast<size_t>(first_load), samples.size()},
                     {std::ssize(samples.front()), options.are_directions, at}, samples, progress));
      }
      H2BEM_RETURN_IF_ERROR(progress.status());
      for (size_t load = 0; load < samples.size(); ++load)
        H2BEM_RETURN_IF_ERROR(take(first_load + load, first_point, samples[load]));
    }
  }
  return absl::OkStatus();
}

}  // namespace h2bem
