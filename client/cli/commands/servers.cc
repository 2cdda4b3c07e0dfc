#include "client/cli/commands/servers.h"

#include <mutex>
#include <optional>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/base/utf8.h"
#include "client/cli/report/progress_bar.h"
#include "client/cli/report/say.h"
#include "client/io/mesh_source.h"
#include "client/local/operator_file.h"

namespace h2bem::client {
namespace {

// Warns once for each server, since many calls meet the same outage.
void WarnOfLoss(const std::string& address, const absl::Status& why) {
  static std::mutex mutex;
  static std::set<std::string> lost;
  const std::scoped_lock lock(mutex);
  if (!lost.insert(address).second) return;
  ProgressBar::EraseAny();
  Warn(absl::StrCat("Trying again: ", why.message()));
}

absl::Status Look(const Client& client, const std::string& name, const CallOptions& call) {
  if (name.starts_with("meshes/")) return client.GetMesh(name, call).status();
  if (name.starts_with("operators/")) return client.GetOperator(name, call).status();
  if (name.starts_with("solutions/")) return client.DescribeSolution(name, call).status();
  if (name.starts_with("jobs/")) return client.GetJob(name, call).status();
  return absl::InvalidArgumentError(absl::StrCat(
      "'", name, "' must begin with meshes/, operators/, solutions/ or jobs/, as in h2bem list"));
}

// What the command will do with its mesh. A dry run names nothing, since it must not be refused for
// lack of memory: its task is to say how much is lacking.
std::optional<PlannedUse> UseOfMesh(const Arguments& arguments) {
  const Command command = arguments.command;
  if (arguments.dry_run) return std::nullopt;
  if (command == Command::kAssemble || command == Command::kApply) return arguments.spec;
  if (command == Command::kSolve || command == Command::kCapacitance)
    return arguments.solve.options;
  return std::nullopt;
}

// Whether the finding does this command no harm. The server refuses the cases in which it would.
bool IsExpected(const MeshFinding& finding, const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  // Abutting conductors or media may each have the triangles between them, and one copy is used.
  const bool may_abut = arguments.command == Command::kCapacitance || solve.Has("--medium");
  // Mirrors cut a body open, and media meet at edges.
  const bool may_be_cut =
      solve.Has("--symmetry") || solve.Has("--half-space") || solve.Has("--medium");
  if (finding.kind == "duplicate_triangles") return may_abut;
  if (finding.kind == "non_manifold_edges") return may_abut || may_be_cut;
  return finding.kind == "open_edges" && may_be_cut;
}

void PrintFindings(const MeshInfo& mesh, const Arguments& arguments) {
  for (const std::string& notice : mesh.notices) Say("notice: " + notice);
  for (const MeshFinding& finding : mesh.findings) {
    if (IsExpected(finding, arguments)) continue;
    Say((finding.is_warning ? "warning: " : "notice: ") + finding.message);
  }
}

}  // namespace

absl::StatusOr<Replicas> ReachServers(const Arguments& arguments, const std::stop_token& stop) {
  if (arguments.server.empty()) {
    // The device goes with the request, so that both kinds of server refuse it in the same way.
    CLIENT_ASSIGN_OR_RETURN(
        Client client, Client::StartPrivate({.threads = arguments.threads, .gpus = arguments.gpus},
                                            {.stop = stop}));
    return Replicas(std::move(client));
  }
  ConnectOptions options = arguments.connection;
  options.address = arguments.server;
  if (options.retry_for.count() > 0) options.on_loss = WarnOfLoss;
  CLIENT_ASSIGN_OR_RETURN(Replicas replicas,
                          About("--server", Replicas::Connect(options, {.stop = stop})));
  for (const auto& [address, why] : replicas.absentees()) {
    Warn(absl::StrCat("The replica at ", address, " is left out: ", why.message()));
  }
  return replicas;
}

absl::StatusOr<std::vector<Client>> FindHolders(const Replicas& replicas, const std::string& name,
                                                const std::stop_token& stop) {
  std::vector<Client> holders;
  absl::Status failure;
  for (const Client& member : replicas.members()) {
    const absl::Status status = Look(member, name, {.stop = stop});
    if (status.ok()) holders.push_back(member);
    // Any other error says more than NOT_FOUND does.
    if (!status.ok() && (failure.ok() || absl::IsNotFound(failure))) failure = status;
  }
  if (!holders.empty()) return holders;
  if (!absl::IsNotFound(failure) || replicas.absentees().empty()) return failure;
  return absl::UnavailableError(name + " is on none of the replicas that answer");
}

absl::StatusOr<Client> ReachHolder(const Arguments& arguments, const std::string& name,
                                   const std::stop_token& stop, Report& report) {
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  CLIENT_ASSIGN_OR_RETURN(const std::vector<Client> holders, FindHolders(replicas, name, stop));
  report.server = holders.front().address();
  return holders.front();
}

absl::StatusOr<MeshWork> MeshWork::Open(const Arguments& arguments, const std::stop_token& stop) {
  if (IsOperatorFile(arguments.source)) {
    return absl::InvalidArgumentError(
        arguments.source + ": it is a saved operator and not a mesh; h2bem apply can use it");
  }
  CLIENT_ASSIGN_OR_RETURN(MeshSource source, LoadMeshSource(arguments.source));
  CLIENT_ASSIGN_OR_RETURN(Replicas replicas, ReachServers(arguments, stop));
  return MeshWork(arguments, stop, std::move(source), std::move(replicas));
}

absl::Status MeshWork::Run(Report& report,
                           absl::FunctionRef<absl::Status(const ServedMesh&)> work) const {
  const std::optional<PlannedUse> use = UseOfMesh(arguments_);
  const auto attempt = [&](const Client& client) {
    const absl::StatusOr<MeshInfo> info =
        use ? client.CreateMeshFor(*use, source_, arguments_.mesh, {.stop = stop_})
            : client.CreateMesh(source_, arguments_.mesh, {.stop = stop_});
    if (!info.ok()) {
      const bool is_named =
          absl::StrContains(info.status().message(), EscapeInvalidUtf8(arguments_.source) + ":");
      return is_named ? info.status() : About(arguments_.source, info.status());
    }
    if (!report.mesh) PrintFindings(*info, arguments_);
    report.mesh = *info;
    if (!arguments_.server.empty()) report.server = client.address();
    return work({.client = client, .info = *info});
  };
  return replicas_.Run(Replicas::KeyOf(source_, arguments_.mesh), attempt, {.stop = stop_});
}

absl::StatusOr<ServedMesh> MeshWork::Place(Report& report) const {
  std::optional<ServedMesh> placed;
  CLIENT_RETURN_IF_ERROR(Run(report, [&placed](const ServedMesh& mesh) {
    placed = mesh;
    return absl::OkStatus();
  }));
  return *std::move(placed);
}

absl::Status RunWithUpload(const Arguments& arguments, const std::stop_token& stop, Report& report,
                           absl::FunctionRef<absl::Status(const Client&)> work) {
  CLIENT_ASSIGN_OR_RETURN(const OperatorInfo saved, LoadOperatorInfo(arguments.source));
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  const auto attempt = [&](const Client& client) -> absl::Status {
    ProgressBar bar;
    CLIENT_ASSIGN_OR_RETURN(
        report.assembled,
        client.UploadOperator(arguments.source, bar.Transfer("uploading"), {.stop = stop}));
    bar.Clear();
    if (!arguments.server.empty()) report.server = client.address();
    return work(client);
  };
  return replicas.Run(Replicas::KeyOf(saved.spec.mesh), attempt, {.stop = stop});
}

}  // namespace h2bem::client
