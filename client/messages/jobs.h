#ifndef CLIENT_MESSAGES_JOBS_H_
#define CLIENT_MESSAGES_JOBS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "client/base/job.h"
#include "client/base/solution.h"
#include "client/messages/convert.h"
#include "google/protobuf/repeated_field.h"
#include "h2bem/v1/job_service.pb.h"
#include "h2bem/v1/solution.pb.h"

namespace h2bem::client {

JobInfo FromMessage(const v1::Job& message);
SolutionInfo FromMessage(const v1::Solution& message);

// Converts a call's answer, or passes on its error.
template <class Message>
auto FromAnswer(const absl::StatusOr<Message>& answer)
    -> absl::StatusOr<decltype(FromMessage(*answer))> {
  if (!answer.ok()) return answer.status();
  return FromMessage(*answer);
}

// Continues a matrix that arrives row by row.
void AppendToRows(const google::protobuf::RepeatedField<double>& entries, size_t columns,
                  std::vector<std::vector<double>>& rows);

}  // namespace h2bem::client

#endif  // CLIENT_MESSAGES_JOBS_H_
