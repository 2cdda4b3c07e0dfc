#include "tests/benchmark/devices.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/base/threads.h"
#include "engine/formulations/capacitance.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/sphere.h"
#include "engine/problems/conductors.h"
#include "engine/solve/solve.h"
#include "tests/benchmark/measure.h"

namespace h2bem {
namespace {

// These have far more arithmetic for each byte that they store.
constexpr std::array<NamedOperator, 2> kCostlyOperators = {{
    {"P1 hypersingular, 1e-4", Term::kHypersingular, 3, 1e-4, SpaceKind::kP1},
    {"double layer, 1e-7", Term::kDoubleLayer, 3, 1e-7},
}};

struct Contender {
  const char* name;
  DeviceSet devices;
};

// Prints a failure where its figures would stand.
absl::Status Noted(absl::Status status, const std::string& what) {
  if (!status.ok()) absl::PrintF("FAILED: %s: %s\n", what, status.message());
  std::fflush(stdout);
  return status;
}

absl::Status PrintOperator(const NamedOperator& what, const std::vector<Contender>& contenders,
                           int divisions, int rounds) {
  std::vector<Case> cases;
  cases.reserve(contenders.size());
  for (const Contender& each : contenders)
    cases.push_back({divisions, ThreadCount(), each.devices});
  std::vector<absl::Status> outcomes(cases.size());
  for (int round = 0; round < rounds; ++round) {
    for (size_t i = 0; i < cases.size(); ++i) {
      if (outcomes[i].ok()) outcomes[i] = MeasureOnce(what.options(), round == 0, cases[i]);
    }
  }
  absl::Status first;
  const Case& cpu = cases.front();
  for (size_t i = 0; i < cases.size(); ++i) {
    if (const Case& done = cases[i]; outcomes[i].ok()) {
      absl::PrintF("%-24s %-13s %12.3f %9.2f %18s %12.2f %9.2f %-8s %8.1e\n", what.name,
                   contenders[i].name, done.assembly_seconds,
                   cpu.assembly_seconds / done.assembly_seconds, done.phase_shares,
                   1e3 * done.product_seconds, cpu.product_seconds / done.product_seconds,
                   done.product_device, done.error);
    }
    first.Update(Noted(outcomes[i], absl::StrFormat("%s on %s", what.name, contenders[i].name)));
  }
  return first;
}

absl::Status PrintOperators(const std::string& title, std::span<const NamedOperator> operators,
                            const std::vector<Contender>& contenders, int divisions, int rounds) {
  absl::PrintF("\n%-24s %-13s %12s %9s %18s %12s %9s %-8s %8s\n", title, "devices", "assembly, s",
               "speed-up", "trees/bases/rest", "product, ms", "speed-up", "on", "error");
  absl::Status first;
  for (const NamedOperator& what : operators)
    first.Update(PrintOperator(what, contenders, divisions, rounds));
  return first;
}

// `first_seconds` is 0, or the time to compare with.
absl::Status PrintSolve(const CheckedMesh& mesh, const Contender& contender,
                        double& first_seconds) {
  const Boundary boundary(mesh);
  H2BEM_ASSIGN_OR_RETURN(const Conductors conductors, FindConductors(boundary, {}));
  PreconditionerCache preconditioners;
  const auto assemble = [&](const AssemblyOptions& options, OperatorRole /*role*/,
                            Progress& progress) {
    return Assemble(boundary.mesh(), options, contender.devices, progress);
  };
  Progress progress;
  Stopwatch stopwatch;
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, Formulate(boundary, conductors, {}));
  H2BEM_ASSIGN_OR_RETURN(const Solution solution,
                         Solve(std::move(plan), {assemble, preconditioners}, progress));
  const double seconds = stopwatch.Lap();
  if (first_seconds == 0) first_seconds = seconds;
  const SolveSummary& summary = solution.summary;
  const double error =
      solution.capacitance.farads.front() / (4 * std::numbers::pi * kVacuumPermittivity) - 1;
  absl::PrintF("%-13s %9.3f %9.2f %6d %10.3f %14.3f %9.1e\n", contender.name, seconds,
               first_seconds / seconds, summary.krylov.iterations, summary.setup_seconds,
               summary.solve_seconds, error);
  // The flat triangles lie inside the sphere, by less than this.
  const double allowed =
      6.0 / static_cast<double>(mesh.surface.triangles.size()) + 2 * summary.tolerance;
  if (!summary.warnings.empty()) return absl::UnavailableError(summary.warnings.front());
  if (summary.krylov.converged && std::abs(error) <= allowed) return absl::OkStatus();
  return absl::DataLossError("the capacitance is wrong");
}

void PrintShares(const char* title, const KernelTimes& times) {
  std::vector<std::pair<std::string, KernelTime>> rows(times.begin(), times.end());
  std::ranges::sort(rows, std::greater(), [](const auto& row) { return row.second.seconds; });
  double total = 0;
  for (const auto& [name, time] : rows) total += time.seconds;
  absl::PrintF("  %-22s %9s %10s %6s\n", title, "launches", "ms", "share");
  for (const auto& [name, time] : rows) {
    absl::PrintF("    %-20s %9d %10.3f %5.0f%%\n", name, time.launches, 1e3 * time.seconds,
                 100 * time.seconds / total);
  }
}

absl::Status PrintKernels(const NamedOperator& what, const Gpu& gpu, int divisions) {
  absl::PrintF("%s on cuda:%d\n", what.name, gpu.info().index);
  AssemblyOptions options = what.options();
  // A second worker's kernels would overlap, and count twice.
  options.expert.workers_per_device = 1;
  Progress progress;
  gpu.StartTiming();
  const absl::StatusOr<AssembledOperator> assembled =
      Assemble(MakeSphere(divisions), options, {{&gpu}}, progress);
  PrintShares("the assembly", gpu.StopTiming());
  H2BEM_RETURN_IF_ERROR(assembled.status());
  const H2Matrix& matrix = *assembled->matrix;
  const std::vector<double> x(matrix.columns().size(), 1);
  std::vector<double> y(matrix.rows().size() * (matrix.is_complex() ? 2 : 1));
  gpu.StartTiming();
  absl::Status status =
      MultiplyOnDevice(matrix, Transposition::kNone, {x}, {y, 1, matrix.is_complex()}, progress);
  PrintShares("a product", gpu.StopTiming());
  return status;
}

}  // namespace

