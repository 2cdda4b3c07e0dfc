#include "server/base/cancellation_relay.h"

#include <gmock/gmock.h>

#include <atomic>

#include "server/testing/gate.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

TEST(CancellationRelayTest, CancelsOnlyTheWorkWhoseCallIsCancelled) {
  CancellationRelay relay;
  std::atomic<int> polls = 0;
  const absl::Status outer = relay.Run(
      [&] { return ++polls < 0; },
      [&](const Progress& progress) {
        Gate closed;
        EXPECT_THAT(
            relay.Run([] { return true; }, [&](const Progress& own) { return closed.Pass(own); }),
            FailsWith(absl::StatusCode::kCancelled, ""));
        return progress.status();
      });
  EXPECT_GT(polls, 0);
  EXPECT_THAT(outer, Succeeds());
}

}  // namespace
}  // namespace h2bem::server
