// The paper's scheduler, with one queue for all devices:
//
//   producer --> queue of ranges --> worker: cut off a package, and run it on its device
//                                --> worker ...
//
// Workers cut their own packages, since a GPU wants megabytes and a core wants what fits its cache.
// So the queue holds one range for each workload and each failure, and nobody waits to add to it.
//
// A card's workers need cores too, to prepare its packages and to store their results. A core gains
// more by that than by computing, so as many of the CPU's workers rest as those keep cores busy.

#ifndef ENGINE_DEVICE_SCHEDULER_SCHEDULER_H_
#define ENGINE_DEVICE_SCHEDULER_SCHEDULER_H_

#include <array>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/device/device.h"
#include "engine/device/scheduler/pace.h"
#include "engine/device/scheduler/workload.h"

namespace h2bem {

// The workers of one device.
struct WorkerGroup {
  Session* session = nullptr;
  int workers = 1;
  int64_t package_bytes = 0;  // Only a package of a single item can be larger.
  bool is_reserve = false;    // Its workers start only when no other worker is left.
  // These three are as in Device::Traits.
  bool has_own_memory = false;
  int64_t basis_package_bytes = package_bytes;
  int clusters_at_once = 1;
};

struct WorkerGroupRecord {
  bool has_started = false;
  int64_t packages = 0;
  int64_t bytes = 0;
  int64_t failed_packages = 0;
  absl::Status error;  // The first error of any of its workers.
};

// A worker that fails puts its package back, and takes no more. One thread is the producer.
class Scheduler {
 public:
  // The sessions and `progress` must outlive it.
  Scheduler(std::vector<WorkerGroup> groups, const Progress& progress);
  ~Scheduler() { Stop(); }

  // Drops what is queued, waits for what runs, and releases the executors. Only records() may
  // follow.
  void Stop();

  // Returns at once. Bases go before entries, since the far field waits for them. The workload
  // must live until Await has succeeded for its phase, or else as long as the scheduler.
  void Submit(Workload& workload);

  // Waits for all that was submitted in this phase. Fails with CANCELLED, or with the first error
  // of the last device once all have failed. Nothing runs after a failure.
  absl::Status Await(Phase phase);

  // One record for each group.
  std::vector<WorkerGroupRecord> records() const;

 private:
  static constexpr int kQueues = 2;

  struct Range {
    Workload* workload;
    int64_t begin, end;
    int64_t bytes;
  };
  struct Queue {
    std::deque<Range> ranges;
    int64_t waiting_bytes = 0;
    int running = 0;
  };
  struct Usage {
    double seconds = 0;
    double core_seconds = 0;  // The part in which the thread ran.
  };
  struct Worker {
    size_t group = 0;
    bool is_active = true;
    std::array<Pace, kQueues> paces = {};
    Usage usage;  // It sums all its packages.
    std::thread thread;
  };

  static int QueueOf(Phase phase) { return phase == Phase::kBases ? 0 : 1; }

  void Work(Worker& worker);
  std::optional<Range> Take(const Worker& worker);
  void Finish(Worker& worker, const Range& package, const Usage& usage,
              const absl::Status& outcome);

  // The caller of these must hold the mutex.
  void Start(bool reserves);
  bool HasCoreFor(const Worker& worker) const;
  Range Cut(const Worker& worker, int queue);
  void Retire(Worker& worker, const absl::Status& error);

  const std::vector<WorkerGroup> groups_;
  const Progress& progress_;

  mutable std::mutex mutex_;  // It guards all members below.
  std::condition_variable has_work_;
  std::condition_variable has_finished_;
  std::array<Queue, kQueues> queues_;
  std::deque<Worker> workers_;
  int active_workers_ = 0;
  std::vector<int> running_of_group_;
  bool reserves_started_ = false;
  bool is_stopping_ = false;
  std::vector<WorkerGroupRecord> records_;
  absl::Status last_error_;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_SCHEDULER_SCHEDULER_H_
