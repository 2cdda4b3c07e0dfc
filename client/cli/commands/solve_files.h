#ifndef CLIENT_CLI_COMMANDS_SOLVE_FILES_H_
#define CLIENT_CLI_COMMANDS_SOLVE_FILES_H_

#include <chrono>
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

// The files of a solve or a capacitance. They are opened before the work, and committed after it. A
// sweep's also follow its steps.
class SolveFiles {
 public:
  // `arguments` must outlive the result.
  static absl::StatusOr<SolveFiles> Create(const Arguments& arguments);

  // Brings the files up to a sweep's latest step, but for pictures. An .npy or .csv file grows in
  // place. A .vtu file must be written anew, and skips steps if that would take a tenth of the
  // time.
  absl::Status Update(const Collected& collected, const Report& report);

  // `report` has the solutions, and gets the paths.
  absl::Status Write(const Collected& collected, const std::stop_token& stop, Report& report);

 private:
  using Clock = std::chrono::steady_clock;
  using Fill = std::function<absl::Status(const Collected&, const Report&, OutputFile&)>;

  struct Entry {
    std::string flag;
    std::string path;
    std::optional<OutputFile> file;  // It is empty while it waits to be opened again.
    Fill fill;
    // What a file of numbers holds. A null quantity is the first.
    Results Collected::* results = nullptr;
    const char* quantity = nullptr;
    std::optional<size_t> step = std::nullopt;  // That of a refined mesh.
    std::string layout = "";  // NOLINT(readability-redundant-string-init): so callers may omit it.
    Clock::time_point next_update = {};  // NOLINT(readability-redundant-member-init): likewise.
  };

  static absl::Status Rewrite(const Collected& collected, const Report& report, Entry& entry);
  static absl::Status Grow(const Collected& collected, const Report& report, Entry& entry);

  absl::Status Add(const char* flag, const std::string& path, const Arguments& arguments,
                   Fill fill);
  absl::Status AddResults(const char* flag, const std::string& path, const Arguments& arguments,
                          Results Collected::* results, const char* quantity);
  absl::Status AddRefinedMeshes(const Arguments& arguments);

  std::vector<Entry> entries_;
};

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_SOLVE_FILES_H_
