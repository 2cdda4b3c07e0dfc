// The flags of solve and capacitance.

#ifndef CLIENT_CLI_FLAGS_SOLVE_OPTIONS_H_
#define CLIENT_CLI_FLAGS_SOLVE_OPTIONS_H_

#include "CLI/App.hpp"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

// What --smooth stands for without a value.
inline constexpr const char* kBareSmooth = "--smooth=30";

void AddSolveOptions(CLI::App& app, Arguments& arguments);
void AddFetchOptions(CLI::App& app, Arguments& arguments);
void AddCapacitanceOptions(CLI::App& app, Arguments& arguments);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SOLVE_OPTIONS_H_
