#include "client/messages/jobs.h"

#include "client/base/field_path.h"

namespace h2bem::client {
namespace {

constexpr std::array kStates = {
    std::pair(JobState::kQueued, v1::Job::STATE_QUEUED),
    std::pair(JobState::kRunning, v1::Job::STATE_RUNNING),
    std::pair(JobState::kSucceeded, v1::Job::STATE_SUCCEEDED),
    std::pair(JobState::kFailed, v1::Job::STATE_FAILED),
    std::pair(JobState::kCancelled, v1::Job::STATE_CANCELLED),
};
constexpr std::array kPhases = {
    std::pair(JobPhase::kNone, v1::Job::PHASE_UNSPECIFIED),
    std::pair(JobPhase::kTrees, v1::Job::PHASE_TREES),
    std::pair(JobPhase::kBases, v1::Job::PHASE_BASES),
    std::pair(JobPhase::kEntries, v1::Job::PHASE_ENTRIES),
    std::pair(JobPhase::kPreconditioner, v1::Job::PHASE_PRECONDITIONER),
    std::pair(JobPhase::kIterations, v1::Job::PHASE_ITERATIONS),
};

std::vector<Round> FromMessage(const google::protobuf::RepeatedPtrField<v1::Round>& messages) {
  std::vector<Round> rounds;
  for (const v1::Round& round : messages) {
    rounds.push_back({.triangles = round.triangle_count(),
                      .unknowns = round.unknown_count(),
                      .answer = round.answer(),
                      .estimated_error = round.estimated_error(),
                      .seconds = round.seconds()});
  }
  return rounds;
}

SurfaceArrayInfo ToArrayInfo(const v1::SurfaceArray& array) {
  return {array.name(), client::FromMessage(array.space()), array.shape().length(),
          array.shape().scalar_type() == v1::SCALAR_TYPE_COMPLEX128};
}

RefinedMeshInfo FromMessage(const v1::RefinedMesh& message) {
  RefinedMeshInfo mesh = {.vertices = message.vertex_count(),
                          .triangles = message.triangle_count(),
                          .arrays = {},
                          .error_shares = ToArrayInfo(message.error_shares())};
  for (const v1::SurfaceArray& array : message.arrays()) mesh.arrays.push_back(ToArrayInfo(array));
  return mesh;
}

SolveSummary FromMessage(const v1::SolveSummary& message) {
  return {.converged = message.converged(),
          .iterations = message.iterations(),
          .residual = message.residual(),
          .target_residual = message.target_residual(),
          .tolerance = message.tolerance(),
          .unknowns = message.unknown_count(),
          .formulation = message.formulation(),
          .method = message.method(),
          .device = message.device(),
          .setup_seconds = message.setup_seconds(),
          .solve_seconds = message.solve_seconds(),
          .bytes = message.size_bytes(),
          .warnings = {message.warnings().begin(), message.warnings().end()},
          .estimated_error = message.has_estimated_error()
                                 ? std::optional(message.estimated_error())
                                 : std::nullopt,
          .estimate_seconds = message.estimate_seconds(),
          .accuracy = message.accuracy() > 0 ? std::optional(message.accuracy()) : std::nullopt,
          .accuracy_missed = message.accuracy_missed(),
          .rounds = FromMessage(message.rounds())};
}

Interpolation ToInterpolation(const v1::Interpolation& message) {
  Interpolation interpolation;
  interpolation.nodes = {message.nodes().begin(), message.nodes().end()};
  for (const v1::Complex& weight : message.weights())
    interpolation.weights.push_back(client::FromMessage(weight));
  interpolation.tolerance = message.tolerance();
  interpolation.is_confirmed = message.confirmed();
  interpolation.estimated_error = message.estimated_error();
  for (const v1::Resonance& each : message.resonances())
    interpolation.resonances.push_back(
        {each.frequency(), each.wavenumber(), each.width(), each.resolved()});
  interpolation.warnings = {message.warnings().begin(), message.warnings().end()};
  return interpolation;
}

SweepInfo ToSweepInfo(const v1::Sweep& message) {
  SweepInfo sweep;
  sweep.solutions = {message.solutions().begin(), message.solutions().end()};
  sweep.step_count = message.step_count();
  sweep.is_adaptive = message.adaptive();
  sweep.frequencies = {message.frequencies().begin(), message.frequencies().end()};
  for (const v1::Complex& wavenumber : message.wavenumbers())
    sweep.wavenumbers.push_back(client::FromMessage(wavenumber));
  if (message.has_interpolation()) sweep.interpolation = ToInterpolation(message.interpolation());
  return sweep;
}

}  // namespace

void AppendToRows(const google::protobuf::RepeatedField<double>& entries, size_t columns,
                  std::vector<std::vector<double>>& rows) {
  for (const double entry : entries) {
    if (rows.empty() || rows.back().size() == columns) rows.emplace_back().reserve(columns);
    rows.back().push_back(entry);
  }
}

JobInfo FromMessage(const v1::Job& message) {
  JobInfo job;
  job.name = message.name();
  job.target = message.target();
  job.state = Decode(kStates, message.state());
  job.detached = message.detached();
  job.reused = message.reused();
  job.queue_position = message.queue_position();
  job.waiting_for_memory = message.waiting_for_memory();
  job.phase = Decode(kPhases, message.phase());
  job.phase_fraction = message.phase_fraction();
  job.iteration = message.iteration();
  job.residual = message.residual();
  const v1::Job::Error& error = message.error();
  job.error =
      WithFieldPath({static_cast<absl::StatusCode>(error.code()), error.message()}, error.field());
  if (message.has_assembled_operator()) {
    job.assembled_operator = FromMessage(message.assembled_operator());
  }
  if (message.has_solution()) job.solution = FromMessage(message.solution());
  job.rounds = job.solution ? job.solution->summary.rounds : FromMessage(message.rounds());
  job.estimating = message.estimating();
  if (message.has_sweep()) job.sweep = ToSweepInfo(message.sweep());
  return job;
}

SolutionInfo FromMessage(const v1::Solution& message) {
  SolutionInfo info;
  info.name = message.name();
  info.mesh = message.mesh();
  info.wavenumber = FromMessage(message.wavenumber());
  info.frequency = message.frequency();
  info.is_exterior = message.exterior();
  info.has_incident_point_source = message.has_incident_point_source();
  info.loads = message.load_count();
  for (const v1::SurfaceArray& array : message.arrays()) info.arrays.push_back(ToArrayInfo(array));
  if (message.has_error_shares()) info.error_shares = ToArrayInfo(message.error_shares());
  if (message.has_refined_mesh()) info.refined_mesh = FromMessage(message.refined_mesh());
  info.summary = FromMessage(message.summary());
  const v1::CapacitanceMatrix& matrix = message.capacitance();
  info.conductors = {matrix.conductors().begin(), matrix.conductors().end()};
  info.columns = {matrix.columns().begin(), matrix.columns().end()};
  AppendToRows(matrix.farads(), info.column_count(), info.farads);
  AppendToRows(matrix.siemens(), info.column_count(), info.siemens);
  AppendToRows(matrix.farad_errors(), info.column_count(), info.farad_errors);
  AppendToRows(matrix.siemens_errors(), info.column_count(), info.siemens_errors);
  info.has_conductances = matrix.has_conductances();
  info.conductance_frequency = matrix.frequency();
  info.needs_download = matrix.needs_download();
  if (message.has_power()) {
    const v1::AcousticPower& power = message.power();
    info.power = {.radiated = {power.radiated().begin(), power.radiated().end()},
                  .absorbed = {power.absorbed().begin(), power.absorbed().end()},
                  .efficiency = {power.efficiency().begin(), power.efficiency().end()}};
  }
  return info;
}

}  // namespace h2bem::client
