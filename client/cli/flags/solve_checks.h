// Which flags of solve, capacitance and fetch go together.

#ifndef CLIENT_CLI_FLAGS_SOLVE_CHECKS_H_
#define CLIENT_CLI_FLAGS_SOLVE_CHECKS_H_

#include "absl/status/status.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

// Refuses flags that contradict each other, or that could have no effect.
absl::Status CheckSolveFlags(const Arguments& arguments);
// Adds a warning for each flag that is accepted and has no effect.
void NoteIdleFlags(Arguments& arguments);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SOLVE_CHECKS_H_
