#include "server/resources/stored_solution.h"

#include "absl/time/clock.h"

namespace h2bem::server {
namespace {

CapacitanceMatrix AsDescribed(const CapacitanceMatrix& matrix) {
  constexpr size_t kMostEntries = 250'000;
  if (matrix.farads.size() + matrix.siemens.size() <= kMostEntries) return matrix;
  return {matrix.conductors, matrix.columns, {}, {}, matrix.has_conductances, matrix.hertz};
}

int64_t MeshBytes(const SurfaceMesh& mesh) {
  return static_cast<int64_t>(mesh.vertices.size() * sizeof(Vec3) +
                              mesh.triangles.size() * sizeof(Triangle));
}

}  // namespace

int64_t StoredSolution::bytes() const {
  int64_t bytes = 0;
  for (const SurfaceArray& array : solution.arrays) bytes += array.values.bytes();
  for (const LayerPotential& layer : solution.layers) bytes += layer.densities.bytes();
  for (const RegionField& field : solution.regions) {
    bytes += std::ssize(field.constants) * int64_t{sizeof(Scalar)};
    for (const LayerPotential& layer : field.layers)
      bytes += layer.densities.bytes() + MeshBytes(*layer.surface);
  }
  if (solution.map)
    bytes += MeshBytes(solution.map->mesh) +
             std::ssize(solution.map->region_of_face) * int64_t{sizeof(int32_t)};
  return bytes + std::ssize(solution.capacitance.farads) * int64_t{sizeof(double)} *
                     (solution.capacitance.has_conductances ? 2 : 1);
}

StoredSolution MakeStoredSolution(std::string name, double frequency, Solution solution,
                                  std::shared_ptr<const StoredBoundary> boundary) {
  SolutionDescription description = {
      .name = std::move(name),
      .create_time = absl::Now(),
      .mesh = boundary->mesh->name,
      .wavenumber = solution.wavenumber,
      .frequency = frequency,
      .is_exterior = solution.is_exterior,
      .is_complex = solution.is_complex,
      .loads = static_cast<int>(solution.incident.size()),
      .arrays = {},
      .summary = solution.summary,
      .capacitance = AsDescribed(solution.capacitance),
      .has_incident_point_source = solution.has_incident_point_source(),
      .power = solution.power};
  for (const SurfaceArray& array : solution.arrays) {
    description.arrays.push_back({array.name, array.space, array.values.rows()});
  }
  return {std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
