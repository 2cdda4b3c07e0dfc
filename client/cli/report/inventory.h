// What servers are doing and holding, for people and for programs.

#ifndef CLIENT_CLI_REPORT_INVENTORY_H_
#define CLIENT_CLI_REPORT_INVENTORY_H_

#include <optional>
#include <string>
#include <vector>

#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/server_status.h"
#include "client/base/solution.h"

namespace h2bem::client {

template <class Info>
struct Held {
  std::string server;  // Its address.
  Info info;
};

// A list of resources, which is unset if the command does not deal with their kind.
template <class Info>
using Listing = std::optional<std::vector<Held<Info>>>;

struct ServerReport {
  std::string error;  // Why the server could not be asked. The other fields are then empty.
  std::string version;
  int threads = 0;
  ServerStatus status;
};

struct Inventory {
  bool has_replicas = false;  // The summary then says which replica holds each resource.
  Listing<ServerReport> servers;
  Listing<MeshInfo> meshes;
  Listing<OperatorInfo> operators;
  Listing<SolutionInfo> solutions;
  Listing<JobInfo> jobs;
  Listing<std::string> deleted;
};

// Both end with a newline.
std::string FormatSummary(const Inventory& inventory);
std::string FormatJson(const Inventory& inventory);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_INVENTORY_H_
