#include "engine/device/scheduler/scheduler.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <functional>
#include <latch>
#include <memory>
#include <mutex>
#include <new>
#include <utility>
#include <vector>

#include "engine/base/stopwatch.h"

namespace h2bem {
namespace {

using testing::Each;
using testing::HasSubstr;

constexpr int64_t kItemBytes = 100;

// Its script runs before each package, and may fail it.
class ScriptedSession : public Session {
 public:
  using Script = std::function<absl::Status()>;

  explicit ScriptedSession(Script script = absl::OkStatus, absl::Status opening = {})
      : script_(std::move(script)), opening_(std::move(opening)) {}

  absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() override {
    if (!opening_.ok()) return opening_;
    return std::make_unique<ScriptedExecutor>(script_);
  }

 private:
  class ScriptedExecutor : public Executor {
   public:
    explicit ScriptedExecutor(const Script& script) : script_(script) {}

    absl::StatusOr<PackageSummary> Execute(Package /*package*/, std::byte* /*results*/,
                                           const Progress& /*progress*/) override {
      absl::Status status = script_();
      if (!status.ok()) return status;
      return PackageSummary();
    }

    absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(
        const BasisPackage& /*package*/, const Progress& /*progress*/) override {
      return absl::UnimplementedError("the tests send entries alone");
    }

   private:
    const Script& script_;
  };

  Script script_;
  absl::Status opening_;
};

// Its counts are not atomic, so that TSan sees any item that two workers share.
class CountedWorkload : public Workload {
 public:
  explicit CountedWorkload(int items, Phase phase = Phase::kEntries) : runs(items), phase_(phase) {}

  Phase phase() const override { return phase_; }
  int64_t size() const override { return std::ssize(runs); }
  int64_t Bytes(int64_t /*item*/) const override { return kItemBytes; }

  absl::Status Run(Executor& executor, int64_t begin, int64_t end) override {
    absl::Status status = executor.Execute({}, nullptr, Progress()).status();
    if (!status.ok()) return status;
    for (int64_t item = begin; item < end; ++item) ++runs[item];
    const std::scoped_lock lock(mutex_);
    package_sizes.push_back(end - begin);
    return absl::OkStatus();
  }

  std::vector<int> runs;
  std::vector<int64_t> package_sizes;

