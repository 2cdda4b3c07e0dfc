#include "server/state/solution_records.h"

#include <cstdint>
#include <utility>
#include <vector>

#include "server/convert/solution.h"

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

void WriteBlock(const Block& block, StateWriter& writer) {
  for (const Vector& vector : block) writer.WriteArray(vector);
}

absl::Status Misfit() { return absl::DataLossError("an array does not fit the mesh or the loads"); }

absl::StatusOr<Block> ReadBlock(SpaceKind space, const SurfaceMesh& mesh, size_t loads,
                                StateReader& reader) {
  Block block;
  while (block.size() < loads) {
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(block.emplace_back()));
    if (block.back().size() !=
        (space == SpaceKind::kP0 ? mesh.triangles.size() : mesh.vertices.size()))
      return Misfit();
  }
  return block;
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
  for (const SurfaceArray& array : solution.arrays) WriteBlock(array.values, writer);
  std::vector<LayerRecord> layers;
  layers.reserve(solution.layers.size());
  for (const LayerPotential& layer : solution.layers)
    layers.push_back({layer.space == SpaceKind::kP0 ? 0 : 1, layer.weights});
  writer.WriteArray(layers);
  for (const LayerPotential& layer : solution.layers) WriteBlock(layer.densities, writer);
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
    H2BEM_ASSIGN_OR_RETURN(Block values,
                           ReadBlock(array.space, boundary->mesh->checked.surface, loads, reader));
    solution.arrays.push_back({array.name, array.space, std::move(values)});
  }
  std::vector<LayerRecord> layers;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(layers));
  for (const auto& [is_linear, weights] : layers) {
    const SpaceKind space = is_linear != 0 ? SpaceKind::kP1 : SpaceKind::kP0;
    H2BEM_ASSIGN_OR_RETURN(Block densities, ReadBlock(space, mesh, loads, reader));
    solution.layers.push_back({space, weights, std::move(densities)});
  }
  H2BEM_RETURN_IF_ERROR(reader.ExpectEnd());
  description.has_incident_point_source = solution.has_incident_point_source();
  return StoredSolution{std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
