#include "client/cli/report/accuracy_json.h"

#include <algorithm>

namespace h2bem::client {
namespace {

// The triangles on which the solution was found, or null if nothing in it counts them.
nlohmann::ordered_json SolvedTriangles(const SolutionInfo& solution) {
  if (solution.refined_mesh) return solution.refined_mesh->triangles;
  if (solution.error_shares) return solution.error_shares->length;
  const auto array = std::ranges::find(solution.arrays, Space::kP0, &SurfaceArrayInfo::space);
  if (array == solution.arrays.end()) return nullptr;
  return array->length;
}

}  // namespace

nlohmann::ordered_json JsonOfRounds(const std::vector<Round>& rounds) {
  auto json = nlohmann::ordered_json::array();
  for (const Round& round : rounds) {
    json.push_back({{"triangles", round.triangles},
                    {"unknowns", round.unknowns},
                    {"answer", round.answer},
                    {"estimated_error", round.estimated_error},
                    {"seconds", round.seconds}});
  }
  return json;
}

void AddAccuracy(const SolveSummary& summary, nlohmann::ordered_json& json) {
  if (summary.estimated_error) json["estimated_error"] = *summary.estimated_error;
  if (!summary.accuracy) return;
  json["accuracy"] = *summary.accuracy;
  json["accuracy_reached"] = !summary.accuracy_missed;
}

void AddRefinement(const SolutionInfo& solution, nlohmann::ordered_json& json) {
  if (!solution.summary.accuracy) return;
  json["rounds"] = JsonOfRounds(solution.summary.rounds);
  json["refined_triangles"] = SolvedTriangles(solution);
}

}  // namespace h2bem::client
