#ifndef CLIENT_CLI_COMMANDS_SOLVE_FILES_H_
#define CLIENT_CLI_COMMANDS_SOLVE_FILES_H_

#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/cli/commands/collected.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/report.h"
#include "client/io/output_file.h"

namespace h2bem::client {

// The files of a solve or a capacitance. They are opened before the work, and committed after it.
class SolveFiles {
 public:
  // `arguments` must outlive the result.
  static absl::StatusOr<SolveFiles> Create(const Arguments& arguments);

  // `report` has the solutions, and gets the paths.
  absl::Status Write(const Collected& collected, const std::stop_token& stop, Report& report);

 private:
  using Fill = std::function<absl::Status(const Collected&, const Report&, OutputFile&)>;

  struct Entry {
    std::string flag;
    std::string path;
    std::optional<OutputFile> file;  // It is empty while it waits to be opened again.
    Fill fill;
  };

  absl::Status Add(const char* flag, const std::string& path, const Arguments& arguments,
                   Fill fill);
  absl::Status AddRefinedMeshes(const Arguments& arguments);

  std::vector<Entry> entries_;
};

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_SOLVE_FILES_H_
