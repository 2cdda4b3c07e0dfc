#include "server/rpc/state.h"

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "server/base/log.h"
#include "server/state/state_directory.h"

namespace h2bem::server {

State::State(const StateOptions& options, StateDirectory* folder)
    : default_device(options.device),
      limits(options.limits),
      assemble(options.assemble),
      directory(folder),
      machine(options.gpus),
      meshes(folder),
      operators(folder),
      jobs(operators, solutions,
           {.max_queued = limits.max_queued_jobs,
            .archive = folder,
            .niceness = options.job_niceness,
            .on_end = [this](const JobSnapshot& job) { metrics.RecordJob(job); }}) {
  if (directory == nullptr) return;
  const auto release = [this](int64_t bytes) {
    return reclaimer.ReleaseFiles(
        bytes, [this](const std::string& name) { return directory->FileBytes(name); },
        [this] { return jobs.load().is_stopping; });
  };
  directory->set_owner(
      {limits.max_state_bytes, release, std::bind_front(&LossLog::Record, &losses)});
}

void State::KeepHouse() {
  if (const int stalled = calls.CancelStalled(limits.stall_timeout); stalled > 0) {
    Log(LogLevel::kWarning,
        "cancelled {} calls whose clients were silent for longer than --stall-timeout", stalled);
    metrics.RecordStalls(stalled);
  }
  for (const std::string& name :
       solutions.DeleteUnused(absl::Now() - limits.solution_lifetime,
                              [](const StoredSolution& stored) { return stored.expires; })) {
    losses.Record(name, "it lay unused for longer than --solution-lifetime");
  }
  reclaimer.SweepDeletedMeshes([this] { return jobs.load().is_stopping; });
}

absl::Status State::DeleteSolution(const std::string& name) {
  H2BEM_RETURN_IF_ERROR(solutions.Get("name", name).status());
  if (directory != nullptr) H2BEM_RETURN_IF_ERROR(directory->Remove(name));
  return solutions.Delete("name", name);
}

std::string State::DescribeHoldings() const {
  int64_t solution_bytes = 0;
  for (const auto& stored : solutions.List("", SIZE_MAX)) solution_bytes += stored->bytes();
  const int64_t operator_bytes = operators.usage().held_bytes;
  // A few small solutions and operators are not the cause of a shortage.
  if (solution_bytes + operator_bytes < admission.capacity() / 10) return "";
  return absl::StrCat("The server cannot free ", SizeText(operator_bytes),
                      " of operators that are pinned or in use, and ", SizeText(solution_bytes),
                      " of solutions that no client has deleted: h2bem list shows them");
}

}  // namespace h2bem::server
