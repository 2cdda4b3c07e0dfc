#include <optional>

#include "absl/status/status.h"
#include "client/base/job.h"
#include "client/base/operator.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/outputs.h"
#include "client/cli/commands/servers.h"
#include "client/cli/commands/steps.h"
#include "client/cli/report/progress_bar.h"
#include "client/io/npy.h"
#include "client/io/output_file.h"

namespace h2bem::client {
namespace {

// Gives the report the memory estimate of --dry-run.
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
  return InTermsOfOperatorFlags(estimate.status(), arguments);
}

absl::Status Detach(const ServedMesh& mesh, const Arguments& arguments, const std::stop_token& stop,
                    Report& report) {
  const absl::StatusOr<JobInfo> job =
      mesh.client.AssembleDetached(SpecFor(mesh, arguments), {.stop = stop});
  CLIENT_RETURN_IF_ERROR(InTermsOfOperatorFlags(job.ok() ? job->error : job.status(), arguments));
  report.job = *job;
  report.assembled = job->assembled_operator;
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Report> RunAssemble(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(std::optional<OutputFile> out,
                          CreateOutput("--out", arguments.out, arguments));
  Report report;
  CLIENT_ASSIGN_OR_RETURN(const MeshWork work, MeshWork::Open(arguments, stop));
  CLIENT_RETURN_IF_ERROR(work.Run(report, [&](const ServedMesh& mesh) -> absl::Status {
    if (arguments.dry_run) return EstimateAssembly(mesh, arguments, stop, report);
    if (arguments.detach) return Detach(mesh, arguments, stop, report);
    if (out) CLIENT_RETURN_IF_ERROR(out->Rewind());
    CLIENT_RETURN_IF_ERROR(AssembleWithProgress(mesh, arguments, stop, report));
    CLIENT_RETURN_IF_ERROR(PinIfAsked(mesh.client, arguments, stop, report));
    if (!out) return absl::OkStatus();
    ProgressBar bar;
    return mesh.client.SaveOperator(report.assembled->name, *out,
                                    {.on_progress = bar.Transfer("saving")}, {.stop = stop});
  }));
  if (!arguments.dry_run) CLIENT_RETURN_IF_ERROR(CommitOutput(out, stop, report));
  return report;
}

}  // namespace h2bem::client
