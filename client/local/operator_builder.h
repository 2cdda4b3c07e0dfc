#ifndef CLIENT_LOCAL_OPERATOR_BUILDER_H_
#define CLIENT_LOCAL_OPERATOR_BUILDER_H_

#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/operator.h"
#include "client/local/h2_matrix.h"
#include "client/local/local_operator.h"
#include "client/local/stream_tally.h"
#include "h2bem/v1/blocks.pb.h"

namespace h2bem::client {

// Rebuilds an operator from the messages of a block stream, and trusts none of them: memory grows
// with the data that arrive, not with the sizes that they claim.
//
// Inconsistent content is DATA_LOSS, and content from a newer release UNIMPLEMENTED. After an error
// the builder is of no further use. Not thread-safe.
class OperatorBuilder {
 public:
  // `origin`, a path or an operator's name, begins every error message.
  explicit OperatorBuilder(std::string origin) : origin_(std::move(origin)) {}

  absl::Status Add(const v1::StreamBlocksResponse& message);

  absl::StatusOr<LocalOperator> Finish() &&;

 private:
  absl::Status Store(const v1::StreamBlocksResponse& message);
  absl::StatusOr<MatrixSide*> FindSide(v1::Side side);
  absl::Status Blame(const absl::Status& status) const;

  std::string origin_;
  StreamTally tally_;
  OperatorInfo info_;
  H2Matrix matrix_;
};

}  // namespace h2bem::client

#endif  // CLIENT_LOCAL_OPERATOR_BUILDER_H_
