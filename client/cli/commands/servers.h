// Reaching the command's servers, and finding the one for a piece of work.

#ifndef CLIENT_CLI_COMMANDS_SERVERS_H_
#define CLIENT_CLI_COMMANDS_SERVERS_H_

#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/report.h"
#include "client/replicas.h"

namespace h2bem::client {

// Connects to --server and warns of replicas that are away, or starts a private server.
absl::StatusOr<Replicas> ReachServers(const Arguments& arguments, const std::stop_token& stop);

// The replicas that hold a mesh, an operator, a solution or a job. It fails if none does.
absl::StatusOr<std::vector<Client>> FindHolders(const Replicas& replicas, const std::string& name,
                                                const std::stop_token& stop);
// The first of the command's servers that holds `name`. The report gets its address.
absl::StatusOr<Client> ReachHolder(const Arguments& arguments, const std::string& name,
                                   const std::stop_token& stop, Report& report);

struct ServedMesh {
  Client client;
  MeshInfo info;
};

// The command's mesh, and the servers that can work on it.
class MeshWork {
 public:
  // Reads the mesh, and reaches or starts the servers. Both arguments must outlive the result.
  static absl::StatusOr<MeshWork> Open(const Arguments& arguments, const std::stop_token& stop);

  // Sends the mesh to its replica, reports both, and calls `work`. If that replica is lost, does it
  // all again with the next.
  absl::Status Run(Report& report, absl::FunctionRef<absl::Status(const ServedMesh&)> work) const;
  // Only sends and reports the mesh, for work that must not be repeated or fails over by itself.
  absl::StatusOr<ServedMesh> Place(Report& report) const;

  const Replicas& replicas() const { return replicas_; }
  const MeshSource& source() const { return source_; }

 private:
  MeshWork(const Arguments& arguments, const std::stop_token& stop, MeshSource source,
           Replicas replicas)
      : arguments_(arguments),
        stop_(stop),
        source_(std::move(source)),
        replicas_(std::move(replicas)) {}

  const Arguments& arguments_;
  const std::stop_token& stop_;
  MeshSource source_;
  Replicas replicas_;
};

// MeshWork::Run for a saved operator: uploads it, reports it, and calls `work`.
absl::Status RunWithUpload(const Arguments& arguments, const std::stop_token& stop, Report& report,
                           absl::FunctionRef<absl::Status(const Client&)> work);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_SERVERS_H_
