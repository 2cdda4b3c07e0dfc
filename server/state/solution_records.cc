#include "server/state/solution_records.h"

#include <cstdint>
#include <utility>
#include <vector>

#include "server/wire/solution.h"

namespace h2bem::server {
namespace {

struct LayerRecord {
  int64_t is_linear;
  LayerWeights weights;
};

struct WaveRecord {
  int64_t is_plane;
  Vec3 vector;
};

// The file has complex numbers, whatever the solution has.
void WriteColumns(const MultiVector& values, StateWriter& writer) {
  for (int64_t load = 0; load < values.count(); ++load) writer.WriteArray(values.Entries(load));
}

absl::Status Misfit() { return absl::DataLossError("an array does not fit the mesh or the loads"); }

absl::StatusOr<MultiVector> ReadColumns(SpaceKind space, const SurfaceMesh& mesh,
                                        const SolutionDescription& description,
                                        StateReader& reader) {
  const int64_t rows =
      space == SpaceKind::kP0 ? std::ssize(mesh.triangles) : std::ssize(mesh.vertices);
  MultiVector values(rows, description.loads, description.is_complex);
  std::vector<Scalar> column;
  for (int64_t load = 0; load < values.count(); ++load) {
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(column));
    if (std::ssize(column) != rows) return Misfit();
    for (int64_t i = 0; i < rows; ++i) values.Set(i, load, column[i]);
  }
  return values;
}

}  // namespace

void WriteSolution(const StoredSolution& stored, StateWriter& writer) {
  const Solution& solution = stored.solution;
  writer.Write(ToProto(stored.description).SerializeAsString());
  writer.WriteArray(solution.constants);
  writer.Write(std::string(solution.conducts.begin(), solution.conducts.end()));
  for (const std::vector<Wave>& waves : solution.incident) {
    std::vector<WaveRecord> records;
    records.reserve(waves.size());
    for (const Wave& wave : waves)
      records.push_back({wave.kind == Wave::kPlane ? 1 : 0, wave.vector});
    writer.WriteArray(records);
  }
  for (const SurfaceArray& array : solution.arrays) WriteColumns(array.values, writer);
  std::vector<LayerRecord> layers;
  layers.reserve(solution.layers.size());
  for (const LayerPotential& layer : solution.layers)
    layers.push_back({layer.space == SpaceKind::kP0 ? 0 : 1, layer.weights});
  writer.WriteArray(layers);
  for (const LayerPotential& layer : solution.layers) WriteColumns(layer.densities, writer);
}

absl::StatusOr<StoredSolution> ReadSolution(SolutionDescription description,
                                            std::shared_ptr<const StoredBoundary> boundary,
                                            StateReader& reader) {
  const SurfaceMesh& mesh = boundary->boundary.mesh();
  Solution solution;
  solution.wavenumber = description.wavenumber;
  solution.is_exterior = description.is_exterior;
  solution.is_complex = description.is_complex;
  solution.summary = description.summary;
  solution.capacitance = description.capacitance;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(solution.constants));
  H2BEM_ASSIGN_OR_RETURN(const std::string conducts, reader.Read());
  solution.conducts.assign(conducts.begin(), conducts.end());
  const size_t loads = solution.constants.size();
  if (loads == 0 || std::cmp_not_equal(loads, description.loads) || description.arrays.empty() ||
      (!conducts.empty() && conducts.size() != mesh.triangles.size())) {
    return Misfit();
  }
  solution.incident.resize(loads);
  for (std::vector<Wave>& waves : solution.incident) {
    std::vector<WaveRecord> records;
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(records));
    for (const auto& [is_plane, vector] : records)
      waves.push_back({is_plane != 0 ? Wave::kPlane : Wave::kPointSource, vector});
  }
  for (const SolutionDescription::Array& array : description.arrays) {
    H2BEM_ASSIGN_OR_RETURN(
        MultiVector values,
        ReadColumns(array.space, boundary->mesh->checked.surface, description, reader));
    solution.arrays.push_back({array.name, array.space, std::move(values)});
  }
  std::vector<LayerRecord> layers;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(layers));
  for (const auto& [is_linear, weights] : layers) {
    const SpaceKind space = is_linear != 0 ? SpaceKind::kP1 : SpaceKind::kP0;
    H2BEM_ASSIGN_OR_RETURN(MultiVector densities, ReadColumns(space, mesh, description, reader));
    solution.layers.push_back({space, weights, std::move(densities)});
  }
  H2BEM_RETURN_IF_ERROR(reader.ExpectEnd());
  description.has_incident_point_source = solution.has_incident_point_source();
  return StoredSolution{std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
