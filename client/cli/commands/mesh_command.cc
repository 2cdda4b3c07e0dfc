#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "client/base/errors.h"
#include "client/base/mesh.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/outputs.h"
#include "client/cli/commands/servers.h"
#include "client/cli/report/say.h"
#include "client/io/npy.h"
#include "client/io/output_file.h"

namespace h2bem::client {
namespace {

// The rest of the description is of use without the regions, above all for a faulty mesh.
absl::Status ReportRegions(const ServedMesh& mesh, const std::stop_token& stop, Report& report) {
  const absl::StatusOr<MeshRegions> regions =
      mesh.client.ListRegions(mesh.info.name, {.stop = stop});
  const absl::Status& status = regions.status();
  if (regions.ok()) {
    report.regions = *regions;
  } else if (absl::IsUnimplemented(status)) {
    Say("notice: This server is too old to list regions.");
  } else if (absl::IsFailedPrecondition(status) || absl::IsResourceExhausted(status)) {
    Say(absl::StrCat("notice: No regions are listed: ", status.message()));
  } else {
    return status;
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Report> RunMesh(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(std::optional<OutputFile> out,
                          CreateOutput("--out", arguments.out, arguments));
  CLIENT_ASSIGN_OR_RETURN(std::optional<OutputFile> vertex_map,
                          CreateOutput("--vertex-map", arguments.vertex_map, arguments));
  if (out && vertex_map && IsSamePath(arguments.out, arguments.vertex_map)) {
    return absl::InvalidArgumentError("--out and --vertex-map both name " + arguments.out);
  }

  Report report;
  CLIENT_ASSIGN_OR_RETURN(const MeshWork work, MeshWork::Open(arguments, stop));
  CLIENT_RETURN_IF_ERROR(work.Run(report, [&](const ServedMesh& mesh) -> absl::Status {
    CLIENT_RETURN_IF_ERROR(ReportRegions(mesh, stop, report));
    if (out) {
      CLIENT_RETURN_IF_ERROR(out->Rewind());
      CLIENT_RETURN_IF_ERROR(
          About("--out", mesh.client.SaveMesh(mesh.info.name, *out, {.stop = stop})));
    }
    if (!vertex_map) return absl::OkStatus();
    CLIENT_ASSIGN_OR_RETURN(const DownloadedMesh checked,
                            mesh.client.DownloadMesh(mesh.info.name, {.stop = stop}));
    const std::vector<int64_t> map(checked.source_vertices.begin(), checked.source_vertices.end());
    return WriteNpy(map, *vertex_map);
  }));
  CLIENT_RETURN_IF_ERROR(CommitOutput(out, stop, report));
  CLIENT_RETURN_IF_ERROR(CommitOutput(vertex_map, stop, report));
  return report;
}

}  // namespace h2bem::client
