// The calls to a server that commands share. Their errors name the user's flag, and they print
// warnings and progress on standard error.

#ifndef CLIENT_CLI_COMMANDS_STEPS_H_
#define CLIENT_CLI_COMMANDS_STEPS_H_

#include <stop_token>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/cli/commands/servers.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/report.h"
#include "client/client.h"

namespace h2bem::client {

// Warns of each GPU that a private server cannot use, since nobody reads that server's log.
absl::Status PrintUnusableGpus(const Client& client, const Arguments& arguments,
                               const std::stop_token& stop);

// InTermsOfFlags for an error of that spec, whose wavenumber may have come from --frequency.
absl::Status InTermsOfOperatorFlags(const absl::Status& status, const Arguments& arguments);

OperatorSpec SpecFor(const ServedMesh& mesh, const Arguments& arguments);

// Gives the report the job, its operator, and the check if --check is given.
absl::Status AssembleWithProgress(const ServedMesh& mesh, const Arguments& arguments,
                                  const std::stop_token& stop, Report& report);

// Pins the report's operator, if --pin is given.
absl::Status PinIfAsked(const Client& client, const Arguments& arguments,
                        const std::stop_token& stop, Report& report);

void PrintWarnings(const OperatorInfo& info);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_STEPS_H_
