#include "server/base/memory_reservation.h"

#include <gmock/gmock.h>

#include <atomic>
#include <future>
#include <latch>
#include <limits>
#include <optional>

#include "engine/base/memory.h"
#include "engine/base/system_limits.h"
#include "server/testing/gate.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

TEST(MemoryReservationTest, RefusesWhatNoMachineHas) {
  for (const double bytes : {1e18, 1e30, std::numeric_limits<double>::infinity()}) {
    EXPECT_THAT(MemoryReservation::Check(bytes, "a test"),
                FailsWith(absl::StatusCode::kResourceExhausted, "a test needs about"));
  }
}

TEST(MemoryReservationTest, CountsAgainstOthersWhileItLives) {
  // Nothing is allocated. One share fits and two do not, even if the free memory changes by 30%.
  const double share = 0.68 * static_cast<double>(AvailableMemory());
  {
    const MemoryReservation first = ValueOf(MemoryReservation::Reserve(share, "the first"));
    EXPECT_THAT(MemoryReservation::Check(share, "the second"),
                FailsWith(absl::StatusCode::kResourceExhausted, "the second"));
  }
  EXPECT_THAT(MemoryReservation::Check(share, "the second"), Succeeds());
}

// Nothing is allocated here either: one share fits in the budget, and two do not.
class LineTest : public testing::Test {
 protected:
  static constexpr double kShare = 600e6;

  // Runs `work` as a call. The future is ready once that has returned.
  template <class Work>
  auto Start(Work work) {
    return std::async(std::launch::async, [this, work] {
      const PatientCall call(
          [this] { return ++looks_, has_left_.load(); },
          [this] { return has_job_ ? std::optional<int64_t>(kShare) : std::nullopt; });
      return work();
    });
  }
  auto StartToCheck() {
    return Start([] { return MemoryReservation::Check(kShare, "a call"); });
  }
  // Waits until some waiter has looked for room twice more.
  void AwaitLooks() {
    WaitUntil([this, before = looks_.load()] { return looks_ > before + 2; });
  }

  MemoryBudget budget_{UsedMemory() + 1'000'000'000, {}};
  std::atomic<int> looks_ = 0;
  std::atomic<bool> has_left_ = false;
  std::atomic<bool> has_job_ = false;
};

TEST_F(LineTest, ACallWaitsForAnotherUntilThatEndsOrItsOwnClientLeaves) {
  std::optional first = ValueOf(MemoryReservation::Reserve(kShare, "the first"));
  auto left = StartToCheck();
  AwaitLooks();
  has_left_ = true;
  EXPECT_THAT(left.get(), FailsWith(absl::StatusCode::kCancelled, ""));
  has_left_ = false;
  auto second = StartToCheck();
  AwaitLooks();
  first.reset();
  EXPECT_THAT(second.get(), Succeeds());
}

TEST_F(LineTest, OneThatWaitsForAJobLetsOthersPassAndComesBeforeTheNextJob) {
  has_job_ = true;
  auto large = StartToCheck();
  WaitUntil([] { return MemoryReservation::total() == kShare; });
  EXPECT_THAT(Start([] { return MemoryReservation::Check(kShare / 10, "a small call"); }).get(),
              Succeeds());
  has_job_ = false;
  EXPECT_THAT(large.get(), Succeeds());
}

TEST_F(LineTest, OfTwoThatWaitForEachOtherOneFailsAndTheOtherGoesOn) {
  std::latch both_hold(2);
  const auto grow = [&] {
    const MemoryReservation held = ValueOf(MemoryReservation::Reserve(kShare / 2, "a start"));
    both_hold.arrive_and_wait();
    return MemoryReservation::Check(kShare, "the rest").ok();
  };
  auto first = Start(grow);
  auto second = Start(grow);
  EXPECT_NE(first.get(), second.get());
}

TEST_F(LineTest, NobodyWaitsForABlockedCall) {
  const MemoryReservation held = ValueOf(MemoryReservation::Reserve(kShare, "the first"));
  const BlockedCall blocked;
  EXPECT_THAT(StartToCheck().get(), FailsWith(absl::StatusCode::kResourceExhausted, "a call"));
}

TEST(SizeTextTest, HasNoExponent) {
  EXPECT_EQ(SizeText(1.22e12), "1.22 TB");
  EXPECT_EQ(SizeText(999.6e9), "1 TB");
  EXPECT_EQ(SizeText(0.25e9), "0.25 GB");
  EXPECT_EQ(SizeText(40e3), "0.04 MB");
  EXPECT_EQ(SizeText(3e16), "30000 TB");
}

}  // namespace
}  // namespace h2bem::server
