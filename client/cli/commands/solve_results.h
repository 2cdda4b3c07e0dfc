#ifndef CLIENT_CLI_COMMANDS_SOLVE_RESULTS_H_
#define CLIENT_CLI_COMMANDS_SOLVE_RESULTS_H_

#include <algorithm>
#include <set>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/cli/commands/collected.h"
#include "client/cli/commands/solve_files.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/report/report.h"
#include "client/client.h"

namespace h2bem::client {

// Takes each solution as it arrives, and writes the files that the user asked for.
class SolveResults {
 public:
  // Reads the points and opens the files. `arguments` and `stop` must outlive the result.
  static absl::StatusOr<SolveResults> Start(const Arguments& arguments, const std::stop_token& stop,
                                            bool has_loads);

  // The number of field points or of far-field directions, whichever is larger.
  int64_t most_places() const {
    return std::max(std::ssize(points()), std::ssize(collected_.far_field.places.vertices));
  }
  const std::vector<Point>& points() const { return collected_.field.places.vertices; }
  Answer answer() const { return AnswerOf(arguments_.solve, collected_); }

  // Collects one step's results. After a failure, it may be called again for that step.
  absl::Status Take(const Client& client, const SolutionInfo& solution, Report& report);
  // An adaptive sweep needs this after its last step.
  absl::Status Interpolate(const Interpolation& interpolation, Report& report);
  absl::Status Write(Report& report);
  // Writes the steps that a sweep has finished before its failure, and returns that.
  absl::Status WriteDespite(const absl::Status& failure, Report& report);

 private:
  SolveResults(const Arguments& arguments, const std::stop_token& stop, Collected collected,
               SolveFiles files)
      : arguments_(arguments),
        stop_(stop),
        collected_(std::move(collected)),
        files_(std::move(files)) {}

  void WarnOnce(const std::string& warning);

  const Arguments& arguments_;
  const std::stop_token& stop_;
  Collected collected_;
  SolveFiles files_;
  std::set<std::string> warned_;
  std::set<std::string> servers_;
};

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_SOLVE_RESULTS_H_
