#ifndef CLIENT_CLI_COMMANDS_COLLECTED_H_
#define CLIENT_CLI_COMMANDS_COLLECTED_H_

#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/cli/flags/arguments.h"
#include "client/client.h"
#include "client/results/results.h"

namespace h2bem::client {

// What a solve's files and pictures need, for the solutions so far. The first quantity of each is
// the solution itself. One that nothing needs has no quantities.
struct Collected {
  Results surface;
  Results field;
  Results far_field;
  std::vector<Results> refined;  // Each step has a refined mesh of its own.
  size_t steps = 0;
  bool has_waves = false;
  int64_t points_without_value = 0;
  std::string first_conductor;  // The one at 1 volt in a capacitance's first column.
};

// Reads the points and the directions.
absl::StatusOr<Collected> StartCollecting(const Arguments& arguments, bool has_loads);

// What the user has asked for, with a sample of its points and directions.
Answer AnswerOf(const SolveArguments& solve, const Collected& collected);

// Adds one solution's results. A failure adds nothing, so that the step can be collected again.
absl::Status Collect(const Client& client, const SolutionInfo& solution, const Arguments& arguments,
                     const std::stop_token& stop, Collected& collected);

// Adds the sound pressure levels of the steps that lack them.
void AddLevels(Collected& collected);

// The quantity with this name, which must exist.
const Quantity& Named(const Results& results, const std::string& name);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_COLLECTED_H_
