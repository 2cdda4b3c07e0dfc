#include "client/cli/commands/steps.h"

#include <algorithm>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/hardware.h"
#include "client/base/job.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/field_flags.h"
#include "client/cli/report/progress_bar.h"
#include "client/cli/report/say.h"

namespace h2bem::client {
namespace {

absl::Status CheckError(const Client& client, const OperatorInfo& info, const std::stop_token& stop,
                        Report& report) {
  CLIENT_ASSIGN_OR_RETURN(const OperatorCheck check,
                          client.CheckOperator(info.name, {.stop = stop}));
  const double tolerance = info.spec.tolerance;
  if (check.error > tolerance || check.worst_row_error > 10 * tolerance) {
    Warn(
        absl::StrFormat("The operator misses its tolerance of %g: the error is %.1e, and %.1e in "
                        "the worst row.",
                        tolerance, check.error, check.worst_row_error));
  }
  report.check = check;
  return absl::OkStatus();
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

absl::Status InTermsOfOperatorFlags(const absl::Status& status, const Arguments& arguments) {
  if (!arguments.frequency || !FieldPathOf(status).starts_with("spec.wavenumber"))
    return InTermsOfFlags(status);
  const absl::string_view message = status.message();
  return {status.code(), absl::StrCat("--frequency: the wavenumber",
                                      message.substr(std::min(message.find(' '), message.size())))};
}

OperatorSpec SpecFor(const ServedMesh& mesh, const Arguments& arguments) {
  OperatorSpec spec = arguments.spec;
  spec.mesh = mesh.info.name;
  return spec;
}

absl::Status AssembleWithProgress(const ServedMesh& mesh, const Arguments& arguments,
                                  const std::stop_token& stop, Report& report) {
  CLIENT_RETURN_IF_ERROR(PrintUnusableGpus(mesh.client, arguments, stop));
  ProgressBar bar;
  const auto observe = [&](const JobInfo& job) {
    report.job = job;
    bar.Show(job);
  };
  const absl::StatusOr<OperatorInfo> info =
      mesh.client.Assemble(SpecFor(mesh, arguments), observe, {.stop = stop});
  bar.Clear();
  if (!info.ok()) return InTermsOfOperatorFlags(info.status(), arguments);
  PrintWarnings(*info);
  report.assembled = *info;
  return arguments.check ? CheckError(mesh.client, *info, stop, report) : absl::OkStatus();
}

absl::Status PinIfAsked(const Client& client, const Arguments& arguments,
                        const std::stop_token& stop, Report& report) {
  if (!arguments.pin) return absl::OkStatus();
  CLIENT_ASSIGN_OR_RETURN(report.assembled, client.PinOperator(report.assembled->name,
                                                               /*pinned=*/true, {.stop = stop}));
  return absl::OkStatus();
}

void PrintWarnings(const OperatorInfo& info) {
  for (const std::string& warning : info.summary.warnings) Warn(warning);
}

}  // namespace h2bem::client
