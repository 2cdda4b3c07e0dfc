// What a request says of the estimate of its error.

#ifndef SERVER_WIRE_ANSWER_H_
#define SERVER_WIRE_ANSWER_H_

#include <vector>

#include "absl/status/statusor.h"
#include "engine/adapt/question.h"
#include "h2bem/v1/problem_service.pb.h"

namespace h2bem::server {

// INVALID_ARGUMENT names the field.
absl::StatusOr<AnswerSpec> ParseAnswer(const v1::Answer& proto, const Boundary& boundary);

// Whether each step of the sweep gets an estimate.
std::vector<bool> EstimatedSteps(const v1::SolveRequest& request);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_ANSWER_H_
