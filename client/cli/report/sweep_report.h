// What the command tells people and programs of a sweep's job, and of an adaptive sweep.

#ifndef CLIENT_CLI_REPORT_SWEEP_REPORT_H_
#define CLIENT_CLI_REPORT_SWEEP_REPORT_H_

#include <string>

#include "client/base/sweep.h"
#include "client/cli/report/report.h"
#include "nlohmann/json_fwd.hpp"

namespace h2bem::client {

// Such as "3 of 20 steps".
std::string DescribeProgress(const SweepInfo& sweep);
// The summary's lines.
std::string DescribeInterpolation(const InterpolationReport& report, bool has_frequencies);

nlohmann::ordered_json JsonOfSweep(const SweepInfo& sweep);
nlohmann::ordered_json JsonOfInterpolation(const InterpolationReport& report);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_SWEEP_REPORT_H_
