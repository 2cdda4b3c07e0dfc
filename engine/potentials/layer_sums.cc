#include "engine/potentials/layer_sums.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/assembly/skeleton.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

constexpr int64_t kPointsAtOnce = 64;
// Up to three coefficients for each unknown, as complex charges and again as sources.
constexpr int64_t kLoadBytesPerTriangle = 96;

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
  Skeleton skeleton;
};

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
    // The bases serve all the layer's loads, and save their work for each.
    const SkeletonOptions wanted = {placed.layer.space, FieldsOf(placed.layer.weights),
                                    placed.wavenumber, size.tolerance, uses->second * size.loads};
    H2BEM_ASSIGN_OR_RETURN(Skeleton skeleton,
                           FindSkeleton(placed.mesh, geometry->surface, wanted, progress));
    prepared.push_back({placed, std::move(geometry), std::move(skeleton)});
  }
  return prepared;
}

void AddLayer(const LayerField& field, int32_t region, int64_t first_point, AddAtPoint add,
              std::vector<std::vector<FieldSample>>& samples, const Progress& progress) {
  const int64_t points = std::ssize(samples.front());
  const int64_t grain = std::clamp<int64_t>(points / kPointsAtOnce, 1, kPointsAtOnce);
  ParallelForRanges(points, grain, [&](int64_t begin, int64_t end) {
    LayerField::Evaluator evaluator(field);
    std::vector<FieldSample> sums;
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
      sums.assign(samples.size(), {});
      add(evaluator, region, first_point + i, sums);
      for (size_t load = 0; load < sums.size(); ++load) samples[load][i].Add(1, sums[load]);
    }
  });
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

double LayerSumBytes(const FieldSize& size, int64_t piece_bytes) {
  // The triangles' shapes and trees, and two layers' bases, whose ranks grow with the digits.
  constexpr double kTreeBytesPerTriangle = 400;
  constexpr double kBasisBytesPerDigit2 = 40;
  const double basis_bytes = kBasisBytesPerDigit2 * std::pow(std::log10(size.tolerance), 2);
  return (kTreeBytesPerTriangle + basis_bytes) * static_cast<double>(size.triangles) +
         static_cast<double>(PieceBytes(LargestPiece(size, piece_bytes), size.triangles));
}

absl::Status SumLayers(const Boundary& boundary, const Solution& solution, size_t points,
                       const LayerSumOptions& options, AddAtPoint add, TakeSums take,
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
      for (const auto& [placed, geometry, skeleton] : layers) {
        const LayerFieldOptions of_piece = {placed.wavenumber, size.tolerance, options.has_gradient,
                                            static_cast<size_t>(first_load), samples.size()};
        AddLayer(LayerField(placed.mesh, geometry->areas, geometry->surface, placed.layer, skeleton,
                            of_piece, progress),
                 placed.region, first_point, add, samples, progress);
      }
      H2BEM_RETURN_IF_ERROR(progress.status());
      for (size_t load = 0; load < samples.size(); ++load)
        H2BEM_RETURN_IF_ERROR(take(first_load + load, first_point, samples[load]));
    }
  }
  return absl::OkStatus();
}

}  // namespace h2bem
