#ifndef SERVER_RPC_STATE_H_
#define SERVER_RPC_STATE_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/clock.h"
#include "engine/assembly/assemble.h"
#include "server/base/call_registry.h"
#include "server/base/cancellation_relay.h"
#include "server/base/device.h"
#include "server/base/limits.h"
#include "server/base/names.h"
#include "server/jobs/admission.h"
#include "server/jobs/job_queue.h"
#include "server/jobs/metrics.h"
#include "server/resources/loss_log.h"
#include "server/resources/machine.h"
#include "server/resources/mesh_store.h"
#include "server/resources/operator_store.h"
#include "server/resources/reclaimer.h"
#include "server/resources/store.h"

namespace h2bem::server {

class StateDirectory;

// The engine's Assemble. Tests wrap it to hold a job at a known point.
using Assembler = std::function<absl::StatusOr<AssembledOperator>(
    const SurfaceMesh& mesh, const AssemblyOptions& options, const DeviceSet& devices,
    Progress& progress)>;

struct StateOptions {
  Device device = Device::kAuto;                        // The device of requests that name none.
  std::optional<std::vector<int>> gpus = std::nullopt;  // Unset means all.
  Limits limits = {};  // NOLINT(readability-redundant-member-init): so callers may omit it.
  int job_niceness = 0;
  Assembler assemble = [](const SurfaceMesh& mesh, const AssemblyOptions& options,
                          const DeviceSet& devices, Progress& progress) {
    return Assemble(mesh, options, devices, progress);
  };
};

// What all calls share. It outlives them, and each member is constant or thread-safe.
struct State {
  // `folder` is null, or outlives it.
  State(const StateOptions& options, StateDirectory* folder);

  // Cancels stalled calls, and removes expired solutions and deleted meshes. Call it periodically.
  void KeepHouse();

  // Removes a solution and its file. Errors blame the field "name".
  absl::Status DeleteSolution(const std::string& name);

  // Names the memory that the server cannot free, for the errors of MemoryBudget::Owner.
  std::string DescribeHoldings() const;

  const Device default_device;
  const Limits limits;
  const Assembler assemble;
  const absl::Time start_time = absl::Now();
  StateDirectory* const directory;

  Metrics metrics;
  Machine machine;  // It is declared before the operators and the jobs, so that it outlives them.
  LossLog losses;
  MeshStore meshes;
  OperatorStore operators;
  Store<StoredSolution> solutions{kSolutions};
  Reclaimer reclaimer{meshes, operators, losses, directory != nullptr};
  Admission admission{operators, reclaimer};
  JobQueue jobs;
  CancellationRelay relay;
  CallRegistry calls;
};

}  // namespace h2bem::server

#endif  // SERVER_RPC_STATE_H_
