#include <gmock/gmock.h>

#include <chrono>
#include <string>

#include "server/testing/service_fixture.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

using ::absl::StatusCode;

class JobServiceTest : public ServiceFixture {
 protected:
  JobServiceTest() { gate.Close(); }

  // Unlike a watch, this does not count as a client.
  v1::Job PollUntilEnded(const std::string& name) const {
    v1::Job job;
    WaitUntil([&] {
      job = ValueOf(CallOn(jobs, &Jobs::GetJob, name));
      return job.has_end_time();
    });
    return job;
  }

  static v1::Job NextOf(grpc::ClientReader<v1::Job>& reader) {
    v1::Job job;
    if (!reader.Read(&job)) ADD_FAILURE() << reader.Finish().error_message();
    return job;
  }
};

TEST_F(JobServiceTest, AWatchShowsTheWayThroughTheQueue) {
  const v1::Job first = ValueOf(StartDetached(SpecOnSphere(1)));
  gate.AwaitArrivals(1);
  const v1::Job second = ValueOf(StartDetached(SpecOnSphere(2)));
  grpc::ClientContext context;
  const auto third = StartAttached(context, SpecOnSphere(3));
  v1::Job job = NextOf(*third);
  EXPECT_EQ(job.state(), v1::Job::STATE_QUEUED);
  EXPECT_EQ(job.queue_position(), 2);

  Require(CallOn(jobs, &Jobs::CancelJob, second.name()));
  EXPECT_EQ(NextOf(*third).queue_position(), 1);

  EXPECT_EQ(ValueOf(CallOn(jobs, &Jobs::CancelJob, first.name())).state(),
            v1::Job::STATE_CANCELLED);
  job = NextOf(*third);
  EXPECT_EQ(job.state(), v1::Job::STATE_RUNNING);
  EXPECT_EQ(job.phase(), v1::Job::PHASE_TREES);

  gate.Open();
  job = ValueOf(ReadToEnd(*third)).back();
  EXPECT_EQ(job.state(), v1::Job::STATE_SUCCEEDED);
  EXPECT_EQ(job.assembled_operator().name(), job.target());
}

TEST_F(JobServiceTest, ADetachedJobOutlivesItsWatchersAndItsMesh) {
  const v1::OperatorSpec spec = SpecOnSphere(2);
  const v1::Job job = ValueOf(StartDetached(spec));
  EXPECT_TRUE(job.detached());
  grpc::ClientContext context;
  const auto joined = StartAttached(context, spec);
  EXPECT_EQ(NextOf(*joined).name(), job.name());
  context.TryCancel();
  EXPECT_THAT(ReadToEnd(*joined), FailsWith(StatusCode::kCancelled, ""));
  Require(CallOn(meshes, &Meshes::DeleteMesh, spec.mesh()));

  gate.Open();
  EXPECT_EQ(AwaitEnd(job.name()).assembled_operator().row_count(), 32);
  EXPECT_EQ(AwaitEnd(job.name()).state(), v1::Job::STATE_SUCCEEDED);
  EXPECT_EQ(gate.arrivals(), 1);
}

TEST_F(JobServiceTest, AnAttachedJobEndsWhenItsCallIsCancelled) {
  grpc::ClientContext context;
  const auto reader = StartAttached(context, SpecOnSphere(1));
  const std::string name = NextOf(*reader).name();
  gate.AwaitArrivals(1);
  context.TryCancel();
  const v1::Job job = PollUntilEnded(name);
  EXPECT_EQ(job.state(), v1::Job::STATE_CANCELLED);
  EXPECT_EQ(job.error().code(), grpc::CANCELLED);
  EXPECT_THAT(CallOn(operators, &Operators::GetOperator, job.target()),
              FailsWith(StatusCode::kNotFound, job.target()));
}

TEST_F(JobServiceTest, AnAttachedJobEndsAtItsDeadline) {
  const v1::OperatorSpec spec = SpecOnSphere(1);
  // A short deadline can pass before a slow server has seen the request.
  v1::Job job;
  for (std::chrono::milliseconds time(50); job.name().empty(); time *= 2) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + time);
    const auto reader = StartAttached(context, spec);
    reader->Read(&job);
    EXPECT_FALSE(ReadToEnd(*reader).ok());
  }
  EXPECT_EQ(PollUntilEnded(job.name()).state(), v1::Job::STATE_CANCELLED);
}

TEST_F(JobServiceTest, CancellingAJobTellsItsClient) {
  grpc::ClientContext context;
  const auto reader = StartAttached(context, SpecOnSphere(1));
  const std::string name = NextOf(*reader).name();
  EXPECT_THAT(CallOn(jobs, &Jobs::DeleteJob, name), FailsWith(StatusCode::kFailedPrecondition, ""));
  Require(CallOn(jobs, &Jobs::CancelJob, name));
  EXPECT_THAT(ReadToEnd(*reader), FailsWith(StatusCode::kCancelled, "a client cancelled the job"));

  EXPECT_EQ(ValueOf(Call(jobs, &Jobs::ListJobs, v1::ListJobsRequest())).jobs(0).name(), name);
  EXPECT_THAT(CallOn(jobs, &Jobs::DeleteJob, name), Succeeds());
  EXPECT_THAT(CallOn(jobs, &Jobs::CancelJob, name), FailsWith(StatusCode::kNotFound, name));
}

TEST_F(JobServiceTest, ShuttingDownEndsARunningJobAndItsWatch) {
  grpc::ClientContext context;
  const auto reader = StartAttached(context, SpecOnSphere(1));
  gate.AwaitArrivals(1);
  server.reset();
  EXPECT_THAT(ReadToEnd(*reader), testing::AnyOf(FailsWith(StatusCode::kUnavailable, ""),
                                                 FailsWith(StatusCode::kCancelled, "")));
}

}  // namespace
}  // namespace h2bem::server
