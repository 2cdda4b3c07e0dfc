// The flags that reach a running server, and the commands that manage one.

#ifndef CLIENT_CLI_FLAGS_SERVER_OPTIONS_H_
#define CLIENT_CLI_FLAGS_SERVER_OPTIONS_H_

#include "CLI/App.hpp"
#include "absl/status/status.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

// Adds the flags that reach a server, and --json, which every command has too.
void AddServerOptions(CLI::App& app, Arguments& arguments);
void AddManagementCommands(CLI::App& app, Arguments& arguments);

// Call it after parsing. It takes from the environment what no flag has set, and checks the whole.
absl::Status CompleteServerFlags(const CLI::App& app, Arguments& arguments);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SERVER_OPTIONS_H_
