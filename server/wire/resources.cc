#include "server/wire/resources.h"

#include <cstdint>
#include <iterator>
#include <string>

#include "engine/base/field_error.h"
#include "server/wire/common.h"
#include "server/wire/operator_spec.h"
#include "server/wire/solution.h"
#include "server/wire/sweep.h"

namespace h2bem::server {
namespace {

v1::DeviceSummary DeviceSummaryOf(const DeviceSummary& device) {
  v1::DeviceSummary proto;
  proto.set_device(device.name);
  proto.set_instruction_set(device.instruction_set);
  proto.set_worker_count(device.workers);
  proto.set_package_count(device.packages);
  proto.set_share(device.share);
  proto.set_failed_package_count(device.failed_packages);
  proto.set_error_message(device.error);
  return proto;
}

v1::AssemblySummary AssemblySummaryOf(const OperatorDescription& description) {
  const AssemblySummary& summary = description.summary;
  v1::AssemblySummary proto;
  *proto.mutable_settings() = ToProto(summary.settings);
  proto.set_device(summary.device);
  proto.set_instruction_set(summary.instruction_set);
  proto.set_scalar_type(ScalarTypeOf(description.precision, description.is_complex));
  proto.set_total_seconds(summary.total_seconds);
  proto.set_trees_seconds(summary.trees_seconds);
  proto.set_bases_seconds(summary.bases_seconds);
  proto.set_entries_seconds(summary.entries_seconds);
  proto.set_max_rank(summary.max_rank);
  proto.set_mean_rank(summary.mean_rank);
  proto.set_near_block_count(summary.near_blocks);
  proto.set_far_block_count(summary.far_blocks);
  proto.set_near_bytes(summary.near_bytes);
  proto.set_coupling_bytes(summary.coupling_bytes);
  proto.set_basis_bytes(summary.basis_bytes);
  proto.set_package_count(summary.packages);
  for (const std::string& warning : summary.warnings) proto.add_warnings(warning);
  for (const DeviceSummary& device : summary.devices)
    *proto.add_devices() = DeviceSummaryOf(device);
  proto.set_product_device(summary.product_device);
  proto.set_wave_level_count(summary.wave_levels);
  proto.set_wave_bytes(summary.wave_bytes);
  return proto;
}

v1::Job::State StateOf(JobState state) {
  switch (state) {
    case JobState::kQueued:
      return v1::Job::STATE_QUEUED;
    case JobState::kRunning:
      return v1::Job::STATE_RUNNING;
    case JobState::kSucceeded:
      return v1::Job::STATE_SUCCEEDED;
    case JobState::kFailed:
      return v1::Job::STATE_FAILED;
    case JobState::kCancelled:
      return v1::Job::STATE_CANCELLED;
  }
  return v1::Job::STATE_UNSPECIFIED;
}

v1::Job::Phase PhaseOf(Phase phase) {
  switch (phase) {
    case Phase::kTrees:
      return v1::Job::PHASE_TREES;
    case Phase::kBases:
      return v1::Job::PHASE_BASES;
    case Phase::kEntries:
      return v1::Job::PHASE_ENTRIES;
    case Phase::kPreconditioner:
      return v1::Job::PHASE_PRECONDITIONER;
    case Phase::kIterations:
      return v1::Job::PHASE_ITERATIONS;
  }
  return v1::Job::PHASE_UNSPECIFIED;
}

}  // namespace

v1::Operator ToProto(const OperatorDescription& description) {
  v1::Operator proto;
  proto.set_name(description.name);
  proto.set_uid(description.uid);
  *proto.mutable_create_time() = ToProto(description.create_time);
  *proto.mutable_spec() = ToProto(description.spec);
  proto.set_row_count(description.row_count);
  proto.set_column_count(description.column_count);
  proto.set_complex_valued(description.is_complex);
  proto.set_symmetric(description.is_symmetric);
  proto.set_shares_storage_with(description.shares_storage_with);
  proto.set_size_bytes(description.bytes);
  proto.set_pinned(description.is_pinned);
  proto.set_evicted(description.is_evicted);
  proto.set_uploaded(description.is_uploaded);
  *proto.mutable_summary() = AssemblySummaryOf(description);
  return proto;
}

v1::Job ToProto(const JobSnapshot& job) {
  v1::Job proto;
  proto.set_name(job.name);
  proto.set_target(job.target);
  proto.set_state(StateOf(job.state));
  proto.set_detached(job.detached);
  proto.set_reused(job.reused);
  proto.set_queue_position(job.queue_position);
  proto.set_waiting_for_memory(job.waiting_for_memory);
  if (job.state == JobState::kRunning) {
    proto.set_phase(PhaseOf(job.phase));
    proto.set_phase_fraction(job.phase_fraction);
    proto.set_iteration(job.iteration);
    proto.set_residual(job.residual);
    for (const Round& round : job.refinement.rounds) *proto.add_rounds() = ToProto(round);
    proto.set_estimating(job.refinement.is_estimating);
  }
  *proto.mutable_create_time() = ToProto(job.create_time);
  if (job.start_time) *proto.mutable_start_time() = ToProto(*job.start_time);
  if (job.end_time) *proto.mutable_end_time() = ToProto(*job.end_time);
  if (job.result != nullptr) *proto.mutable_assembled_operator() = ToProto(*job.result);
  if (job.solution != nullptr) *proto.mutable_solution() = ToProto(*job.solution);
  if (job.sweep != nullptr) *proto.mutable_sweep() = ToProto(*job.sweep);
  if (!job.error.ok()) {
    proto.mutable_error()->set_code(static_cast<int32_t>(job.error.code()));
    proto.mutable_error()->set_message(std::string(job.error.message()));
    proto.mutable_error()->set_field(FieldPathOf(job.error));
  }
  return proto;
}

}  // namespace h2bem::server
