// Media and mirrors, which both kinds of problem have.

#ifndef SERVER_WIRE_SURROUNDINGS_H_
#define SERVER_WIRE_SURROUNDINGS_H_

#include "absl/status/statusor.h"
#include "engine/problems/problem.h"
#include "h2bem/v1/problem.pb.h"

namespace h2bem::server {

absl::StatusOr<Surroundings> ParseSurroundings(const v1::Problem& proto);
absl::StatusOr<Surroundings> ParseSurroundings(const v1::CapacitanceProblem& proto);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_SURROUNDINGS_H_
