// The commands. Each checks its inputs and outputs before the long work starts, and ends with
// CANCELLED once `stop` is requested.

#ifndef CLIENT_CLI_COMMANDS_COMMANDS_H_
#define CLIENT_CLI_COMMANDS_COMMANDS_H_

#include <stop_token>

#include "absl/status/statusor.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/inventory.h"
#include "client/cli/report/report.h"

namespace h2bem::client {

absl::StatusOr<Report> RunMesh(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunAssemble(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunApply(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunSolve(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunCapacitance(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunDevices(const Arguments& arguments, const std::stop_token& stop);

absl::StatusOr<Report> RunWatch(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunFetch(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Report> RunUpload(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Inventory> RunStatus(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Inventory> RunList(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Inventory> RunCancel(const Arguments& arguments, const std::stop_token& stop);
absl::StatusOr<Inventory> RunDelete(const Arguments& arguments, const std::stop_token& stop);
// Runs both pin and unpin.
absl::StatusOr<Inventory> RunPin(const Arguments& arguments, const std::stop_token& stop);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_COMMANDS_H_
