// Looking at what servers have, and changing it.

#include <algorithm>
#include <chrono>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/servers.h"
#include "client/cli/commands/steps.h"

namespace h2bem::client {
namespace {

Inventory EmptyInventory(const Replicas& replicas) {
  Inventory inventory;
  inventory.has_replicas = replicas.members().size() + replicas.absentees().size() > 1;
  return inventory;
}

absl::StatusOr<ServerReport> Ask(const Client& client, const std::stop_token& stop) {
  const CallOptions call = {.stop = stop, .timeout = std::chrono::seconds(10)};
  CLIENT_ASSIGN_OR_RETURN(const ServerInfo info, client.GetServerInfo(call));
  CLIENT_ASSIGN_OR_RETURN(const ServerStatus status, client.GetServerStatus(call));
  return ServerReport{"", info.version, info.threads, status};
}

// Calls change(client, name) for each name, on each replica that holds it, and lists the results.
template <class Info, class Change>
absl::StatusOr<Inventory> ChangeEach(const Arguments& arguments, const std::stop_token& stop,
                                     Listing<Info> Inventory::* listing, const Change& change) {
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  // All are found first, so that a mistyped name changes nothing.
  std::map<std::string, std::vector<Client>> holders;
  for (const std::string& name : arguments.names) {
    CLIENT_ASSIGN_OR_RETURN(holders[name], FindHolders(replicas, name, stop));
  }
  Inventory inventory = EmptyInventory(replicas);
  std::vector<Held<Info>>& results = (inventory.*listing).emplace();
  for (const auto& [name, clients] : holders) {
    for (const Client& client : clients) {
      CLIENT_ASSIGN_OR_RETURN(Info info, change(client, name));
      results.push_back({client.address(), std::move(info)});
    }
  }
  return inventory;
}

absl::Status Delete(const Client& client, const std::string& name, const CallOptions& call) {
  if (name.starts_with("meshes/")) return client.DeleteMesh(name, call);
  if (name.starts_with("operators/")) return client.DeleteOperator(name, call);
  if (name.starts_with("solutions/")) return client.DeleteSolution(name, call);
  return client.DeleteJob(name, call);
}

}  // namespace

absl::StatusOr<Report> RunDevices(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  const Client& client = replicas.members().front();
  Report report;
  if (!arguments.server.empty()) report.server = client.address();
  CLIENT_ASSIGN_OR_RETURN(report.hardware, client.GetHardware({.stop = stop}));
  return report;
}

absl::StatusOr<Inventory> RunStatus(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  Inventory inventory;
  std::vector<Held<ServerReport>>& servers = inventory.servers.emplace();
  const auto add_failure = [&](const std::string& address, const absl::Status& why) {
    servers.push_back({address, {std::string(why.message()), "", 0, {}}});
  };
  for (const Client& client : replicas.members()) {
    const absl::StatusOr<ServerReport> server = Ask(client, stop);
    if (server.ok()) {
      servers.push_back({client.address(), *server});
    } else if (replicas.members().size() == 1 || stop.stop_requested()) {
      return server.status();
    } else {
      add_failure(client.address(), server.status());
    }
  }
  for (const auto& [address, why] : replicas.absentees()) add_failure(address, why);
  return inventory;
}

absl::StatusOr<Inventory> RunList(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  const auto fill = [&](const char* kind, auto list, auto& listing) -> absl::Status {
    if (!arguments.names.empty() && std::ranges::count(arguments.names, kind) == 0) {
      return absl::OkStatus();
    }
    listing.emplace();
    for (const Client& client : replicas.members()) {
      CLIENT_ASSIGN_OR_RETURN(const auto all, (client.*list)({.stop = stop}));
      for (const auto& info : all) listing->push_back({client.address(), info});
    }
    return absl::OkStatus();
  };
  Inventory inventory = EmptyInventory(replicas);
  CLIENT_RETURN_IF_ERROR(fill("meshes", &Client::ListMeshes, inventory.meshes));
  CLIENT_RETURN_IF_ERROR(fill("operators", &Client::ListOperators, inventory.operators));
  CLIENT_RETURN_IF_ERROR(fill("solutions", &Client::ListSolutions, inventory.solutions));
  CLIENT_RETURN_IF_ERROR(fill("jobs", &Client::ListJobs, inventory.jobs));
  return inventory;
}

absl::StatusOr<Inventory> RunCancel(const Arguments& arguments, const std::stop_token& stop) {
  return ChangeEach(arguments, stop, &Inventory::jobs,
                    [&](const Client& client, const std::string& name) {
                      return client.CancelJob(name, {.stop = stop});
                    });
}

absl::StatusOr<Inventory> RunDelete(const Arguments& arguments, const std::stop_token& stop) {
  return ChangeEach(
      arguments, stop, &Inventory::deleted,
      [&](const Client& client, const std::string& name) -> absl::StatusOr<std::string> {
        CLIENT_RETURN_IF_ERROR(Delete(client, name, {.stop = stop}));
        return name;
      });
}

absl::StatusOr<Inventory> RunPin(const Arguments& arguments, const std::stop_token& stop) {
  return ChangeEach(
      arguments, stop, &Inventory::operators, [&](const Client& client, const std::string& name) {
        return client.PinOperator(name, arguments.command == Command::kPin, {.stop = stop});
      });
}

absl::StatusOr<Report> RunUpload(const Arguments& arguments, const std::stop_token& stop) {
  Report report;
  CLIENT_RETURN_IF_ERROR(RunWithUpload(arguments, stop, report, [&](const Client& client) {
    return PinIfAsked(client, arguments, stop, report);
  }));
  return report;
}

}  // namespace h2bem::client
