#include "server/wire/descriptions.h"

#include <memory>
#include <utility>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/wire/common.h"
#include "server/wire/operator_spec.h"
#include "server/wire/sweep.h"

namespace h2bem::server {
namespace {

AssemblySummary ParseSummary(const v1::AssemblySummary& proto) {
  AssemblySummary summary = {.settings = ParseExpertOptions(proto.settings()),
                             .device = proto.device(),
                             .instruction_set = proto.instruction_set(),
                             .devices = {},
                             .product_device = proto.product_device(),
                             .trees_seconds = proto.trees_seconds(),
                             .bases_seconds = proto.bases_seconds(),
                             .entries_seconds = proto.entries_seconds(),
                             .total_seconds = proto.total_seconds(),
                             .max_rank = proto.max_rank(),
                             .mean_rank = proto.mean_rank(),
                             .near_blocks = proto.near_block_count(),
                             .far_blocks = proto.far_block_count(),
                             .near_bytes = proto.near_bytes(),
                             .coupling_bytes = proto.coupling_bytes(),
                             .basis_bytes = proto.basis_bytes(),
                             .packages = proto.package_count(),
                             .wave_bytes = proto.wave_bytes(),
                             .wave_levels = proto.wave_level_count(),
                             .warnings = {proto.warnings().begin(), proto.warnings().end()}};
  for (const v1::DeviceSummary& device : proto.devices()) {
    summary.devices.push_back({device.device(), device.instruction_set(), device.worker_count(),
                               device.package_count(), device.share(),
                               device.failed_package_count(), device.error_message()});
  }
  return summary;
}

SolveSummary ParseSummary(const v1::SolveSummary& proto) {
  SolveSummary summary = {.formulation = proto.formulation(),
                          .method = proto.method() == "CG" ? Method::kCg : Method::kGmres,
                          .krylov = {},
                          .target_residual = proto.target_residual(),
                          .tolerance = proto.tolerance(),
                          .unknowns = proto.unknown_count(),
                          .device = proto.device(),
                          .setup_seconds = proto.setup_seconds(),
                          .solve_seconds = proto.solve_seconds(),
                          .bytes = proto.size_bytes(),
                          .warnings = {proto.warnings().begin(), proto.warnings().end()}};
  summary.krylov.converged = proto.converged();
  summary.krylov.iterations = proto.iterations();
  summary.krylov.residual = proto.residual();
  summary.error = {
      std::nullopt, proto.estimate_seconds(), proto.accuracy(), proto.accuracy_missed(), {}};
  if (proto.has_estimated_error()) summary.error.estimate = proto.estimated_error();
  for (const v1::Round& round : proto.rounds()) {
    summary.error.rounds.push_back({round.triangle_count(), round.unknown_count(), round.answer(),
                                    round.estimated_error(), round.seconds()});
  }
  return summary;
}

}  // namespace

absl::StatusOr<OperatorDescription> ParseOperator(const v1::Operator& proto) {
  H2BEM_ASSIGN_OR_RETURN(OperatorSpec spec, ParseOperatorSpec(proto.spec(), Device::kCpu));
  constexpr int64_t kMostBytes = int64_t{1} << 50;
  if (proto.size_bytes() < 0 || proto.size_bytes() > kMostBytes)
    return InvalidField("size_bytes", proto.size_bytes(), "no operator has that size");
  const bool is_single =
      proto.summary().scalar_type() == ScalarTypeOf(Precision::kSingle, proto.complex_valued());
  return OperatorDescription{.name = proto.name(),
                             .uid = proto.uid(),
                             .create_time = ParseTime(proto.create_time()),
                             .spec = std::move(spec),
                             .row_count = proto.row_count(),
                             .column_count = proto.column_count(),
                             .is_complex = proto.complex_valued(),
                             .is_symmetric = proto.symmetric(),
                             .precision = is_single ? Precision::kSingle : Precision::kDouble,
                             .bytes = proto.size_bytes(),
                             .summary = ParseSummary(proto.summary()),
                             .shares_storage_with = {},
                             .is_uploaded = proto.uploaded()};
}

SolutionDescription ParseSolution(const v1::Solution& proto) {
  const v1::CapacitanceMatrix& matrix = proto.capacitance();
  const v1::AcousticPower& power = proto.power();
  SolutionDescription description = {
      .name = proto.name(),
      .create_time = ParseTime(proto.create_time()),
      .mesh = proto.mesh(),
      .wavenumber = ParseComplex(proto.wavenumber()),
      .frequency = proto.frequency(),
      .is_exterior = proto.exterior(),
      .loads = proto.load_count(),
      .arrays = {},
      .summary = ParseSummary(proto.summary()),
      .capacitance = {{matrix.conductors().begin(), matrix.conductors().end()},
                      {matrix.columns().begin(), matrix.columns().end()},
                      {matrix.farads().begin(), matrix.farads().end()},
                      {matrix.siemens().begin(), matrix.siemens().end()},
                      matrix.has_conductances(),
                      matrix.frequency(),
                      {matrix.farad_errors().begin(), matrix.farad_errors().end()},
                      {matrix.siemens_errors().begin(), matrix.siemens_errors().end()}},
      .has_incident_point_source = proto.has_incident_point_source(),
      .power = {{power.radiated().begin(), power.radiated().end()},
                {power.absorbed().begin(), power.absorbed().end()},
                {power.efficiency().begin(), power.efficiency().end()}},
      .error_shares = proto.error_shares().shape().length(),
      .refined_vertices = proto.refined_mesh().vertex_count(),
      .refined_triangles = proto.refined_mesh().triangle_count()};
  for (const v1::SurfaceArray& array : proto.arrays()) {
    description.is_complex = array.shape().scalar_type() == v1::SCALAR_TYPE_COMPLEX128;
    description.arrays.push_back({array.name(),
                                  array.space() == v1::SPACE_P0 ? SpaceKind::kP0 : SpaceKind::kP1,
                                  array.shape().length()});
  }
  return description;
}

absl::StatusOr<JobSnapshot> ParseJob(const v1::Job& proto) {
  static_assert(static_cast<int>(JobState::kCancelled) ==
                v1::Job::STATE_CANCELLED - v1::Job::STATE_QUEUED);
  if (proto.state() < v1::Job::STATE_QUEUED || proto.state() > v1::Job::STATE_CANCELLED) {
    return InvalidField("state", proto.state(), "no job has that");
  }
  JobSnapshot job;
  job.name = proto.name();
  job.target = proto.target();
  job.state = static_cast<JobState>(proto.state() - v1::Job::STATE_QUEUED);
  job.detached = proto.detached();
  job.reused = proto.reused() && job.has_ended();
  job.create_time = ParseTime(proto.create_time());
  if (proto.has_start_time()) job.start_time = ParseTime(proto.start_time());
  if (proto.has_end_time()) job.end_time = ParseTime(proto.end_time());
  if (proto.has_sweep())
    job.sweep = std::make_shared<const SweepDescription>(ParseSweepDescription(proto.sweep()));
  if (!job.has_ended()) return job;
  job.error =
      WithFieldPath({static_cast<absl::StatusCode>(proto.error().code()), proto.error().message()},
                    proto.error().field());
  if (proto.has_solution())
    job.solution = std::make_shared<const SolutionDescription>(ParseSolution(proto.solution()));
  if (proto.has_assembled_operator()) {
    H2BEM_ASSIGN_OR_RETURN(OperatorDescription made, ParseOperator(proto.assembled_operator()));
    job.result = std::make_shared<const OperatorDescription>(std::move(made));
  }
  return job;
}

}  // namespace h2bem::server
