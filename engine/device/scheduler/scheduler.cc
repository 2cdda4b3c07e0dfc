#include "engine/device/scheduler/scheduler.h"

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"

namespace h2bem {
namespace {

// A card waits whenever one of its workers finds no core, so they get more than they use on
// average.
constexpr double kCoresOverUse = 2;

// The standard library throws when memory or threads run out, which must not end the process.
absl::Status Guarded(absl::FunctionRef<absl::Status()> body) {
  try {
    return body();
  } catch (const std::exception& error) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the assembly ran out of memory or threads: ", error.what()));
  }
}

}  // namespace

Scheduler::Scheduler(std::vector<WorkerGroup> groups, const Progress& progress)
    : groups_(std::move(groups)),
      progress_(progress),
      running_of_group_(groups_.size()),
      records_(groups_.size()),
      last_error_(absl::FailedPreconditionError("there is no device to compute on")) {
  const std::scoped_lock lock(mutex_);
  Start(/*reserves=*/false);
}

void Scheduler::Stop() {
  {
    const std::scoped_lock lock(mutex_);
    is_stopping_ = true;
  }
  has_work_.notify_all();
  for (Worker& worker : workers_) {
    if (worker.thread.joinable()) worker.thread.join();
  }
}

void Scheduler::Submit(Workload& workload) {
  if (workload.size() == 0) return;
  int64_t bytes = 0;
  for (int64_t item = 0; item < workload.size(); ++item) bytes += workload.Bytes(item);
  const std::scoped_lock lock(mutex_);
  Queue& queue = queues_[QueueOf(workload.phase())];
  queue.ranges.push_back({&workload, 0, workload.size(), bytes});
  queue.waiting_bytes += bytes;
  has_work_.notify_all();
}

absl::Status Scheduler::Await(Phase phase) {
  const Queue& queue = queues_[QueueOf(phase)];
  std::unique_lock lock(mutex_);
  for (;;) {
    if (queue.running == 0 && queue.ranges.empty() && !progress_.cancelled()) {
      return absl::OkStatus();
    }
    if (progress_.cancelled()) {
      is_stopping_ = true;
      if (std::ranges::all_of(queues_, [](const Queue& each) { return each.running == 0; })) {
        return progress_.status();
      }
    } else if (active_workers_ == 0) {
      if (std::exchange(reserves_started_, true)) return last_error_;
      Start(/*reserves=*/true);
      continue;
    }
    has_finished_.wait(lock);
  }
}

std::vector<WorkerGroupRecord> Scheduler::records() const {
  const std::scoped_lock lock(mutex_);
  return records_;
}

void Scheduler::Start(bool reserves) {
  for (size_t group = 0; group < groups_.size(); ++group) {
    if (groups_[group].is_reserve != reserves) continue;
    records_[group].has_started = true;
    for (int i = 0; i < groups_[group].workers; ++i) {
      Worker& worker = workers_.emplace_back();
      worker.group = group;
      ++active_workers_;
      const absl::Status started = Guarded([&] {
        worker.thread = std::thread([this, &worker] { Work(worker); });
        return absl::OkStatus();
      });
      if (!started.ok()) Retire(worker, started);
    }
  }
}

void Scheduler::Work(Worker& worker) {
  std::unique_ptr<Executor> executor;
  const absl::Status opened = Guarded([&] {
    H2BEM_ASSIGN_OR_RETURN(executor, groups_[worker.group].session->NewExecutor());
    return absl::OkStatus();
  });
  if (!opened.ok()) {
    const std::scoped_lock lock(mutex_);
    Retire(worker, opened);
    return;
  }
  while (const std::optional<Range> package = Take(worker)) {
    Stopwatch stopwatch;
    const double core_seconds = ThreadSeconds();
    const absl::Status outcome = Guarded([&] {
      H2BEM_RETURN_IF_ERROR(progress_.status());
      return package->workload->Run(*executor, package->begin, package->end);
    });
    Finish(worker, *package, {stopwatch.Lap(), ThreadSeconds() - core_seconds}, outcome);
  }
}

