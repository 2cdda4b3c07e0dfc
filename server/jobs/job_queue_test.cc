#include "server/jobs/job_queue.h"

#include <gmock/gmock.h>

#include <atomic>
#include <memory>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>

#include "engine/base/status_macros.h"
#include "server/testing/gate.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

using ::absl::StatusCode;
using ::testing::ElementsAre;
using ::testing::Field;

JobSnapshot AwaitEnd(const JobQueue::Client& client) {
  JobSnapshot job = client.Read();
  while (!job.has_ended()) job = client.AwaitChange(job, absl::Hours(1));
  return job;
}

class JobQueueTest : public testing::Test {
 public:
  // Work that is a quarter through its bases when it reaches the gate.
  JobPlan GatedWork(const std::string& id) {
    return {"operators/" + id, [this, id](Progress& progress) -> absl::StatusOr<StoredOperator> {
              progress.Begin(Phase::kBases, 4);
              progress.Advance(Phase::kBases, 1);
              H2BEM_RETURN_IF_ERROR(gate.Pass(progress));
              StoredOperator made;
              made.description.name = "operators/" + id;
              return made;
            }};
  }

  JobQueue::Client Submit(const std::string& id, bool detached = false) {
    return ValueOf(queue.Submit(GatedWork(id), detached));
  }

  Gate gate;
  OperatorStore operators;
  Store<StoredSolution> solutions{kSolutions};
  JobQueue queue{operators, solutions, {.max_queued = 3, .max_finished = 3}};
};

TEST_F(JobQueueTest, RunsOneAtATimeInOrder) {
  const JobQueue::Client first = Submit("a");
  const JobQueue::Client second = Submit("b");
  const JobQueue::Client third = Submit("c");
  gate.AwaitArrivals(1);
  EXPECT_EQ(first.Read().state, JobState::kRunning);
  EXPECT_EQ(first.Read().phase, Phase::kBases);
  EXPECT_EQ(first.Read().phase_fraction, 0.25);
  EXPECT_EQ(second.Read().queue_position, 1);
  EXPECT_EQ(third.Read().queue_position, 2);
  EXPECT_EQ(operators.Find("operators/a"), nullptr);

  gate.Open();
  EXPECT_EQ(AwaitEnd(third).state, JobState::kSucceeded);
  EXPECT_EQ(second.Read().state, JobState::kSucceeded);
  EXPECT_NE(operators.Find("operators/a"), nullptr);
}

TEST_F(JobQueueTest, IdenticalRequestsShareAJobAndThenItsResult) {
  const JobQueue::Client first = Submit("a");
  EXPECT_EQ(Submit("a").Read().name, first.Read().name);
  gate.Open();
  EXPECT_FALSE(AwaitEnd(first).reused);

  const JobSnapshot later = Submit("a").Read();
  EXPECT_EQ(later.state, JobState::kSucceeded);
  EXPECT_TRUE(later.reused);
  EXPECT_EQ(gate.arrivals(), 1);
}

TEST_F(JobQueueTest, AnAttachedJobEndsWithItsLastClient) {
  std::optional<JobQueue::Client> creator = Submit("a");
  const std::string name = creator->Read().name;
  std::optional<JobQueue::Client> watcher = ValueOf(queue.Watch(name));
  gate.AwaitArrivals(1);
  creator.reset();
  // A job that had been cancelled would not be joined.
  EXPECT_EQ(Submit("a").Read().name, name);
  watcher.reset();
  EXPECT_THAT(AwaitEnd(ValueOf(queue.Watch(name))).error,
              FailsWith(StatusCode::kCancelled, "last client left"));
}

TEST_F(JobQueueTest, ADetachedRequestKeepsTheJobThatItJoins) {
  std::optional<JobQueue::Client> attached = Submit("a");
  const std::string name = Submit("a", /*detached=*/true).Read().name;
  attached.reset();
  gate.Open();
  EXPECT_EQ(AwaitEnd(ValueOf(queue.Watch(name))).state, JobState::kSucceeded);
}

TEST_F(JobQueueTest, CancellingAQueuedJobMovesTheOthersUpAndFreesItsWork) {
  const JobQueue::Client running = Submit("a");
  gate.AwaitArrivals(1);
  const auto mesh = std::make_shared<int>();
  const JobQueue::Client doomed = ValueOf(queue.Submit(
      {"operators/b", [mesh](Progress&) { return StoredOperator(); }}, /*detached=*/true));
  const JobQueue::Client last = Submit("c");
  EXPECT_EQ(ValueOf(queue.Cancel(doomed.Read().name)).Read().state, JobState::kCancelled);
  EXPECT_EQ(mesh.use_count(), 1);
  EXPECT_EQ(last.Read().queue_position, 1);
  EXPECT_EQ(running.Read().state, JobState::kRunning);
}

