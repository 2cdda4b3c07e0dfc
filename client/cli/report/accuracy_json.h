// The keys for the estimated error and the refinement, which reports and listings share.

#ifndef CLIENT_CLI_REPORT_ACCURACY_JSON_H_
#define CLIENT_CLI_REPORT_ACCURACY_JSON_H_

#include <vector>

#include "client/base/solution.h"
#include "nlohmann/json.hpp"

namespace h2bem::client {

nlohmann::ordered_json JsonOfRounds(const std::vector<Round>& rounds);

// Adds the estimated error and the accuracy, each only if there is one.
void AddAccuracy(const SolveSummary& summary, nlohmann::ordered_json& json);

// Adds the rounds and the triangles of the last mesh, if an accuracy was asked for.
void AddRefinement(const SolutionInfo& solution, nlohmann::ordered_json& json);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_ACCURACY_JSON_H_
