#include <stop_token>

#include "absl/status/statusor.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/servers.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/report.h"
#include "client/client.h"

namespace h2bem::client {

absl::StatusOr<Report> RunDevices(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(const Replicas replicas, ReachServers(arguments, stop));
  const Client& client = replicas.members().front();
  Report report;
  if (!arguments.server.empty()) report.server = client.address();
  CLIENT_ASSIGN_OR_RETURN(report.hardware, client.GetHardware({.stop = stop}));
  return report;
}

}  // namespace h2bem::client
