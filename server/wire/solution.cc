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
  return proto;
}

}  // namespace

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