absl::Status PrintDevices(const Hardware* hardware, int divisions, int rounds) {
  std::vector<Contender> contenders = {{"CPU", CpuOnly()}};
  std::vector<const Device*> gpus;
  if (hardware != nullptr) {
    gpus = hardware->GpusOnly().working;
    contenders.push_back({"GPUs", hardware->GpusOnly()});
    contenders.push_back({"GPUs and CPU", hardware->All()});
    for (const GpuInfo& gpu : hardware->gpus()) {
      if (gpu.problem.empty()) absl::PrintF("cuda:%d is %s\n", gpu.index, gpu.name);
    }
  }
  absl::Status first;
  absl::PrintF("sphere:%d, and %d threads on the CPU\n", divisions, ThreadCount());
  first.Update(PrintOperators("tolerance 1e-4", kFourOperators, contenders, divisions, rounds));
  const int half = std::max(divisions / 2, 1);
  first.Update(PrintOperators(absl::StrFormat("Helmholtz on sphere:%d", half), kCostlyOperators,
                              contenders, half, rounds));

  absl::PrintF("\n%-13s %9s %9s %6s %10s %14s %9s\n", "capacitance", "whole, s", "speed-up",
               "steps", "set-up, s", "iterations, s", "error");
  H2BEM_ASSIGN_OR_RETURN(const CheckedMesh mesh, CheckMesh(MakeSphere(divisions)));
  double cpu_seconds = 0;
  for (const Contender& each : contenders)
    first.Update(
        Noted(PrintSolve(mesh, each, cpu_seconds), absl::StrFormat("the solve on %s", each.name)));
  if (gpus.empty()) return first;

  absl::PrintF("\n");
  for (const NamedOperator& what : kFourOperators)
    first.Update(
        Noted(PrintKernels(what, dynamic_cast<const Gpu&>(*gpus.front()), divisions), what.name));
  // A card that was lost would have left its later cases to the CPU.
  first.Update(hardware->gpu_status());
  return first;
}

}  // namespace h2bem
