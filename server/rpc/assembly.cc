#include "server/rpc/assembly.h"

#include <cmath>
#include <memory>
#include <utility>

#include "engine/assembly/estimate/estimate.h"
#include "engine/assembly/tuning/mesh_fitness.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/log.h"
#include "server/wire/operator_spec.h"

namespace h2bem::server {
namespace {

using OperatorHandle = OperatorStore::Handle;

// The name of the operator whose stored blocks `spec` could share, or "" if there can be none.
std::string TransposeName(OperatorSpec spec) {
  const bool is_stored_transposed = IsStoredTransposed(spec.options);
  spec.options = Transposed(spec.options);
  return is_stored_transposed == IsStoredTransposed(spec.options) ? "" : OperatorName(spec);
}

}  // namespace

PlannedJob PlanCheckedAssembly(State& state, const OperatorSpec& spec,
                               const MeshStore::Handle& mesh) {
  const std::string name = OperatorName(spec);
  const auto estimate = [spec, mesh](Progress& progress) -> absl::StatusOr<MemoryNeed::Estimate> {
    H2BEM_ASSIGN_OR_RETURN(const MemoryEstimate memory,
                           EstimateMemory(mesh->SurfaceFor(spec.options), spec.options, progress));
    MemoryNeed::Estimate need = {memory, {}};
    if (std::string transpose = TransposeName(spec); !transpose.empty())
      need.operators.push_back(std::move(transpose));
    return need;
  };
  const double phase = std::abs(spec.options.wavenumber) * mesh->checked.report.bounds.diameter();
  // Expert options can take any amount of memory.
  const double generous = spec.options.expert.WaivesPromise()
                              ? HUGE_VAL
                              : GenerousBytes(std::ssize(mesh->checked.surface.triangles),
                                              spec.options.tolerance, phase);
  PlannedJob job(state, name, {generous, estimate});
  job.plan.work = [&state, name, spec,
                   mesh](Progress& progress) -> absl::StatusOr<JobPlan::Result> {
    // A solve may have made it meanwhile.
    H2BEM_ASSIGN_OR_RETURN(OperatorHandle found, FindOrLoad(state, name, progress));
    if (found != nullptr) return found;
    return RunAssembly(state, name, spec, spec.options, mesh, progress);
  };
  job.SetRequest(ToProto(spec));
  return job;
}

absl::StatusOr<PlannedJob> PlanAssembly(State& state, const v1::OperatorSpec& proto,
                                        MeshStore::Scope scope) {
  H2BEM_ASSIGN_OR_RETURN(OperatorSpec spec, ParseOperatorSpec(proto, state.default_device));
  H2BEM_ASSIGN_OR_RETURN(const auto mesh, state.meshes.Get("spec.mesh", spec.mesh, scope));
  H2BEM_RETURN_IF_ERROR(WithinField("spec", Validate(spec.options, mesh->checked.surface)));
  H2BEM_RETURN_IF_ERROR(CheckFitness(spec.options, mesh->checked.report));
  H2BEM_ASSIGN_OR_RETURN(spec.device, state.machine.Choose("spec.device", spec.device));
  return PlanCheckedAssembly(state, spec, mesh);
}

absl::StatusOr<StoredOperator> RunAssembly(State& state, const std::string& name,
                                           const OperatorSpec& spec, const AssemblyOptions& options,
                                           const MeshStore::Handle& mesh, Progress& progress) {
  if (const OperatorHandle other = state.operators.Find(TransposeName(spec))) {
    StoredOperator shared = MakeStoredOperator(
        name, spec,
        {std::make_shared<H2Matrix>(other->matrix->Transposed()), other->description.summary});
    shared.description.shares_storage_with = other->description.name;
    Log(LogLevel::kInfo, "{} is the transpose of {}", name, other->description.name);
    return shared;
  }
  H2BEM_ASSIGN_OR_RETURN(const DeviceSet devices,
                         state.machine.DevicesFor("spec.device", spec.device));
  H2BEM_ASSIGN_OR_RETURN(AssembledOperator assembled,
                         state.assemble(mesh->SurfaceFor(options), options, devices, progress));
  AssemblySummary& summary = assembled.summary;
  for (std::string& warning : FitnessWarnings(spec.options, mesh->checked.report)) {
    summary.warnings.push_back(std::move(warning));
  }
  Log(LogLevel::kInfo, "{} was assembled on {}, and multiplies on {}", name, summary.device,
      summary.product_device);
  for (const std::string& warning : summary.warnings)
    Log(LogLevel::kWarning, "{}: {}", name, warning);
  return MakeStoredOperator(name, spec, std::move(assembled));
}

AssembledOperator HeldOperator(const OperatorHandle& stored) {
  return {{stored, stored->matrix.get()}, stored->description.summary};
}

std::string PlaceMatrix(State& state, Device wanted, H2Matrix& matrix) {
  return PlaceForProducts(matrix, state.machine.DevicesFor("device", wanted).value_or(CpuOnly()));
}

absl::StatusOr<OperatorHandle> FindOrLoad(State& state, const std::string& name,
                                          const Progress& progress) {
  if (OperatorHandle resident = state.operators.Find(name)) return resident;
  const absl::StatusOr<OperatorStore::Record> record = state.operators.Get("name", name);
  if (!record.ok() || !record->is_archived) return nullptr;
  const Device device =
      record->description.is_uploaded ? state.default_device : record->description.spec.device;
  absl::StatusOr<OperatorHandle> loaded = state.operators.Load(
      name, [&](H2Matrix& matrix) { return PlaceMatrix(state, device, matrix); }, progress);
  if (absl::IsDataLoss(loaded.status()) && !record->description.is_uploaded) {
    // If its mesh is there, it can be assembled again.
    if (state.meshes.Describe("", record->description.spec.mesh, MeshStore::Scope::kWithDeleted)
            .ok())
      return nullptr;
    state.operators.Discard(name);
  }
  return absl::IsNotFound(loaded.status()) ? nullptr : loaded;
}

}  // namespace h2bem::server
