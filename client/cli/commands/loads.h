#ifndef CLIENT_CLI_COMMANDS_LOADS_H_
#define CLIENT_CLI_COMMANDS_LOADS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "client/base/problem.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

struct Loads {
  std::vector<Load> loads;
  bool has_axis = false;  // Whether results get a load axis: several loads, or an (n, 1) array.
};

// Reads the arrays, and combines the flags into loads. A group's data, and the incident waves, are
// given either once for each load or once for all.
absl::StatusOr<Loads> MakeLoads(const SolveArguments& arguments);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_LOADS_H_
