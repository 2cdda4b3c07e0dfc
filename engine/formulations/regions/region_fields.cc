#include "engine/formulations/regions/region_fields.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

RegionField EmptyField(const RegionBoundary& region, int64_t loads) {
  SurfaceMesh dipoles = *region.mesh;
  dipoles.triangles.clear();
  for (int32_t i = 0; i < region.face_count(); ++i) {
    const RegionFace& face = region.faces[i];
    if (face.backing != Backing::kScreen || face.is_neumann())
      dipoles.triangles.push_back(region.mesh->triangles[i]);
  }
  RegionField field = {region.region, region.wavenumber, {}, std::vector<Scalar>(loads), {}, {}};
  const int images = ImageCount(region.mirrors);
  field.layers.push_back(
      {SpaceKind::kP0,
       {1, 0},
       {images * region.face_count(), loads},
       std::make_shared<const SurfaceMesh>(WithImages(*region.mesh, region.mirrors))});
  if (dipoles.triangles.empty()) return field;
  field.layers.push_back(
      {SpaceKind::kP1,
       {0, 1},
       {images * std::ssize(dipoles.vertices), loads},
       std::make_shared<const SurfaceMesh>(WithImages(dipoles, region.mirrors))});
  return field;
}

void AddImages(const RegionBoundary& region, const MultiVector& densities, int64_t first_load,
               RegionField& field) {
  for (LayerPotential& layer : field.layers) {
    const int64_t first = layer.space == SpaceKind::kP0 ? region.first_slot : region.VertexSlot(0);
    const int64_t rows = layer.densities.rows() / ImageCount(region.mirrors);
    for (int image = 0; image < ImageCount(region.mirrors); ++image) {
      const double sign = ImageSign(region.mirrors, image);
      for (int64_t k = 0; k < densities.count(); ++k) {
        for (int64_t i = 0; i < rows; ++i)
          layer.densities.Add(image * rows + i, first_load + k, sign * densities(first + i, k));
      }
    }
  }
}

void Trim(LayerPotential& layer) {
  std::vector<bool> is_used(layer.densities.rows());
  for (int64_t load = 0; load < layer.densities.count(); ++load) {
    for (int64_t i = 0; i < layer.densities.rows(); ++i)
      is_used[i] = is_used[i] || layer.densities(i, load) != 0.0;
  }
  const std::vector<Triangle>& triangles = layer.surface->triangles;
  const std::vector<int32_t> kept = IndicesWhere(triangles.size(), [&](int32_t i) -> bool {
    return layer.space == SpaceKind::kP0
               ? is_used[i]
               : is_used[triangles[i][0]] || is_used[triangles[i][1]] || is_used[triangles[i][2]];
  });
  if (kept.size() == triangles.size()) return;
  SurfaceMesh surface = {layer.surface->vertices, {}};
  for (const int32_t i : kept) surface.triangles.push_back(triangles[i]);
  layer.surface = std::make_shared<const SurfaceMesh>(std::move(surface));
  if (layer.space != SpaceKind::kP0) return;
  MultiVector densities(std::ssize(kept), layer.densities.count());
  for (int64_t load = 0; load < densities.count(); ++load) {
    for (int64_t i = 0; i < densities.rows(); ++i)
      densities.Set(i, load, layer.densities(kept[i], load));
  }
  layer.densities = std::move(densities);
}

}  // namespace

absl::Status AddFields(const TraceSpace& space, const RegionEquations& equations,
                       const MultiVector& z, Solution& solution, const Progress& progress) {
  const Partition& partition = space.domain->partition;
  if (!solution.map) {
    solution.map = static_cast<const RegionMap&>(partition);
    for (const RegionBoundary& region : space.regions)
      solution.regions.push_back(EmptyField(region, z.count()));
  }
  std::vector<int32_t> shell_around(partition.region_count, kNoEntry);
  for (int32_t shell = 0; shell < std::ssize(partition.shells); ++shell) {
    if (!partition.shells[shell].is_hole) shell_around[partition.shells[shell].region] = shell;
  }
  for (int64_t first = 0; first < z.count(); first += kRightSidesAtOnce) {
    MultiVector densities;
    MultiVector constants;
    H2BEM_RETURN_IF_ERROR(
        equations.densities.Apply(z.Columns(first, kRightSidesAtOnce), densities, progress));
    H2BEM_RETURN_IF_ERROR(
        equations.constants.Apply(z.Columns(first, kRightSidesAtOnce), constants, progress));
    solution.is_complex |= densities.is_complex();
    for (size_t i = 0; i < space.regions.size(); ++i) {
      AddImages(space.regions[i], densities, first, solution.regions[i]);
      // A constant on a hole gives no field in the region.
      const int32_t shell = shell_around[space.regions[i].region];
      for (int64_t k = 0; k < constants.count() && shell != kNoEntry; ++k)
        solution.regions[i].constants[first + k] -= constants(shell, k);
    }
  }
  return progress.status();
}

void TrimFields(Solution& solution) {
  for (RegionField& field : solution.regions) {
    for (LayerPotential& layer : field.layers) Trim(layer);
    std::erase_if(field.layers,
                  [](const LayerPotential& layer) { return layer.surface->triangles.empty(); });
  }
}

int64_t RegionDataBytes(const TraceSpace& space, int64_t loads, bool is_complex) {
  // The domain, the boundaries and the sparse matrices.
  constexpr int64_t kBytesOfASlot = 400;
  // The data, the right side and the solution; the layers; and what a product passes through.
  const int64_t constants = loads * space.domain->partition.region_count * int64_t{sizeof(Scalar)};
  const int64_t numbers =
      loads * (3 * space.size() + (1 + ImageCount(space.planes)) * space.slots) +
      5 * std::min(loads, kRightSidesAtOnce) * space.slots;
  return constants + kBytesOfASlot * space.slots +
         numbers * (is_complex ? 2 : 1) * int64_t{sizeof(double)};
}

}  // namespace h2bem
