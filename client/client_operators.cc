// Client: operators, and the jobs that make them.

#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/messages/convert.h"
#include "client/messages/jobs.h"
#include "client/rpc/connection.h"
#include "client/rpc/follow_job.h"
#include "h2bem/v1/job_service.grpc.pb.h"
#include "h2bem/v1/operator_service.grpc.pb.h"

namespace h2bem::client {
namespace {

using JobStub = v1::JobService::Stub;
using OperatorStub = v1::OperatorService::Stub;

absl::StatusOr<MemoryEstimate> EstimateAssembly(const Connection& connection,
                                                const OperatorSpec& spec,
                                                v1::EstimateOperatorRequest request,
                                                const CallOptions& call) {
  CLIENT_ASSIGN_OR_RETURN(*request.mutable_spec(), ToMessage(spec));
  return FromAnswer(connection.Call(&OperatorStub::EstimateOperator, request, CallLimits(call)));
}

}  // namespace

absl::StatusOr<OperatorInfo> Client::Assemble(const OperatorSpec& spec, const JobObserver& observer,
                                              const CallOptions& call) const {
  v1::AssembleOperatorRequest request;
  CLIENT_ASSIGN_OR_RETURN(*request.mutable_spec(), ToMessage(spec));
  CLIENT_ASSIGN_OR_RETURN(JobInfo job, FollowJob(*connection_, &OperatorStub::AssembleOperator,
                                                 request, observer, call));
  CLIENT_RETURN_IF_ERROR(job.error);
  if (!job.assembled_operator) return absl::InternalError("the job ended without an operator");
  return *std::move(job.assembled_operator);
}

absl::StatusOr<JobInfo> Client::AssembleDetached(const OperatorSpec& spec,
                                                 const CallOptions& call) const {
  v1::CreateOperatorRequest request;
  CLIENT_ASSIGN_OR_RETURN(*request.mutable_spec(), ToMessage(spec));
  return FromAnswer(connection_->Call(&OperatorStub::CreateOperator, request, CallLimits(call)));
}

absl::StatusOr<MemoryEstimate> Client::EstimateOperator(const OperatorSpec& spec,
                                                        const CallOptions& call) const {
  return EstimateAssembly(*connection_, spec, {}, call);
}

absl::StatusOr<MemoryEstimate> Client::EstimateProduct(const OperatorSpec& spec, int64_t vectors,
                                                       bool are_complex,
                                                       const CallOptions& call) const {
  v1::EstimateOperatorRequest request;
  request.mutable_x_shape()->set_count(vectors);
  request.mutable_x_shape()->set_scalar_type(are_complex ? v1::SCALAR_TYPE_COMPLEX128
                                                         : v1::SCALAR_TYPE_FLOAT64);
  return EstimateAssembly(*connection_, spec, request, call);
}

absl::StatusOr<OperatorInfo> Client::PinOperator(const std::string& name, bool pinned,
                                                 const CallOptions& call) const {
  v1::PinOperatorRequest request;
  request.set_name(name);
  request.set_pinned(pinned);
  return FromAnswer(connection_->Call(&OperatorStub::PinOperator, request, CallLimits(call)));
}

absl::StatusOr<OperatorInfo> Client::GetOperator(const std::string& name,
                                                 const CallOptions& call) const {
  return FromAnswer(connection_->CallByName(&OperatorStub::GetOperator, name, call));
}

absl::StatusOr<OperatorCheck> Client::CheckOperator(const std::string& name,
                                                    const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::CheckOperatorResponse check,
                          connection_->CallByName(&OperatorStub::CheckOperator, name, call));
  return OperatorCheck{check.error(), check.worst_row_error(), check.row_count()};
}

absl::StatusOr<std::vector<OperatorInfo>> Client::ListOperators(const CallOptions& call) const {
  return connection_->List<OperatorInfo>(&OperatorStub::ListOperators,
                                         &v1::ListOperatorsResponse::operators, FromMessage, call);
}

absl::Status Client::DeleteOperator(const std::string& name, const CallOptions& call) const {
  return connection_->Delete(&OperatorStub::DeleteOperator, name, call);
}

absl::StatusOr<JobInfo> Client::WatchJob(const std::string& name, const JobObserver& observer,
                                         const CallOptions& call) const {
  v1::WatchJobRequest request;
  request.set_name(name);
  const CallLimits limits(call);
  absl::StatusOr<JobInfo> job =
      FollowJob(*connection_, &JobStub::WatchJob, request, observer, call);
  if (!job.ok() || !job->solution) return job;
  // A job can outlive its solution, and has succeeded all the same.
  absl::Status status = DownloadCapacitance(*job->solution, limits.remaining());
  if (!status.ok() && !absl::IsNotFound(status)) return status;
  return job;
}

absl::StatusOr<JobInfo> Client::CancelJob(const std::string& name, const CallOptions& call) const {
  return FromAnswer(connection_->CallByName(&JobStub::CancelJob, name, call));
}

absl::StatusOr<JobInfo> Client::GetJob(const std::string& name, const CallOptions& call) const {
  return FromAnswer(connection_->CallByName(&JobStub::GetJob, name, call));
}

absl::StatusOr<std::vector<JobInfo>> Client::ListJobs(const CallOptions& call) const {
  return connection_->List<JobInfo>(&JobStub::ListJobs, &v1::ListJobsResponse::jobs, FromMessage,
                                    call);
}

absl::Status Client::DeleteJob(const std::string& name, const CallOptions& call) const {
  return connection_->Delete(&JobStub::DeleteJob, name, call);
}

}  // namespace h2bem::client
