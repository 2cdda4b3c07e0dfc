#include "server/core/stored_solution.h"

#include "absl/time/clock.h"

namespace h2bem::server {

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
    description.arrays.push_back({array.name, array.space, std::ssize(array.values.front())});
  }
  return {std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
