#include "engine/device/scheduler/pace.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

namespace h2bem {
namespace {

struct Worker {
  double rate;     // Bytes a second.
  double latency;  // Seconds for each package.
  Pace pace = {};
  double busy_until = 0;
  int packages = 0;
};

constexpr int64_t kItemBytes = 20'000;
constexpr int64_t kPackageBytes = int64_t{8} << 20;

// Returns the simulated time at which the last worker ends.
double Simulate(std::vector<Worker>& workers, int64_t bytes) {
  while (bytes > 0) {
    double total_rate = 0;
    for (const Worker& worker : workers) total_rate += worker.pace.rate();
    Worker& next = *std::ranges::min_element(workers, {}, &Worker::busy_until);
    const int64_t wanted = next.pace.NextBytes(bytes, static_cast<int>(workers.size()), total_rate);
    const int64_t taken = std::min(bytes, std::clamp(wanted, kItemBytes, kPackageBytes));
    const double seconds = next.latency + static_cast<double>(taken) / next.rate;
    next.pace.Record(taken, seconds);
    next.busy_until += seconds;
    ++next.packages;
    bytes -= taken;
  }
  return std::ranges::max(workers, {}, &Worker::busy_until).busy_until;
}

// One full package would keep the slow worker for 0.42 s.
TEST(PaceTest, ASlowWorkerDoesNotHoldUpTheEnd) {
  for (const int64_t bytes : {200'000'000, 1'000'000'000}) {
    std::vector<Worker> workers = {{2e9, 0}, {2e9, 0}, {2e7, 0}};
    EXPECT_LT(Simulate(workers, bytes), 1.03 * static_cast<double>(bytes) / 4.02e9);
  }
}

TEST(PaceTest, AFastWorkerSoonTakesFullPackages) {
  std::vector<Worker> workers = {{2e9, 2e-4}, {2e9, 2e-4}};
  Simulate(workers, 200 * kPackageBytes);
  EXPECT_LT(workers[0].packages + workers[1].packages, 230);
}

TEST(PaceTest, ASmallAndSlowWorkloadIsStillShared) {
  std::vector<Worker> workers(4, {1e5, 0});
  EXPECT_LT(Simulate(workers, 40 * kItemBytes), 1.11 * 10 * kItemBytes / 1e5);
}

}  // namespace
}  // namespace h2bem
