#include "engine/base/status_macros.h"
#include "h2bem/v1/job_service.grpc.pb.h"
#include "server/rpc/call.h"
#include "server/rpc/follow_job.h"
#include "server/rpc/services.h"
#include "server/wire/page.h"
#include "server/wire/resources.h"

namespace h2bem::server {
namespace {

class JobService final : public v1::JobService::Service {
 public:
  explicit JobService(State& state) : state_(state) {}

  grpc::Status GetJob(grpc::ServerContext* context, const v1::GetJobRequest* request,
                      v1::Job* response) override {
    return Handle(state_, context, "GetJob", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const JobSnapshot job, jobs_.Get(request->name()));
      *response = ToProto(job);
      return absl::OkStatus();
    });
  }

  grpc::Status ListJobs(grpc::ServerContext* context, const v1::ListJobsRequest* request,
                        v1::ListJobsResponse* response) override {
    return Handle(state_, context, "ListJobs", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const Page page,
                             Page::Parse(request->page_size(), request->page_token(), kJobs));
      response->set_next_page_token(page.Fill(
          jobs_.List(page.after(), page.fetch_count()),
          [](const JobSnapshot& job) { return ToProto(job); }, *response->mutable_jobs()));
      return absl::OkStatus();
    });
  }

  grpc::Status WatchJob(grpc::ServerContext* context, const v1::WatchJobRequest* request,
                        grpc::ServerWriter<v1::Job>* writer) override {
    return HandleStream(state_, context, "WatchJob", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client, jobs_.Watch(request->name()));
      return FollowJob(client, *context, *writer).status();
    });
  }

  grpc::Status CancelJob(grpc::ServerContext* context, const v1::CancelJobRequest* request,
                         v1::Job* response) override {
    return Handle(state_, context, "CancelJob", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client, jobs_.Cancel(request->name()));
      H2BEM_ASSIGN_OR_RETURN(const JobSnapshot job, AwaitEnd(client, *context));
      *response = ToProto(job);
      return absl::OkStatus();
    });
  }

  grpc::Status DeleteJob(grpc::ServerContext* context, const v1::DeleteJobRequest* request,
                         google::protobuf::Empty* /*response*/) override {
    return Handle(state_, context, "DeleteJob", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const JobSnapshot job, jobs_.Get(request->name()));
      if (job.has_ended() && job.sweep != nullptr) {
        for (const std::string& solution : job.sweep->solutions) {
          const absl::Status deleted = state_.DeleteSolution(solution);
          if (!absl::IsNotFound(deleted)) H2BEM_RETURN_IF_ERROR(deleted);
        }
      }
      return jobs_.Delete(request->name());
    });
  }

 private:
  State& state_;
  JobQueue& jobs_ = state_.jobs;
};

}  // namespace

std::unique_ptr<grpc::Service> NewJobService(State& state) {
  return std::make_unique<JobService>(state);
}

}  // namespace h2bem::server
