#ifndef SERVER_BASE_CALL_REGISTRY_H_
#define SERVER_BASE_CALL_REGISTRY_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>

#include "absl/time/time.h"

namespace h2bem::server {

// The calls in progress, and how long each has waited for its client. Thread-safe.
class CallRegistry {
 public:
  // One call, which is in the registry while this object lives.
  class Call {
   public:
    // `cancel` is called on another thread, and must make a read or a write return.
    Call(CallRegistry& registry, bool is_stream, std::function<void()> cancel);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    // The streams that were open when it began, and itself. 0 unless it is a stream.
    int64_t stream_number() const { return stream_number_; }
    void SetWaiting(bool is_waiting);

   private:
    friend class CallRegistry;

    CallRegistry& registry_;
    std::function<void()> cancel_;
    std::atomic<int64_t> waiting_since_ = 0;  // Steady-clock nanoseconds, or 0 if not waiting.
    int64_t stream_number_ = 0;
    std::list<Call*>::iterator place_;
  };

  int64_t size() const;
  // Cancels the calls that have waited `timeout` for their clients, and returns how many it did.
  int CancelStalled(absl::Duration timeout);

 private:
  mutable std::mutex mutex_;
  std::list<Call*> calls_;
  int64_t streams_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_BASE_CALL_REGISTRY_H_
