// The inverses of ToProto, for what comes back from a file or an upload.

#ifndef SERVER_WIRE_DESCRIPTIONS_H_
#define SERVER_WIRE_DESCRIPTIONS_H_

#include "absl/status/statusor.h"
#include "h2bem/v1/job_service.pb.h"
#include "h2bem/v1/operator.pb.h"
#include "h2bem/v1/solution.pb.h"
#include "server/resources/job.h"

namespace h2bem::server {

absl::StatusOr<OperatorDescription> ParseOperator(const v1::Operator& proto);
SolutionDescription ParseSolution(const v1::Solution& proto);
// The result lacks the job's place in the queue and its progress.
absl::StatusOr<JobSnapshot> ParseJob(const v1::Job& proto);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_DESCRIPTIONS_H_
