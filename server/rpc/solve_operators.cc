#include "server/rpc/solve_operators.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/adapt/adapt.h"
#include "engine/base/field_error.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/solve/sweep_work.h"
#include "server/base/log.h"
#include "server/rpc/assembly.h"
#include "server/wire/operator_spec.h"

namespace h2bem::server {
namespace {

absl::StatusOr<OperatorStore::Handle> OperatorFor(State& state, const RequestSetting& setting,
                                                  const AssemblyOptions& options, OperatorRole role,
                                                  Progress& progress) {
  const OperatorSpec spec = setting.SpecOf(options);
  const std::string name = OperatorName(spec);
  H2BEM_ASSIGN_OR_RETURN(OperatorStore::Handle found, FindOrLoad(state, name, progress));
  if (found != nullptr) return found;
  SpareOperator& spare = *setting.mesh()->with_multipoles;
  if (OperatorStore::Handle earlier = spare.Find(name, options)) return earlier;
  absl::StatusOr<StoredOperator> made =
      RunAssembly(state, name, spec, options, setting.mesh(), progress);
  if (!made.ok()) return Renamed(made.status(), "spec.device", "options.device");
  if (made->matrix->multipoles() != nullptr) {
    auto unlisted = std::make_shared<const StoredOperator>(*std::move(made));
    if (!setting.is_sweep && role == OperatorRole::kEquation)
      spare.Keep(name, options, unlisted, unlisted->description.bytes);
    return unlisted;
  }
  // A long sweep would push out everything else with operators that serve once.
  if (!setting.is_sweep || role == OperatorRole::kPreconditioner) {
    absl::StatusOr<OperatorStore::Handle> kept = state.operators.Insert(*made, progress);
    if (kept.ok()) return kept;
    Log(LogLevel::kWarning, "{} is not kept: {}", name, kept.status().ToString());
  }
  return std::make_shared<const StoredOperator>(*std::move(made));
}

// None of its operators is kept.
OperatorSource UnsharedSource(State& state, Device device, const SurfaceMesh& surface,
                              PreconditionerCache& preconditioners) {
  const auto assemble = [&state, device, &surface](
                            const AssemblyOptions& options, OperatorRole /*role*/,
                            Progress& progress) -> absl::StatusOr<AssembledOperator> {
    H2BEM_ASSIGN_OR_RETURN(const DeviceSet devices,
                           state.machine.DevicesFor("options.device", device));
    return state.assemble(surface, options, devices, progress);
  };
  const auto in_slices = [&state, device, &surface](
                             const AssemblyOptions& options, const Slicing& slicing,
                             Progress& progress) -> absl::StatusOr<AssemblySummary> {
    H2BEM_ASSIGN_OR_RETURN(const DeviceSet devices,
                           state.machine.DevicesFor("options.device", device));
    auto summary = AssembleInSlices(surface, options, devices, slicing, progress);
    ReturnFreedMemory();
    return summary;
  };
  return {assemble, preconditioners, MostBytesForOneUse(state), in_slices};
}

}  // namespace

absl::Status Renamed(const absl::Status& status, absl::string_view from, absl::string_view to) {
  const std::string path = FieldPathOf(status);
  if (!absl::StartsWith(path, from)) return status;
  return WithFieldPath(status, absl::StrCat(to, path.substr(from.size())));
}

int64_t MostBytesForOneUse(const State& state) { return state.admission.capacity() / 4; }

std::shared_ptr<SweepWork> MakeSweepWork(const RequestSetting& setting,
                                         std::shared_ptr<const Problem> problem,
                                         std::vector<Scalar> wavenumbers) {
  return std::make_shared<SweepWork>(
      std::move(wavenumbers),
      [boundary = setting.boundary, options = setting.options, problem = std::move(problem)](
          Scalar wavenumber, const Progress& progress) {
        return FirstPlan(boundary->boundary, FieldQuestion{problem, wavenumber, nullptr}, options,
                         progress);
      });
}

OperatorSources SourcesFor(State& state, const RequestSetting& setting) {
  const auto unshared = [&state, &setting](const SurfaceMesh& surface, PreconditionerCache& cache) {
    return UnsharedSource(state, setting.device, surface, cache);
  };
  OperatorSource own = unshared(setting.surface(), *setting.mesh()->preconditioners);
  own.assemble = [&state, &setting, assemble = std::move(own.assemble)](
                     const AssemblyOptions& options, OperatorRole role,
                     Progress& progress) -> absl::StatusOr<AssembledOperator> {
    if (!setting.Shares(options)) return assemble(options, role, progress);
    H2BEM_ASSIGN_OR_RETURN(const OperatorStore::Handle stored,
                           OperatorFor(state, setting, options, role, progress));
    return HeldOperator(stored);
  };
  own.sweep = setting.sweep.get();
  own.devices = [&state, &setting] {
    return state.machine.DevicesFor("options.device", setting.device);
  };
  return {std::move(own), unshared,
          std::min(state.limits.max_triangles, state.admission.capacity() / LowerBoundBytes(1))};
}

}  // namespace h2bem::server
