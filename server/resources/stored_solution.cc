#include "server/resources/stored_solution.h"

#include <algorithm>

#include "absl/time/clock.h"

namespace h2bem::server {
namespace {

CapacitanceMatrix AsDescribed(const CapacitanceMatrix& matrix) {
  constexpr size_t kMostEntries = 250'000;
  // Released clients know no download, and had at most so many conductors. With errors, their
  // entries still fit in a message if the names are of a usual length.
  constexpr size_t kReleasedConductors = 500;
  constexpr size_t kUsualName = 200;
  const size_t entries = matrix.farads.size() + matrix.siemens.size();
  if (entries + matrix.farad_errors.size() + matrix.siemens_errors.size() <= kMostEntries)
    return matrix;
  if (entries <= kMostEntries && matrix.conductors.size() <= kReleasedConductors) {
    CapacitanceMatrix described = matrix;
    if (std::ranges::any_of(matrix.conductors,
                            [](const std::string& name) { return name.size() > kUsualName; }))
      described.farad_errors = described.siemens_errors = {};
    return described;
  }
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
  if (solution.refined) {
    // This counts its labels, its topology and its shares of the error too.
    constexpr int64_t kBytesOfATriangle = 200;
    bytes += kBytesOfATriangle * description.refined_triangles;
    for (const SurfaceArray& array : solution.refined->arrays) bytes += array.values.bytes();
  }
  const CapacitanceMatrix& matrix = solution.capacitance;
  for (const std::vector<double>* numbers : {&matrix.farads, &matrix.siemens, &matrix.farad_errors,
                                             &matrix.siemens_errors, &solution.error_shares})
    bytes += std::ssize(*numbers) * int64_t{sizeof(double)};
  return bytes;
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
      .power = solution.power,
      .error_shares = std::ssize(solution.error_shares)};
  if (solution.refined) {
    const SurfaceMesh& refined = solution.refined->mesh->checked.surface;
    description.refined_vertices = std::ssize(refined.vertices);
    description.refined_triangles = std::ssize(refined.triangles);
  }
  for (const SurfaceArray& array : solution.arrays) {
    description.arrays.push_back({array.name, array.space, array.values.rows()});
  }
  return {std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
