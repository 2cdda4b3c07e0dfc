// The flags of solve and capacitance.

#ifndef CLIENT_CLI_FLAGS_SOLVE_OPTIONS_H_
#define CLIENT_CLI_FLAGS_SOLVE_OPTIONS_H_

#include "CLI/App.hpp"
#include "absl/status/status.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

void AddSolveOptions(CLI::App& app, Arguments& arguments);
void AddFetchOptions(CLI::App& app, Arguments& arguments);
void AddCapacitanceOptions(CLI::App& app, Arguments& arguments);

// Refuses flags that contradict each other, or that could have no effect.
absl::Status CheckSolveFlags(const Arguments& arguments);
// Adds a warning for each flag that is accepted and has no effect.
void NoteIdleFlags(Arguments& arguments);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SOLVE_OPTIONS_H_
