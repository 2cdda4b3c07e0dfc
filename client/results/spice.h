#ifndef CLIENT_RESULTS_SPICE_H_
#define CLIENT_RESULTS_SPICE_H_

#include "absl/status/status.h"
#include "client/base/solution.h"
#include "client/io/output_file.h"

namespace h2bem::client {

// Writes a capacitance solution as a subcircuit that is named after the file. Its ports are the
// conductors in their order, and then ground.
absl::Status WriteSpice(const SolutionInfo& solution, OutputFile& file);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_SPICE_H_
