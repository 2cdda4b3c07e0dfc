#include "server/state/solution_records.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "server/state/field_records.h"
#include "server/wire/solution.h"

namespace h2bem::server {
namespace {

struct WaveRecord {
  int64_t is_plane;
  Vec3 vector;
};

bool LacksEntries(const CapacitanceMatrix& matrix) {
  return !matrix.conductors.empty() && matrix.farads.empty();
}

absl::Status ReadEntries(int64_t columns, StateReader& reader, CapacitanceMatrix& matrix) {
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(matrix.farads));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(matrix.siemens));
  const size_t entries = matrix.conductors.size() * columns;
  return matrix.farads.size() == entries &&
                 matrix.siemens.size() == (matrix.has_conductances ? entries : 0)
             ? absl::OkStatus()
             : Misfit();
}

void WriteRefined(const RefinedSolution& refined, StateWriter& writer) {
  WriteSurface(refined.mesh->checked.surface, writer);
  writer.WriteArray(refined.mesh->sources);
  writer.WriteArray(refined.error_shares);
  for (const SurfaceArray& array : refined.arrays) WriteColumns(array.values, writer);
}

absl::StatusOr<RefinedSolution> ReadRefined(const SolutionDescription& description,
                                            const CheckedMesh& coarse, StateReader& reader) {
  RefinedSolution refined;
  H2BEM_ASSIGN_OR_RETURN(SurfaceMesh mesh, ReadSurface(reader));
  std::vector<int32_t> sources;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(sources));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(refined.error_shares));
  if (std::ssize(mesh.vertices) != description.refined_vertices ||
      std::ssize(mesh.triangles) != description.refined_triangles ||
      sources.size() != mesh.triangles.size() || refined.error_shares.size() != sources.size() ||
      std::ranges::min(sources) < 0 ||
      std::ranges::max(sources) >= std::ssize(coarse.surface.triangles))
    return Misfit();
  for (const SolutionDescription::Array& array : description.arrays) {
    H2BEM_ASSIGN_OR_RETURN(MultiVector values,
                           ReadColumns(SpaceSize(array.space, mesh),
                                       {description.loads, description.is_complex}, reader));
    refined.arrays.push_back({array.name, array.space, std::move(values)});
  }
  refined.mesh =
      RefinedBoundary::Create(coarse, std::move(mesh), std::move(sources)).value_or(nullptr);
  if (refined.mesh == nullptr) return Misfit();
  return refined;
}

// The errors of a small matrix are in its description.
void WriteErrors(const StoredSolution& stored, StateWriter& writer) {
  writer.WriteArray(stored.solution.error_shares);
  if (!LacksEntries(stored.description.capacitance)) return;
  writer.WriteArray(stored.solution.capacitance.farad_errors);
  writer.WriteArray(stored.solution.capacitance.siemens_errors);
}

absl::Status ReadErrors(const SolutionDescription& description, StateReader& reader,
                        Solution& solution) {
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(solution.error_shares));
  CapacitanceMatrix& matrix = solution.capacitance;
  if (LacksEntries(description.capacitance)) {
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(matrix.farad_errors));
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(matrix.siemens_errors));
  }
  return std::ssize(solution.error_shares) == description.error_shares &&
                 (!LacksEntries(description.capacitance) ||
                  (matrix.farad_errors.size() == matrix.farads.size() &&
                   matrix.siemens_errors.size() == matrix.siemens.size()))
             ? absl::OkStatus()
             : Misfit();
}

}  // namespace

void WriteSolution(const StoredSolution& stored, StateWriter& writer) {
  const Solution& solution = stored.solution;
  writer.Write(ToProto(stored.description).SerializeAsString());
  if (solution.refined) WriteRefined(*solution.refined, writer);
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
  WriteLayers(solution.layers, writer);
  if (LacksEntries(stored.description.capacitance)) {
    writer.WriteArray(solution.capacitance.farads);
    writer.WriteArray(solution.capacitance.siemens);
  }
  if (solution.map) WriteRegions(*solution.map, solution.regions, writer);
  if (!solution.error_shares.empty()) WriteErrors(stored, writer);
}

absl::StatusOr<StoredSolution> ReadSolution(SolutionDescription description,
                                            std::shared_ptr<const StoredBoundary> boundary,
                                            StateReader& reader) {
  Solution solution;
  if (description.refined_triangles > 0) {
    H2BEM_ASSIGN_OR_RETURN(solution.refined,
                           ReadRefined(description, boundary->mesh->checked, reader));
  }
  const SurfaceMesh& mesh = solution.BoundaryOfLayers(boundary->boundary).mesh();
  solution.wavenumber = description.wavenumber;
  solution.is_exterior = description.is_exterior;
  solution.is_complex = description.is_complex;
  solution.summary = description.summary;
  solution.capacitance = description.capacitance;
  solution.power = description.power;
  const LoadShape shape = {description.loads, description.is_complex};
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
        ReadColumns(SpaceSize(array.space, boundary->mesh->checked.surface), shape, reader));
    solution.arrays.push_back({array.name, array.space, std::move(values)});
  }
  H2BEM_ASSIGN_OR_RETURN(solution.layers, ReadLayers(&mesh, shape, reader));
  if (LacksEntries(solution.capacitance))
    H2BEM_RETURN_IF_ERROR(ReadEntries(shape.loads, reader, solution.capacitance));
  // Exactly the solutions without layers of their own have regions.
  if (solution.layers.empty()) H2BEM_RETURN_IF_ERROR(ReadRegions(shape, reader, solution));
  if (description.error_shares > 0)
    H2BEM_RETURN_IF_ERROR(ReadErrors(description, reader, solution));
  H2BEM_RETURN_IF_ERROR(reader.ExpectEnd());
  description.has_incident_point_source = solution.has_incident_point_source();
  return StoredSolution{std::move(description), std::move(solution), std::move(boundary)};
}

}  // namespace h2bem::server
