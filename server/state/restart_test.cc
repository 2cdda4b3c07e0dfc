// A detached job through a row of servers, each of which gets its predecessor's state directory.

#include <gmock/gmock.h>

#include <filesystem>
#include <memory>
#include <string>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/names.h"
#include "server/jobs/job_queue.h"
#include "server/state/state_directory.h"
#include "server/testing/gate.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

namespace fs = std::filesystem;

fs::path NewFolder() { return fs::path(testing::TempDir()) / RandomId(); }

// The queue of one server. Its one job, which is new in an empty folder, runs until it is
// cancelled.
struct Life {
  explicit Life(const fs::path& folder)
      : root(folder), directory(ValueOf(StateDirectory::Open(folder))) {
    JobPlan plan = {"operators/a", [this](Progress& progress) -> absl::StatusOr<StoredOperator> {
                      H2BEM_RETURN_IF_ERROR(gate.Pass(progress));
                      return StoredOperator();
                    }};
    plan.request = "the request";
    const SavedState saved = ValueOf(directory->ReadAll(meshes));
    if (saved.jobs.empty()) Require(queue.Submit(plan, /*detached=*/true));
    for (const SavedState::Job& each : saved.jobs) {
      if (!each.record.has_ended()) {
        EXPECT_EQ(each.request, plan.request);
      }
      queue.Restore(each.record, plan);
    }
    WaitUntil([this] { return gate.arrivals() > 0 || job().has_ended(); });
    EXPECT_THAT(directory->problems(), testing::IsEmpty());
  }

  JobSnapshot job() const { return queue.List("", 1).at(0); }

  // A folder with what a crash would leave now.
  fs::path Crash() const {
    fs::path copy = NewFolder();
    fs::copy(root, copy, fs::copy_options::recursive);
    return copy;
  }

  fs::path root;
  std::unique_ptr<StateDirectory> directory;
  Gate gate;
  MeshStore meshes;
  OperatorStore operators;
  Store<StoredSolution> solutions{kSolutions};
  JobQueue queue{operators, solutions, {.archive = directory.get()}};
};

TEST(RestartTest, AJobThatNoServerSurvivesFailsInTheEnd) {
  fs::path folder = NewFolder();
  for (int start = 0; start < JobQueue::kMaxFatalStarts; ++start) {
    const Life life(folder);
    ASSERT_EQ(life.job().state, JobState::kRunning) << start;
    folder = life.Crash();
  }
  // The second time, the failure comes from the job's file.
  for (int time = 0; time < 2; ++time) {
    const Life life(folder);
    EXPECT_EQ(life.job().state, JobState::kFailed);
    EXPECT_THAT(life.job().error, FailsWith(absl::StatusCode::kInternal, "crashed or was killed"));
    EXPECT_EQ(life.gate.arrivals(), 0);
  }
}

TEST(RestartTest, AFailedJobKeepsThePathOfItsError) {
  const fs::path folder = NewFolder();
  const absl::Status error = FieldError("problem.loads[1].data", " is not finite");
  {
    const std::unique_ptr<StateDirectory> directory = ValueOf(StateDirectory::Open(folder));
    OperatorStore operators;
    Store<StoredSolution> solutions(kSolutions);
    JobQueue queue(operators, solutions, {.archive = directory.get()});
    const JobPlan plan = {"operators/a",
                          [&](Progress&) -> absl::StatusOr<StoredOperator> { return error; }};
    Require(queue.Submit(plan, /*detached=*/true));
    WaitUntil([&] { return queue.List("", 1).at(0).has_ended(); });
  }
  EXPECT_EQ(Life(folder).job().error, error);
}

TEST(RestartTest, AShutdownDoesNotCountAgainstAJob) {
  const fs::path folder = Life(NewFolder()).Crash();
  for (int start = 0; start <= JobQueue::kMaxFatalStarts; ++start) {
    const JobSnapshot job = Life(folder).job();
    EXPECT_EQ(job.state, JobState::kRunning);
    EXPECT_EQ(job.fatal_starts, 1);
  }
}

}  // namespace
}  // namespace h2bem::server
