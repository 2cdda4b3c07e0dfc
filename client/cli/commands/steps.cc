#include "client/cli/commands/steps.h"

#include <algorithm>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/errors.h"
#include "client/base/hardware.h"
#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/flags/field_flags.h"
#include "client/cli/report/progress_bar.h"
#include "client/cli/report/report.h"
#include "client/cli/report/say.h"
#include "client/client.h"
#include "client/io/npy.h"

namespace h2bem::client {
namespace {

absl::StatusOr<OperatorCheck> CheckError(const Client& client, const OperatorInfo& info,
                                         const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(const OperatorCheck check,
                          client.CheckOperator(info.name, {.stop = stop}));
  const double tolerance = info.spec.tolerance;
  if (check.error > tolerance || check.worst_row_error > 10 * tolerance) {
    Warn(
        absl::StrFormat("The operator misses its tolerance of %g: the error is %.1e, and %.1e in "
                        "the worst row.",
                        tolerance, check.error, check.worst_row_error));
  }
  return check;
}

}  // namespace

absl::Status PrintUnusableGpus(const Client& client, const Arguments& arguments,
                               const std::stop_token& stop) {
  const Device device = arguments.spec.device;
  if (!arguments.server.empty() || device == Device::kCpu) return absl::OkStatus();
  CLIENT_ASSIGN_OR_RETURN(const HardwareInfo hardware, client.GetHardware({.stop = stop}));
  // The server will refuse the request, and give the cause then.
  if (device == Device::kCuda && !hardware.gpu_problem.empty()) return absl::OkStatus();
  for (const GpuInfo& gpu : hardware.gpus) {
    const bool is_wanted = !arguments.gpus || std::ranges::count(*arguments.gpus, gpu.index) > 0;
    if (is_wanted && !gpu.usable) {
      Warn(absl::StrCat("GPU ", gpu.index, " (", gpu.name, ") is not used: ", gpu.problem));
    }
  }
  return absl::OkStatus();
}

OperatorSpec SpecFor(const ServedMesh& mesh, const Arguments& arguments) {
  OperatorSpec spec = arguments.spec;
  spec.mesh = mesh.info.name;
  return spec;
}

absl::StatusOr<OperatorInfo> AssembleWithProgress(const ServedMesh& mesh,
                                                  const Arguments& arguments,
                                                  const std::stop_token& stop, Report& report) {
  CLIENT_RETURN_IF_ERROR(PrintUnusableGpus(mesh.client, arguments, stop));
  absl::StatusOr<OperatorInfo> info;
  {
    ProgressBar bar;
    const auto observe = [&](const JobInfo& job) {
      report.job = job;
      bar.Show(job);
    };
    info = mesh.client.Assemble(SpecFor(mesh, arguments), observe, {.stop = stop});
  }
  if (!info.ok()) return InTermsOfFlags(info.status());
  PrintWarnings(*info);
  report.assembled = *info;
  if (arguments.check) {
    CLIENT_ASSIGN_OR_RETURN(report.check, CheckError(mesh.client, *info, stop));
  }
  return info;
}

absl::Status EstimateAssembly(const ServedMesh& mesh, const Arguments& arguments,
                              const std::stop_token& stop, Report& report) {
  const OperatorSpec spec = SpecFor(mesh, arguments);
  // A dry run needs no vectors, but counts those that are there.
  const absl::StatusOr<NpyArray> x =
      arguments.in.empty() ? absl::NotFoundError("") : ReadNpy(arguments.in);
  const absl::StatusOr<MemoryEstimate> estimate =
      x.ok() ? mesh.client.EstimateProduct(spec, x->vectors.count, x->vectors.is_complex,
                                           {.stop = stop})
             : mesh.client.EstimateOperator(spec, {.stop = stop});
  if (estimate.ok()) report.estimate = *estimate;
  return InTermsOfFlags(estimate.status());
}

absl::Status PinIfAsked(const Client& client, const Arguments& arguments,
                        const std::stop_token& stop, Report& report) {
  if (!arguments.pin) return absl::OkStatus();
  CLIENT_ASSIGN_OR_RETURN(report.assembled, client.PinOperator(report.assembled->name,
                                                               /*pinned=*/true, {.stop = stop}));
  return absl::OkStatus();
}

absl::Status WatchWithProgress(const Client& client, const std::string& job_name,
                               const std::stop_token& stop, Report& report) {
  ProgressBar bar;
  CLIENT_ASSIGN_OR_RETURN(report.job, client.WatchJob(job_name, bar.Observer(), {.stop = stop}));
  report.assembled = report.job->assembled_operator;
  if (report.job->solution) report.solutions = {*report.job->solution};
  return About(job_name, report.job->error);
}

void PrintWarnings(const OperatorInfo& info) {
  for (const std::string& warning : info.summary.warnings) Warn(warning);
}

}  // namespace h2bem::client
