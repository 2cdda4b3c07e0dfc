// From the solved steps of an adaptive sweep to the rows of its files.

#ifndef CLIENT_CLI_COMMANDS_INTERPOLATED_H_
#define CLIENT_CLI_COMMANDS_INTERPOLATED_H_

#include "absl/status/status.h"
#include "client/base/problem.h"
#include "client/base/sweep.h"
#include "client/cli/commands/collected.h"

namespace h2bem::client {

// INVALID_ARGUMENT unless the steps of `wanted` lie within those of `sweep`, and are of their kind.
absl::Status CheckWithinSweep(const ProblemSpec& wanted, const SweepInfo& sweep);

// Adds the steps of `wanted` to the solved ones, and puts all in rising order. It warns of a
// quantity that the interpolation does not fit. The levels are left to AddLevels.
absl::Status Interpolate(const Interpolation& interpolation, const ProblemSpec& wanted,
                         Collected& collected);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_COMMANDS_INTERPOLATED_H_
