#include "client/sweep_board.h"

#include <utility>

#include "client/base/errors.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

// Small batches balance the load. But a server keeps the operators of a lone step, and not those of
// a sweep, so two go together if there are enough for everyone.
size_t BatchSize(size_t steps, size_t workers) {
  if (workers == 1) return steps;
  return steps >= 2 * workers ? 2 : 1;
}

}  // namespace

SweepBoard::SweepBoard(size_t first, size_t end, size_t workers)
    : batch_size_(BatchSize(end - first, workers)), workers_(workers) {
  for (size_t step = first; step < end; ++step) open_.insert(step);
}

std::vector<size_t> SweepBoard::Claim(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, stop, [this] { return !open_.empty(); });
  std::vector<size_t> steps;
  while (!stop.stop_requested() && !open_.empty() && steps.size() < batch_size_) {
    steps.push_back(open_.extract(open_.begin()).value());
  }
  return steps;
}

void SweepBoard::Post(size_t worker, size_t step, const JobInfo& job) {
  const std::scoped_lock lock(mutex_);
  if (job.solution) {
    running_.erase(step);
    solved_[step] = {worker, *job.solution};
  } else {
    running_[step] = job;
  }
  has_news_ = true;
  changed_.notify_all();
}

void SweepBoard::Release(const std::vector<size_t>& steps) {
  const std::scoped_lock lock(mutex_);
  for (const size_t step : steps) {
    running_.erase(step);
    open_.insert(step);
  }
  changed_.notify_all();
}

void SweepBoard::Retire(const absl::Status& why) {
  const std::scoped_lock lock(mutex_);
  if (--workers_ == 0 || !absl::IsUnavailable(why)) failure_.Update(why);
  changed_.notify_all();
}

absl::StatusOr<SweepBoard::Solved> SweepBoard::Read(size_t step, const JobObserver& observer,
                                                    const std::stop_token& stop) {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, stop,
                  [&] { return has_news_ || solved_.contains(step) || !failure_.ok(); });
    CLIENT_RETURN_IF_ERROR(CheckNotStopped(stop));
    if (solved_.contains(step)) return std::move(solved_.extract(step).mapped());
    CLIENT_RETURN_IF_ERROR(failure_);
    has_news_ = false;
    if (!observer || running_.empty()) continue;
    const JobInfo job = running_.begin()->second;
    lock.unlock();
    observer(job);
  }
}

void SweepBoard::Redo(size_t step, size_t worker) {
  const std::scoped_lock lock(mutex_);
  open_.insert(step);
  for (const auto& [other, solved] : solved_) {
    if (solved.worker == worker) open_.insert(other);
  }
  std::erase_if(solved_, [this](const auto& entry) { return open_.contains(entry.first); });
  changed_.notify_all();
}

std::vector<SweepBoard::Solved> SweepBoard::Unread() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Solved> unread;
  unread.reserve(solved_.size());
  for (const auto& [step, solved] : solved_) unread.push_back(solved);
  return unread;
}

}  // namespace h2bem::client