 private:
  Phase phase_;
  std::mutex mutex_;
};

absl::Status Broken() { return absl::UnavailableError("the card fell off the bus"); }

TEST(SchedulerTest, RunsEachItemOnceInPackagesOfTheGroupsSize) {
  ScriptedSession session;
  CountedWorkload near(5000);
  CountedWorkload far(3000);
  const Progress progress;
  Scheduler scheduler({{&session, 3, 7 * kItemBytes}, {&session, 2, 1}}, progress);
  scheduler.Submit(near);
  scheduler.Submit(far);
  ASSERT_TRUE(scheduler.Await(Phase::kEntries).ok());
  EXPECT_THAT(near.runs, Each(1));
  EXPECT_THAT(far.runs, Each(1));
  EXPECT_THAT(near.package_sizes, Each(testing::Le(7)));
  const std::vector<WorkerGroupRecord> records = scheduler.records();
  EXPECT_EQ(records[0].bytes + records[1].bytes, 8000 * kItemBytes);
  EXPECT_EQ(records[1].bytes, records[1].packages * kItemBytes);
}

TEST(SchedulerTest, ACardTakesAsManyClustersAsItWorksOnAtOnceIfTheyFit) {
  ScriptedSession session;
  const Progress progress;
  for (const auto& [fitting, expected] : {std::pair(100, 20), std::pair(5, 5)}) {
    CountedWorkload bases(20, Phase::kBases);
    Scheduler scheduler({{.session = &session,
                          .package_bytes = 1,
                          .basis_package_bytes = fitting * kItemBytes,
                          .clusters_at_once = 20}},
                        progress);
    scheduler.Submit(bases);
    ASSERT_TRUE(scheduler.Await(Phase::kBases).ok());
    EXPECT_THAT(bases.package_sizes, Each(expected));
  }
}

TEST(SchedulerTest, CoresThatACardLeavesWhenItFailsGoBackToTheCpu) {
  // The card's first package keeps a core busy, so the CPU may use only one until the second fails.
  std::atomic<int> on_card = 0;
  std::latch is_measured(1);
  ScriptedSession card([&] {
    if (++on_card > 1) {
      is_measured.count_down();
      return Broken();
    }
    for (const double start = ThreadSeconds(); ThreadSeconds() < start + 0.01;) continue;
    return absl::OkStatus();
  });
  std::atomic<int> on_cpu = 0;
  std::latch run_together(2);
  ScriptedSession cpu([&] {
    is_measured.wait();
    const int package = ++on_cpu;
    if (package == 3 || package == 4) run_together.arrive_and_wait();
    return absl::OkStatus();
  });
  CountedWorkload workload(100);
  const Progress progress;
  Scheduler scheduler(
      {{.session = &card, .package_bytes = 1, .has_own_memory = true}, {&cpu, 2, 1}}, progress);
  scheduler.Submit(workload);
  ASSERT_TRUE(scheduler.Await(Phase::kEntries).ok());
  EXPECT_THAT(workload.runs, Each(1));
  EXPECT_EQ(scheduler.records()[1].packages, 99);
}

TEST(SchedulerTest, BasesOvertakeEntries) {
  std::latch is_running(1);
  std::latch is_submitted(1);
  CountedWorkload entries(10);
  CountedWorkload bases(10, Phase::kBases);
  std::vector<size_t> entries_done;  // One count before each package.
  ScriptedSession session([&] {
    if (entries_done.empty()) is_running.count_down();
    is_submitted.wait();
    entries_done.push_back(entries.package_sizes.size());
    return absl::OkStatus();
  });
  const Progress progress;
  Scheduler scheduler({{&session, 1, 1}}, progress);
  scheduler.Submit(entries);
  is_running.wait();
  scheduler.Submit(bases);
  is_submitted.count_down();
  ASSERT_TRUE(scheduler.Await(Phase::kBases).ok());
  EXPECT_THAT(bases.runs, Each(1));
  ASSERT_TRUE(scheduler.Await(Phase::kEntries).ok());
  EXPECT_EQ(std::ranges::count(entries_done, 1), 11);
}

TEST(SchedulerTest, OthersDoAFailedPackageAgain) {
  std::latch have_failed(2);
  ScriptedSession failing([&] {
    have_failed.count_down();
    return Broken();
  });
  ScriptedSession sound([&] {
    have_failed.wait();
    return absl::OkStatus();
  });
  CountedWorkload workload(1000);
  const Progress progress;
  Scheduler scheduler({{&failing, 2, 1000}, {&sound, 2, 300}, {&sound, 1, 1, true}}, progress);
  scheduler.Submit(workload);
  ASSERT_TRUE(scheduler.Await(Phase::kEntries).ok());
  EXPECT_THAT(workload.runs, Each(1));
  const std::vector<WorkerGroupRecord> records = scheduler.records();
  EXPECT_EQ(records[0].failed_packages, 2);
  EXPECT_EQ(records[0].error, Broken());
  EXPECT_EQ(records[1].bytes, 1000 * kItemBytes);
  EXPECT_FALSE(records[2].has_started);
}

TEST(SchedulerTest, TheReserveTakesOverFromTheLastWorker) {
  std::atomic<int> packages = 0;
  ScriptedSession fading([&] { return ++packages > 5 ? Broken() : absl::OkStatus(); });
  ScriptedSession unopened(absl::OkStatus, Broken());
  ScriptedSession sound;
  CountedWorkload workload(100);
  const Progress progress;
  Scheduler scheduler({{&fading, 2, 1}, {&unopened, 2, 1}, {&sound, 2, 1, true}}, progress);
  scheduler.Submit(workload);
  ASSERT_TRUE(scheduler.Await(Phase::kEntries).ok());
  EXPECT_THAT(workload.runs, Each(1));
  const std::vector<WorkerGroupRecord> records = scheduler.records();
  EXPECT_EQ(records[0].packages, 5);
  EXPECT_EQ(records[1].error, Broken());
  EXPECT_EQ(records[1].failed_packages, 0);
  EXPECT_EQ(records[2].packages, 95);
}

TEST(SchedulerTest, FailsWhenNoWorkerIsLeft) {
  ScriptedSession failing(Broken);
  ScriptedSession throwing([]() -> absl::Status { throw std::bad_alloc(); });
  CountedWorkload workload(100);
  const Progress progress;
  Scheduler scheduler({{&failing, 2, 1}, {&throwing, 2, 1, true}}, progress);
  scheduler.Submit(workload);
  const absl::Status status = scheduler.Await(Phase::kEntries);
  EXPECT_EQ(status.code(), absl::StatusCode::kResourceExhausted);
  EXPECT_THAT(std::string(status.message()), HasSubstr("ran out of memory"));
  EXPECT_THAT(workload.runs, Each(0));
}

TEST(SchedulerTest, ACancellationStopsTheWorkersAndWakesNoReserve) {
  Progress progress;
  std::atomic<int> packages = 0;
  ScriptedSession session([&] {
    if (++packages >= 20) progress.Cancel();
    return absl::OkStatus();
  });
  CountedWorkload workload(1000);
  Scheduler scheduler({{&session, 3, 1}, {&session, 1, 1, true}}, progress);
  scheduler.Submit(workload);
  EXPECT_EQ(scheduler.Await(Phase::kEntries).code(), absl::StatusCode::kCancelled);
  EXPECT_LE(workload.package_sizes.size(), 22);
  EXPECT_FALSE(scheduler.records()[1].has_started);
}

}  // namespace
}  // namespace h2bem
