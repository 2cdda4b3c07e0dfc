#include "server/wire/solution.h"

#include <array>

#include "server/wire/common.h"

namespace h2bem::server {
namespace {

v1::SolveSummary SummaryOf(const SolveSummary& summary) {
  v1::SolveSummary proto;
  proto.set_converged(summary.krylov.converged);
  proto.set_iterations(summary.krylov.iterations);
  proto.set_residual(summary.krylov.residual);
  proto.set_target_residual(summary.target_residual);
  proto.set_tolerance(summary.tolerance);
  proto.set_unknown_count(summary.unknowns);
  proto.set_formulation(summary.formulation);
  proto.set_method(summary.method == Method::kCg ? "CG" : "GMRES");
  proto.set_device(summary.device);
  proto.set_setup_seconds(summary.setup_seconds);
  proto.set_solve_seconds(summary.solve_seconds);
  proto.set_size_bytes(summary.bytes);
  for (const std::string& warning : summary.warnings) proto.add_warnings(warning);
  if (summary.error.estimate) proto.set_estimated_error(*summary.error.estimate);
  proto.set_estimate_seconds(summary.error.seconds);
  proto.set_accuracy(summary.error.accuracy);
  proto.set_accuracy_missed(summary.error.is_accuracy_missed);
  for (const Round& round : summary.error.rounds) *proto.add_rounds() = ToProto(round);
  return proto;
}

v1::CapacitanceMatrix MatrixOf(const CapacitanceMatrix& matrix) {
  v1::CapacitanceMatrix proto;
  for (const std::string& name : matrix.conductors) proto.add_conductors(name);
  proto.mutable_columns()->Add(matrix.columns.begin(), matrix.columns.end());
  proto.mutable_farads()->Add(matrix.farads.begin(), matrix.farads.end());
  proto.mutable_siemens()->Add(matrix.siemens.begin(), matrix.siemens.end());
  proto.set_has_conductances(matrix.has_conductances);
  proto.set_frequency(matrix.hertz);
  proto.set_needs_download(matrix.farads.empty());
  proto.mutable_farad_errors()->Add(matrix.farad_errors.begin(), matrix.farad_errors.end());
  proto.mutable_siemens_errors()->Add(matrix.siemens_errors.begin(), matrix.siemens_errors.end());
  return proto;
}

v1::SurfaceArray ErrorSharesOf(int64_t triangles) {
  v1::SurfaceArray array;
  array.set_name(std::string(kErrorShares));
  array.set_space(v1::SPACE_P0);
  array.mutable_shape()->set_length(triangles);
  array.mutable_shape()->set_count(1);
  array.mutable_shape()->set_scalar_type(v1::SCALAR_TYPE_FLOAT64);
  return array;
}

// The solution has its own arrays already.
v1::RefinedMesh RefinedMeshOf(const SolutionDescription& description,
                              const v1::Solution& solution) {
  v1::RefinedMesh mesh;
  mesh.set_vertex_count(description.refined_vertices);
  mesh.set_triangle_count(description.refined_triangles);
  *mesh.mutable_arrays() = solution.arrays();
  for (v1::SurfaceArray& array : *mesh.mutable_arrays()) {
    array.mutable_shape()->set_length(array.space() == v1::SPACE_P0 ? mesh.triangle_count()
                                                                    : mesh.vertex_count());
  }
  *mesh.mutable_error_shares() = ErrorSharesOf(mesh.triangle_count());
  return mesh;
}

}  // namespace

v1::Round ToProto(const Round& round) {
  v1::Round proto;
  proto.set_triangle_count(round.triangles);
  proto.set_unknown_count(round.unknowns);
  proto.set_answer(round.answer);
  proto.set_estimated_error(round.estimated_error);
  proto.set_seconds(round.seconds);
  return proto;
}

v1::Solution ToProto(const SolutionDescription& description) {
  v1::Solution proto;
  proto.set_name(description.name);
  *proto.mutable_create_time() = ToProto(description.create_time);
  proto.set_mesh(description.mesh);
  SetComplex(description.wavenumber, *proto.mutable_wavenumber());
  proto.set_frequency(description.frequency);
  proto.set_exterior(description.is_exterior);
  proto.set_has_incident_point_source(description.has_incident_point_source);
  proto.set_load_count(description.loads);
  for (const SolutionDescription::Array& array : description.arrays) {
    v1::SurfaceArray& added = *proto.add_arrays();
    added.set_name(array.name);
    added.set_space(array.space == SpaceKind::kP0 ? v1::SPACE_P0 : v1::SPACE_P1);
    *added.mutable_shape() = ShapeOf(description, array.length);
  }
  *proto.mutable_summary() = SummaryOf(description.summary);
  if (!description.capacitance.conductors.empty())
    *proto.mutable_capacitance() = MatrixOf(description.capacitance);
  if (const auto& [radiated, absorbed, efficiency] = description.power; !radiated.empty()) {
    proto.mutable_power()->mutable_radiated()->Add(radiated.begin(), radiated.end());
    proto.mutable_power()->mutable_absorbed()->Add(absorbed.begin(), absorbed.end());
    proto.mutable_power()->mutable_efficiency()->Add(efficiency.begin(), efficiency.end());
  }
  if (description.error_shares > 0)
    *proto.mutable_error_shares() = ErrorSharesOf(description.error_shares);
  if (description.refined_triangles > 0)
    *proto.mutable_refined_mesh() = RefinedMeshOf(description, proto);
  return proto;
}

v1::VectorShape ShapeOf(const SolutionDescription& description, int64_t length) {
  v1::VectorShape shape;
  shape.set_length(length);
  shape.set_count(description.loads);
  shape.set_scalar_type(ScalarTypeOf(Precision::kDouble, description.is_complex));
  return shape;
}

void AppendNumbers(std::span<const Scalar> numbers, bool is_complex, std::string& bytes) {
  for (const Scalar& number : numbers) {
    bytes.append(reinterpret_cast<const char*>(&number),
                 is_complex ? sizeof(Scalar) : sizeof(double));
  }
}

std::string LocationBytes(std::span<const Location> locations) {
  // In the order of Location.
  constexpr std::array kCodes = {v1::LOCATION_IN_DOMAIN, v1::LOCATION_WRONG_SIDE,
                                 v1::LOCATION_ON_SURFACE, v1::LOCATION_AT_SOURCE};
  std::string bytes;
  for (const Location location : locations)
    bytes.push_back(static_cast<char>(kCodes[static_cast<int>(location)]));
  return bytes;
}

}  // namespace h2bem::server