TEST_F(JobQueueTest, ACancelledJobIsNotJoinedAndItsLateResultIsDropped) {
  const JobQueue::Client slow_to_stop = ValueOf(queue.Submit({"operators/a",
                                                              [this](Progress&) {
                                                                gate.Pass(Progress()).IgnoreError();
                                                                return StoredOperator();
                                                              }},
                                                             /*detached=*/false));
  gate.AwaitArrivals(1);
  EXPECT_EQ(ValueOf(queue.Cancel(slow_to_stop.Read().name)).Read().state, JobState::kRunning);
  const JobQueue::Client again = ValueOf(queue.Submit(
      {"operators/a", [](Progress&) { return absl::AbortedError("again"); }}, /*detached=*/false));
  gate.Open();
  EXPECT_EQ(AwaitEnd(slow_to_stop).state, JobState::kCancelled);
  EXPECT_THAT(AwaitEnd(again).error, FailsWith(StatusCode::kAborted, "again"));
  EXPECT_EQ(operators.Find("operators/a"), nullptr);
}

TEST_F(JobQueueTest, AnExceptionFailsOneJobAlone) {
  const JobQueue::Client hungry = ValueOf(queue.Submit(
      {"operators/a", [](Progress&) -> StoredOperator { throw std::bad_alloc(); }}, false));
  const JobQueue::Client broken = ValueOf(queue.Submit(
      {"operators/b", [](Progress&) -> StoredOperator { throw std::logic_error("bug"); }}, false));
  gate.Open();
  EXPECT_EQ(AwaitEnd(Submit("c")).state, JobState::kSucceeded);
  EXPECT_EQ(hungry.Read().state, JobState::kFailed);
  EXPECT_THAT(hungry.Read().error, FailsWith(StatusCode::kResourceExhausted, "memory"));
  EXPECT_THAT(broken.Read().error, FailsWith(StatusCode::kInternal, "bug"));
}

TEST_F(JobQueueTest, RefusesWorkWhenTheQueueIsFull) {
  Submit("a", /*detached=*/true);
  gate.AwaitArrivals(1);
  for (const char* id : {"b", "c", "d"}) Submit(id, /*detached=*/true);
  EXPECT_THAT(queue.Submit(GatedWork("e"), true),
              FailsWith(StatusCode::kResourceExhausted, "queue is full"));
  EXPECT_THAT(queue.Submit(GatedWork("d"), true), Succeeds());
}

TEST_F(JobQueueTest, ForgetsTheOldestFinishedJobsButNotForTheirClients) {
  gate.Open();
  const JobQueue::Client oldest = Submit("a");
  for (const char* id : {"b", "c", "d"}) AwaitEnd(Submit(id));
  EXPECT_THAT(queue.List("", 10), ElementsAre(Field(&JobSnapshot::target, "operators/b"),
                                              Field(&JobSnapshot::target, "operators/c"),
                                              Field(&JobSnapshot::target, "operators/d")));
  EXPECT_EQ(oldest.Read().state, JobState::kSucceeded);
}

TEST_F(JobQueueTest, DeletesOnlyJobsThatHaveEnded) {
  const JobQueue::Client client = Submit("a");
  const std::string name = client.Read().name;
  EXPECT_THAT(queue.Delete(name), FailsWith(StatusCode::kFailedPrecondition, "cancel it first"));
  gate.Open();
  AwaitEnd(client);
  EXPECT_THAT(queue.Delete(name), Succeeds());
  EXPECT_THAT(queue.Get(name), FailsWith(StatusCode::kNotFound, name));
  EXPECT_NE(operators.Find("operators/a"), nullptr);
}

TEST_F(JobQueueTest, AJobThatWaitsForMemoryIsPassedAndRunsOnceThereIsRoom) {
  gate.Open();
  std::atomic<bool> has_room = false;
  JobPlan plan = GatedWork("large");
  plan.admit = [&](Progress&) { return has_room ? std::optional<int64_t>(1) : std::nullopt; };
  const JobQueue::Client large = ValueOf(queue.Submit(plan, false));
  EXPECT_EQ(AwaitEnd(Submit("small")).state, JobState::kSucceeded);
  EXPECT_TRUE(large.Read().waiting_for_memory);
  has_room = true;
  EXPECT_EQ(AwaitEnd(large).state, JobState::kSucceeded);
}

TEST_F(JobQueueTest, DrainLetsTheRunningJobFinish) {
  const JobQueue::Client running = Submit("a");
  const JobQueue::Client queued = Submit("b");
  gate.AwaitArrivals(1);
  queue.Drain();
  EXPECT_THAT(AwaitEnd(queued).error, FailsWith(StatusCode::kUnavailable, "shutting down"));
  gate.Open();
  EXPECT_EQ(AwaitEnd(running).state, JobState::kSucceeded);
}

TEST_F(JobQueueTest, StopEndsEverything) {
  const JobQueue::Client running = Submit("a", /*detached=*/true);
  const JobQueue::Client queued = Submit("b", /*detached=*/true);
  gate.AwaitArrivals(1);
  queue.Stop();
  const auto is_shutting_down = FailsWith(StatusCode::kUnavailable, "shutting down");
  EXPECT_THAT(AwaitEnd(running).error, is_shutting_down);
  EXPECT_THAT(AwaitEnd(queued).error, is_shutting_down);
  EXPECT_THAT(queue.Submit(GatedWork("c"), true), is_shutting_down);
}

}  // namespace
}  // namespace h2bem::server
