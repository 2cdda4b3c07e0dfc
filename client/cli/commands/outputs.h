// Opening and naming the files that commands write. Errors name the user's flag.

#ifndef CLIENT_CLI_COMMANDS_OUTPUTS_H_
#define CLIENT_CLI_COMMANDS_OUTPUTS_H_

#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/report.h"
#include "client/io/output_file.h"

namespace h2bem::client {

// Whether two paths name the same file, which need not exist yet.
bool IsSamePath(const std::string& a, const std::string& b);

// Opens a flag's file, or nothing if `path` is empty. Refuses to overwrite the command's mesh,
// saved operator, points or data.
absl::StatusOr<std::optional<OutputFile>> CreateOutput(const char* flag, const std::string& path,
                                                       const Arguments& arguments);

// Gives the file its name and adds that to the report, unless the user has interrupted.
absl::Status CommitOutput(std::optional<OutputFile>& file, const std::stop_token& stop,
                          Report& report);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_OUTPUTS_H_
