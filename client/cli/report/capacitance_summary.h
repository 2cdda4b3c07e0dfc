#ifndef CLIENT_CLI_REPORT_CAPACITANCE_SUMMARY_H_
#define CLIENT_CLI_REPORT_CAPACITANCE_SUMMARY_H_

#include <string>

#include "client/base/solution.h"

namespace h2bem::client {

// The lines for the matrices, and for the branches between the conductors and to ground. They stay
// few however many conductors there are. Empty unless the solution is that of a capacitance.
std::string DescribeCapacitance(const SolutionInfo& solution);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_CAPACITANCE_SUMMARY_H_
