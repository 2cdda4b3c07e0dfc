#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "h2bem/v1/problem_service.grpc.pb.h"
#include "server/base/errors.h"
#include "server/rpc/bulky_request.h"
#include "server/rpc/call.h"
#include "server/rpc/follow_job.h"
#include "server/rpc/services.h"
#include "server/rpc/solution_data.h"
#include "server/rpc/solve_jobs.h"
#include "server/rpc/sweep_job.h"
#include "server/wire/page.h"
#include "server/wire/solution.h"

namespace h2bem::server {
namespace {

using SolutionHandle = Store<StoredSolution>::Handle;

using SolveStream = grpc::ServerSplitStreamer<v1::SolveRequest, v1::SolveResponse>;
using SweepStream = grpc::ServerSplitStreamer<v1::SolveRequest, v1::Job>;

// Sends jobs as the steps of a sweep.
struct StepWriter {
  bool Write(const v1::Job& job) {
    *response.mutable_job() = job;
    const bool is_sent = stream.Write(response);
    response.clear_solution_names();
    return is_sent;
  }

  SolveStream& stream;
  v1::SolveResponse response;
};

// Returns the job's error. If the client leaves before it has heard of an attached job's solution,
// that goes too.
template <class Writer>
absl::Status Deliver(State& state, JobQueue::Client client, const grpc::ServerContext& context,
                     Writer& writer) {
  const absl::StatusOr<JobSnapshot> ended = FollowJob(client, context, writer);
  if (ended.ok()) return ended->error;
  const JobSnapshot job = client.Read();
  // Leave the job first. The queue deletes a solution that is stored after this.
  {
    const JobQueue::Client leaving = std::move(client);
  }
  if (!job.detached) state.solutions.Delete("", job.target).IgnoreError();
  return ended.status();
}

// An attached sweep queues one job at a time, so that other clients get their turns.
absl::Status RunSweep(State& state, const v1::SolveRequest& request,
                      const grpc::ServerContext& context, SolveStream& stream) {
  if (request.has_adaptive()) return InvalidField("adaptive", "given", "only SolveSweep takes it");
  H2BEM_ASSIGN_OR_RETURN(PlannedSweep sweep, PlanSolves(state, request));
  std::vector<PlannedJob>& jobs = sweep.jobs;
  const bool detached = request.detached();
  if (detached) H2BEM_RETURN_IF_ERROR(state.jobs.CheckRoom(std::ssize(jobs)));
  H2BEM_RETURN_IF_ERROR(Screen(state, context, jobs[sweep.largest]));
  StepWriter writer = {stream, {}};
  for (const PlannedJob& job : jobs) writer.response.add_solution_names(job.plan.target);
  std::deque<JobQueue::Client> clients;
  int submitted = 0;
  for (int index = 0; index < std::ssize(jobs); ++index, clients.pop_front()) {
    for (; submitted < std::ssize(jobs) && (detached || clients.empty()); ++submitted) {
      PlannedJob job = std::move(jobs[submitted]);
      if (detached && state.directory != nullptr) job.SetRequest(StepOf(request, submitted));
      H2BEM_ASSIGN_OR_RETURN(JobQueue::Client client,
                             state.jobs.Submit(std::move(job.plan), detached));
      clients.push_back(std::move(client));
    }
    writer.response.set_index(index);
    H2BEM_RETURN_IF_ERROR(Deliver(state, std::move(clients.front()), context, writer));
  }
  return absl::OkStatus();
}

absl::Status RunSweepJob(State& state, const v1::SolveRequest& request,
                         const grpc::ServerContext& context, SweepStream& stream) {
  H2BEM_ASSIGN_OR_RETURN(PlannedJob job, PlanSweepJob(state, request));
  H2BEM_RETURN_IF_ERROR(Screen(state, context, job));
  if (request.detached() && state.directory != nullptr) job.SetRequest(request);
  H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client,
                         state.jobs.Submit(std::move(job.plan), request.detached()));
  H2BEM_ASSIGN_OR_RETURN(const JobSnapshot ended, FollowJob(client, context, stream));
  return ended.error;
}

absl::Status EstimateWholeJob(State& state, const grpc::ServerContext& context,
                              const PlannedJob& job, int64_t points, v1::MemoryEstimate& estimate) {
  H2BEM_RETURN_IF_ERROR(Estimate(state, context, job, estimate));
  // The operators that have names are idle after the solve, and stay only as far as there is room.
  const int64_t idle = job.need->estimate.value().operators.empty() ? 0 : estimate.operator_bytes();
  const auto include = [&](int64_t needed) {
    const int64_t taken = std::min(needed + idle, estimate.capacity_bytes());
    estimate.set_peak_bytes(std::max({estimate.peak_bytes(), needed, taken}));
  };
  if (points > 0) include(std::llround(job.results_bytes(points)));
  if (estimate.peak_bytes() > estimate.capacity_bytes()) return absl::OkStatus();
  return WhileWanted(state, context, [&](Progress& progress) {
    // A finer solve that cannot be made is left out, and the job still succeeds.
    const int64_t finer = job.finer_bytes(progress).value_or(0);
    ReturnFreedMemory();
    if (finer <= estimate.capacity_bytes()) include(finer);
    const int64_t spare = job.spare_bytes ? job.spare_bytes(progress).value_or(0) : 0;
    estimate.set_peak_bytes(std::min(estimate.peak_bytes() + spare, estimate.capacity_bytes()));
    return progress.status();
  });
}

using Generated = v1::ProblemService;
using WithBulkyRequests =
    Generated::WithSplitStreamingMethod_Solve<Generated::WithStreamedUnaryMethod_EstimateSolve<
        Generated::WithSplitStreamingMethod_EvaluateField<
            Generated::WithSplitStreamingMethod_EvaluateFarField<
                Generated::WithSplitStreamingMethod_SolveSweep<Generated::Service>>>>>;

class ProblemService final : public WithBulkyRequests {
 public:
  explicit ProblemService(State& state) : state_(state) {}