std::optional<Scheduler::Range> Scheduler::Take(const Worker& worker) {
  std::unique_lock lock(mutex_);
  while (worker.is_active && !is_stopping_) {
    for (int queue = 0; queue < kQueues; ++queue) {
      if (!queues_[queue].ranges.empty() && HasCoreFor(worker)) return Cut(worker, queue);
    }
    has_work_.wait(lock);
  }
  return std::nullopt;
}

bool Scheduler::HasCoreFor(const Worker& worker) const {
  const WorkerGroup& group = groups_[worker.group];
  const int running = running_of_group_[worker.group];
  if (group.has_own_memory || running == 0) return true;
  double for_cards = 0;
  for (const Worker& each : workers_) {
    if (each.is_active && groups_[each.group].has_own_memory && each.usage.seconds > 0)
      for_cards += std::min(kCoresOverUse * each.usage.core_seconds / each.usage.seconds, 1.0);
  }
  return running < group.workers - std::lround(for_cards);
}

Scheduler::Range Scheduler::Cut(const Worker& worker, int queue) {
  double total_rate = 0;
  for (const Worker& each : workers_) total_rate += each.is_active ? each.paces[queue].rate() : 0;
  auto& [ranges, waiting_bytes, running] = queues_[queue];
  const WorkerGroup& group = groups_[worker.group];
  const bool has_bases = queue == QueueOf(Phase::kBases);
  const int64_t most = has_bases ? group.basis_package_bytes : group.package_bytes;
  const int least_items = has_bases ? group.clusters_at_once : 1;
  const int64_t fair = worker.paces[queue].NextBytes(waiting_bytes, active_workers_, total_rate);

  Range& rest = ranges.front();
  Range package = {rest.workload, rest.begin, rest.begin, 0};
  for (; package.end < rest.end; ++package.end) {
    const int64_t bytes = rest.workload->Bytes(package.end);
    const int64_t wanted = package.end - package.begin < least_items ? most : std::min(most, fair);
    if (package.bytes > 0 && package.bytes + bytes > wanted) break;
    package.bytes += bytes;
  }
  rest.begin = package.end;
  rest.bytes -= package.bytes;
  if (rest.begin == rest.end) ranges.pop_front();
  waiting_bytes -= package.bytes;
  ++running;
  ++running_of_group_[worker.group];
  return package;
}

void Scheduler::Finish(Worker& worker, const Range& package, const Usage& usage,
                       const absl::Status& outcome) {
  const int index = QueueOf(package.workload->phase());
  const std::scoped_lock lock(mutex_);
  Queue& queue = queues_[index];
  WorkerGroupRecord& record = records_[worker.group];
  --queue.running;
  --running_of_group_[worker.group];
  if (outcome.ok()) {
    worker.paces[index].Record(package.bytes, usage.seconds);
    worker.usage.seconds += usage.seconds;
    worker.usage.core_seconds += usage.core_seconds;
    // The card may need fewer cores than it seemed to.
    if (groups_[worker.group].has_own_memory && !queue.ranges.empty()) has_work_.notify_one();
    ++record.packages;
    record.bytes += package.bytes;
    if (is_stopping_ || (queue.running == 0 && queue.ranges.empty())) has_finished_.notify_all();
    return;
  }
  ++record.failed_packages;
  queue.ranges.push_front(package);
  queue.waiting_bytes += package.bytes;
  has_work_.notify_all();
  Retire(worker, outcome);
}

void Scheduler::Retire(Worker& worker, const absl::Status& error) {
  worker.is_active = false;
  --active_workers_;
  records_[worker.group].error.Update(error);
  last_error_ = records_[worker.group].error;
  has_finished_.notify_all();
}

}  // namespace h2bem
