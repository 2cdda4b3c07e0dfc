#ifndef CLIENT_CLI_COMMANDS_PICTURES_H_
#define CLIENT_CLI_COMMANDS_PICTURES_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/cli/commands/collected.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

// The content of the file that one --plot asks for.
absl::StatusOr<std::string> DrawPicture(const PlotFlag& plot, const SolveArguments& arguments,
                                        const Collected& collected);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_PICTURES_H_
