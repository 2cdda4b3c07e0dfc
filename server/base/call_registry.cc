#include "server/base/call_registry.h"

#include <chrono>
#include <utility>

namespace h2bem::server {
namespace {

int64_t Nanoseconds() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

CallRegistry::Call::Call(CallRegistry& registry, bool is_stream, std::function<void()> cancel)
    : registry_(registry), cancel_(std::move(cancel)) {
  const std::scoped_lock lock(registry_.mutex_);
  place_ = registry_.calls_.insert(registry_.calls_.end(), this);
  if (is_stream) stream_number_ = ++registry_.streams_;
}

CallRegistry::Call::~Call() {
  const std::scoped_lock lock(registry_.mutex_);
  registry_.calls_.erase(place_);
  if (stream_number_ > 0) --registry_.streams_;
}

void CallRegistry::Call::SetWaiting(bool is_waiting) {
  waiting_since_ = is_waiting ? Nanoseconds() : 0;
}

int64_t CallRegistry::size() const {
  const std::scoped_lock lock(mutex_);
  return std::ssize(calls_);
}

int CallRegistry::CancelStalled(absl::Duration timeout) {
  const std::scoped_lock lock(mutex_);
  int count = 0;
  for (Call* call : calls_) {
    const int64_t since = call->waiting_since_;
    if (since == 0 || absl::Nanoseconds(Nanoseconds() - since) < timeout) continue;
    call->waiting_since_ = 0;
    call->cancel_();
    ++count;
  }
  return count;
}

}  // namespace h2bem::server
