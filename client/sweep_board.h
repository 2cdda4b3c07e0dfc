#ifndef CLIENT_SWEEP_BOARD_H_
#define CLIENT_SWEEP_BOARD_H_

#include <condition_variable>
#include <cstddef>
#include <map>
#include <mutex>
#include <set>
#include <stop_token>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/job.h"
#include "client/base/solution.h"

namespace h2bem::client {

// Where the steps of a sweep stand, between a worker for each replica and the one reader of their
// results. A step is open, claimed by a worker, solved, or read. Thread-safe.
class SweepBoard {
 public:
  struct Solved {
    size_t worker = 0;
    SolutionInfo solution;
  };

  // It has the steps from `first` to just before `end`.
  SweepBoard(size_t first, size_t end, size_t workers);

  // The workers call these.

  // Waits for open steps, and takes the earliest few. Empty after a stop.
  std::vector<size_t> Claim(const std::stop_token& stop);
  // Records a job's progress. Once the job has a solution, its step is solved.
  void Post(size_t worker, size_t step, const JobInfo& job);
  // Opens claimed steps again.
  void Release(const std::vector<size_t>& steps);
  // Removes a worker. The sweep fails if that was the last, or if `why` is not UNAVAILABLE.
  void Retire(const absl::Status& why);

  // The reader calls these.

  // Waits for a step's solution, and meanwhile shows `observer` the earliest step that runs.
  absl::StatusOr<Solved> Read(size_t step, const JobObserver& observer,
                              const std::stop_token& stop);
  // Reopens a step whose solution is lost, and all other unread ones that its worker has solved.
  void Redo(size_t step, size_t worker);
  // The solutions that were never read.
  std::vector<Solved> Unread() const;

 private:
  const size_t batch_size_;

  mutable std::mutex mutex_;  // Guards the rest.
  std::condition_variable_any changed_;
  size_t workers_;
  std::set<size_t> open_;
  std::map<size_t, JobInfo> running_;
  std::map<size_t, Solved> solved_;
  bool has_news_ = false;  // Whether running_ has changed since the observer saw it.
  absl::Status failure_;
};

}  // namespace h2bem::client

#endif  // CLIENT_SWEEP_BOARD_H_
