#include "server/core/stored_solution.h"

#include "absl/time/clock.h"

namespace h2bem::server {

int64_t StoredSolution::bytes() const {
  size_t numbers = 0;
  const auto add = [&](const Block& block) {
    for (const Vector& vector : block) numbers += vector.size();
  };
  for (const SurfaceArray& array : solution.arrays) add(array.values);
  for (const LayerPotential& layer : solution.layers) add(layer.densities);
  return static_cast<int64_t>(numbers * sizeof(Scalar));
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
    description.arrays.push_back({array.name, array.space, std::ssize(array.values.front())});
  }
  return {std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
