// What the command tells people of a solve or a capacitance.

#ifndef CLIENT_CLI_REPORT_SOLVE_SUMMARY_H_
#define CLIENT_CLI_REPORT_SOLVE_SUMMARY_H_

#include <string>

#include "client/base/solution.h"
#include "client/cli/report/report.h"

namespace h2bem::client {

// The summary's lines for the report's solutions, of which there must be one at least.
std::string DescribeSolutions(const Report& report);

// One line for one round of a refinement.
std::string DescribeRound(const Round& round);
// One line for one solution of a sweep.
std::string DescribeStep(const SolutionInfo& solution, bool has_frequency);
// The error message for the first solve that has not converged, or "" if all have.
std::string DescribeShortfall(const Report& report);
// The same for the first that has not reached its accuracy, or for an unconfirmed interpolation.
std::string DescribeMissedAccuracy(const Report& report);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_SOLVE_SUMMARY_H_
