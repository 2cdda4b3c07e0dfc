#include "server/resources/stored_solution.h"

#include "absl/time/clock.h"

namespace h2bem::server {

int64_t StoredSolution::bytes() const {
  int64_t bytes = 0;
  for (const SurfaceArray& array : solution.arrays) bytes += array.values.bytes();
  for (const LayerPotential& layer : solution.layers) bytes += layer.densities.bytes();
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
      .capacitance = solution.capacitance,
      .has_incident_point_source = solution.has_incident_point_source()};
  for (const SurfaceArray& array : solution.arrays) {
    description.arrays.push_back({array.name, array.space, array.values.rows()});
  }
  return {std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
