#include "server/base/cancellation_relay.h"

#include "absl/cleanup/cleanup.h"

namespace h2bem::server {

absl::Status CancellationRelay::Run(absl::FunctionRef<bool()> is_cancelled,
                                    absl::FunctionRef<absl::Status(Progress&)> work) {
  Progress progress;
  std::unique_lock lock(mutex_);
  const auto call =
      calls_.insert(calls_.end(), {.is_cancelled = is_cancelled, .progress = &progress});
  lock.unlock();
  const absl::Cleanup remove = [&] {
    lock.lock();
    calls_.erase(call);
  };
  return work(progress);
}

void CancellationRelay::Poll() {
  const std::scoped_lock lock(mutex_);
  for (const Call& call : calls_) {
    if (call.is_cancelled()) call.progress->Cancel();
  }
}

}  // namespace h2bem::server
