#ifndef CLIENT_CLI_COMMANDS_LOADS_H_
#define CLIENT_CLI_COMMANDS_LOADS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/problem.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

struct Loads {
  std::vector<Load> loads;
  bool has_axis = false;  // Whether results get a load axis: several loads, or an (n, 1) array.
  std::vector<std::string> data_flags;  // The flag behind each of a load's data.
};

// Reads the arrays, and combines the flags into loads. A group's data, and the incident waves, are
// given either once for each load or once for all.
absl::StatusOr<Loads> MakeLoads(const SolveArguments& arguments);

// Reads the tables of --impedance, and keeps the order of the flags.
absl::StatusOr<std::vector<Impedance>> MakeImpedances(const SolveArguments& arguments);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_LOADS_H_
