#ifndef CLIENT_CLI_FLAGS_OPERATOR_SUM_H_
#define CLIENT_CLI_FLAGS_OPERATOR_SUM_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/operator.h"

namespace h2bem::client {

// Reads single-layer, or 0.5*mass + double-layer - 3i*single-layer. A weight with a real and an
// imaginary part stands in parentheses.
absl::StatusOr<std::vector<OperatorTerm>> ParseOperatorSum(const std::string& text);

// Gives `spec` the sum of the terms, or the plain kind if there is one term of weight 1.
void SetOperator(std::vector<OperatorTerm> terms, OperatorSpec& spec);

// A text that ParseOperatorSum reads.
std::string FormatOperator(const OperatorSpec& spec);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_OPERATOR_SUM_H_
