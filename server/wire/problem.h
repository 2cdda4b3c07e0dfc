// From requests to the engine's problems. Only the form is checked here, and the engine checks the
// values.

#ifndef SERVER_WIRE_PROBLEM_H_
#define SERVER_WIRE_PROBLEM_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/problems/problem.h"
#include "h2bem/v1/problem_service.pb.h"

namespace h2bem::server {

absl::StatusOr<Problem> ParseProblem(const v1::Problem& proto);
absl::StatusOr<CapacitanceProblem> ParseCapacitanceProblem(const v1::CapacitanceProblem& proto);
SolverOptions ParseSolverOptions(const v1::SolverOptions& proto);

// At least one of each.
struct Sweep {
  std::vector<Scalar> wavenumbers;
  std::vector<double> frequencies;
};
absl::StatusOr<Sweep> ParseSweep(const v1::SolveRequest& request, double sound_speed);

absl::StatusOr<std::vector<Vec3>> ParsePoints(absl::string_view field, absl::string_view bytes);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_PROBLEM_H_