  grpc::Status StreamedSolve(grpc::ServerContext* context, SolveStream* stream) override {
    return HandleStream(state_, context, "Solve", [&] {
      return WithRequest<v1::SolveRequest>(
          state_, *context, *stream, Bulk::kRare,
          [&](const auto& request) { return RunSweep(state_, request, *context, *stream); });
    });
  }

  grpc::Status StreamedSolveSweep(grpc::ServerContext* context, SweepStream* stream) override {
    return HandleStream(state_, context, "SolveSweep", [&] {
      return WithRequest<v1::SolveRequest>(
          state_, *context, *stream, Bulk::kRare,
          [&](const auto& request) { return RunSweepJob(state_, request, *context, *stream); });
    });
  }

  grpc::Status StreamedEstimateSolve(
      grpc::ServerContext* context,
      grpc::ServerUnaryStreamer<v1::SolveRequest, v1::MemoryEstimate>* stream) override {
    const auto estimate = [&](const auto& request, v1::MemoryEstimate& response) -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const PlannedJob job, PlanSweepJob(state_, request));
      return EstimateWholeJob(state_, *context, job, request.field_points(), response);
    };
    return Handle(state_, context, "EstimateSolve",
                  [&] { return Answer(state_, *context, *stream, estimate); });
  }

  grpc::Status EstimateCapacitance(grpc::ServerContext* context,
                                   const v1::ComputeCapacitanceRequest* request,
                                   v1::MemoryEstimate* response) override {
    return Handle(state_, context, "EstimateCapacitance", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const PlannedJob job, PlanCapacitance(state_, *request));
      return EstimateWholeJob(state_, *context, job, request->field_points(), *response);
    });
  }

  grpc::Status ComputeCapacitance(grpc::ServerContext* context,
                                  const v1::ComputeCapacitanceRequest* request,
                                  grpc::ServerWriter<v1::Job>* writer) override {
    return HandleStream(state_, context, "ComputeCapacitance", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(PlannedJob job, PlanCapacitance(state_, *request));
      H2BEM_RETURN_IF_ERROR(Screen(state_, *context, job));
      H2BEM_ASSIGN_OR_RETURN(JobQueue::Client client,
                             state_.jobs.Submit(std::move(job.plan), request->detached()));
      return Deliver(state_, std::move(client), *context, *writer);
    });
  }

  grpc::Status GetSolution(grpc::ServerContext* context, const v1::GetSolutionRequest* request,
                           v1::Solution* response) override {
    return Handle(state_, context, "GetSolution", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const SolutionHandle stored,
                             state_.solutions.Get("name", request->name()));
      *response = ToProto(stored->description);
      return absl::OkStatus();
    });
  }

  grpc::Status ListSolutions(grpc::ServerContext* context, const v1::ListSolutionsRequest* request,
                             v1::ListSolutionsResponse* response) override {
    return Handle(state_, context, "ListSolutions", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const Page page,
                             Page::Parse(request->page_size(), request->page_token(), kSolutions));
      response->set_next_page_token(page.Fill(
          state_.solutions.List(page.after(), page.fetch_count()),
          [](const SolutionHandle& stored) { return ToProto(stored->description); },
          *response->mutable_solutions()));
      return absl::OkStatus();
    });
  }

  grpc::Status DeleteSolution(grpc::ServerContext* context,
                              const v1::DeleteSolutionRequest* request,
                              google::protobuf::Empty* /*response*/) override {
    return Handle(state_, context, "DeleteSolution",
                  [&] { return state_.DeleteSolution(request->name()); });
  }

  grpc::Status DownloadSolution(grpc::ServerContext* context,
                                const v1::DownloadSolutionRequest* request,
                                grpc::ServerWriter<v1::DownloadSolutionResponse>* writer) override {
    return HandleStream(state_, context, "DownloadSolution",
                        [&] { return ServeArray(state_, *request, *writer); });
  }

  grpc::Status DownloadCapacitance(
      grpc::ServerContext* context, const v1::DownloadCapacitanceRequest* request,
      grpc::ServerWriter<v1::DownloadCapacitanceResponse>* writer) override {
    return HandleStream(state_, context, "DownloadCapacitance",
                        [&] { return ServeCapacitance(state_, *request, *writer); });
  }

  grpc::Status DownloadRefinedMesh(
      grpc::ServerContext* context, const v1::DownloadRefinedMeshRequest* request,
      grpc::ServerWriter<v1::DownloadRefinedMeshResponse>* writer) override {
    return HandleStream(state_, context, "DownloadRefinedMesh",
                        [&] { return ServeRefinedMesh(state_, *request, *writer); });
  }

  grpc::Status StreamedEvaluateField(grpc::ServerContext* context, FieldStream* stream) override {
    return HandleStream(state_, context, "EvaluateField",
                        [&] { return ServeField(state_, *context, *stream); });
  }

  grpc::Status StreamedEvaluateFarField(grpc::ServerContext* context,
                                        FarFieldStream* stream) override {
    return HandleStream(state_, context, "EvaluateFarField",
                        [&] { return ServeFarField(state_, *context, *stream); });
  }

 private:
  State& state_;
};

}  // namespace

std::unique_ptr<grpc::Service> NewProblemService(State& state) {
  return std::make_unique<ProblemService>(state);
}

}  // namespace h2bem::server
