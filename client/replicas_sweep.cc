// Replicas: a sweep over all of them.

#include <algorithm>
#include <chrono>
#include <stop_token>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "client/base/status_macros.h"
#include "client/messages/sweep_part.h"
#include "client/replicas.h"
#include "client/rpc/retry.h"
#include "client/sweep_board.h"

namespace h2bem::client {
namespace {

// What the workers share.
struct Sweep {
  const MeshSource& source;
  const MeshOptions& options;
  const ProblemSpec& spec;
  size_t first_step;  // The earlier ones have been taken already.
  CallLimits limits;
  SweepBoard board;
};

// Solves steps on one replica, until the sweep ends or the replica stays away.
class Worker {
 public:
  Worker(Sweep& sweep, size_t index, const Client& member, Retry retry)
      : sweep_(sweep),
        index_(index),
        // Its steps go back on the board before it waits for a lost replica.
        client_(member.RetryingFor(std::chrono::seconds(0))),
        retry_(std::move(retry)),
        mesh_(sweep.spec.mesh) {}

  void Run(std::vector<size_t> steps) {
    const std::stop_token& stop = sweep_.limits.stop;
    if (steps.empty()) steps = sweep_.board.Claim(stop);
    for (; !steps.empty(); steps = sweep_.board.Claim(stop)) {
      absl::Status status = SendMesh();
      while (status.ok() && !steps.empty()) status = SolveSome(steps);
      if (status.ok()) continue;
      sweep_.board.Release(steps);
      // It claims no step until the replica answers, so that a silent one holds up no step again.
      while (absl::IsUnavailable(status) && retry_.Again(status)) status = SendMesh();
      if (!status.ok()) {
        sweep_.board.Retire(status);
        return;
      }
    }
  }

 private:
  // Asks each time, since a restart may have emptied the replica.
  absl::Status SendMesh() {
    CLIENT_ASSIGN_OR_RETURN(
        const MeshInfo mesh,
        client_.EnsureMesh(mesh_, sweep_.source, sweep_.options, sweep_.limits.remaining()));
    mesh_ = mesh.name;
    return absl::OkStatus();
  }

  // Makes one request, and leaves in `steps` those that it has not solved.
  absl::Status SolveSome(std::vector<size_t>& steps) {
    ProblemSpec spec = NextPartOfSweep(sweep_.spec, steps);
    spec.mesh = mesh_;
    const auto post = [&](const JobInfo& job) {
      if (steps.empty()) return;
      sweep_.board.Post(index_, steps.front(), job);
      if (!job.has_ended()) retry_.Reached();
      if (!job.solution) return;
      retry_.Progressed();
      steps.erase(steps.begin());
    };
    return client_.Solve(spec, post, {}, sweep_.limits.remaining()).status();
  }

  Sweep& sweep_;
  size_t index_;
  Client client_;
  Retry retry_;
  std::string mesh_;
};

// Calls take(solved) for each step in order.
template <class Take>
absl::Status ReadSteps(Sweep& sweep, size_t most_losses, const JobObserver& observer,
                       const Take& take) {
  for (size_t step = sweep.first_step, losses = 0; step < sweep.spec.step_count();) {
    CLIENT_ASSIGN_OR_RETURN(const SweepBoard::Solved solved,
                            sweep.board.Read(step, observer, sweep.limits.stop));
    if (absl::Status status = take(solved); status.ok()) {
      ++step;
      losses = 0;
    } else if ((absl::IsUnavailable(status) || absl::IsNotFound(status)) &&
               ++losses <= most_losses) {
      sweep.board.Redo(step, solved.worker);
    } else {
      return status;
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Replicas::Solve(const MeshSource& source, const MeshOptions& options,
                             const ProblemSpec& spec, const JobObserver& observer,
                             const SolutionTaker& take, const CallOptions& call) const {
  if (spec.detached) {
    return absl::InvalidArgumentError("detached is set; a solve that may be repeated must not be");
  }
  const uint64_t key = KeyOf(source, options);
  const CallLimits limits(call);
  if (spec.step_count() == 1 && (members().size() > 1 || roster_->can_change())) {
    // A single step goes to the replica with the mesh's other work, and fails over as that does.
    const auto solve = [&](const Client& client) {
      return Replicas(client).Solve(source, options, spec, observer, take, limits.remaining());
    };
    return Run(key, solve, call);
  }
  roster_->Refresh(/*after_loss=*/false, call.stop);
  size_t taken = 0;
  const auto take_next = [&](const Client& client, const SolutionInfo& solution) {
    absl::Status status = take(client, solution);
    if (status.ok()) ++taken;
    return status;
  };
  // If all its replicas have gone, the sweep goes on with those that have taken their place.
  while (true) {
    const Roster::Members* const tried = &roster_->members();
    absl::Status status =
        SolveOn(Ranked(key), source, options, spec, taken, observer, take_next, limits.remaining());
    if (!absl::IsUnavailable(status)) return status;
    roster_->Refresh(/*after_loss=*/true, call.stop);
    if (tried == &roster_->members()) return status;
  }
}

absl::Status Replicas::SolveOn(const std::vector<Client>& ranked, const MeshSource& source,
                               const MeshOptions& options, const ProblemSpec& spec,
                               size_t first_step, const JobObserver& observer,
                               const SolutionTaker& take, const CallOptions& call) const {
  std::stop_source end;
  const std::stop_callback forward_stop(call.stop, [&end] { end.request_stop(); });
  Sweep sweep = {source,
                 options,
                 spec,
                 first_step,
                 CallLimits({end.get_token(), call.timeout}),
                 SweepBoard(first_step, spec.step_count(), ranked.size())};
  absl::Status status;
  {
    // The first steps are dealt before any worker starts, so that a quick one does not take all.
    std::vector<std::vector<size_t>> hands(ranked.size());
    for (size_t i = 0; i < std::min(ranked.size(), spec.step_count() - first_step); ++i) {
      hands[i] = sweep.board.Claim(sweep.limits.stop);
    }
    std::vector<std::jthread> threads;
    // It stops the workers before the threads are joined, also if a callback throws.
    const absl::Cleanup stop_workers = [&end] { end.request_stop(); };
    threads.reserve(ranked.size());
    for (size_t i = 0; i < ranked.size(); ++i) {
      threads.emplace_back([&, i] {
        Worker(sweep, i, ranked[i], ranked[i].StartRetry(sweep.limits)).Run(hands[i]);
      });
    }
    status = ReadSteps(sweep, ranked.size(), observer, [&](const SweepBoard::Solved& solved) {
      return take(ForOneAttempt(ranked[solved.worker]), solved.solution);
    });
  }
  // Deleting the unread solutions is only a courtesy: they expire on the server.
  const CallLimits tidying({.timeout = std::chrono::seconds(2)});
  for (const auto& [worker, solution] : sweep.board.Unread()) {
    const Client client = ranked[worker].RetryingFor(std::chrono::seconds(0));
    client.DeleteSolution(solution.name, tidying.remaining()).IgnoreError();
  }
  return status;
}

}  // namespace h2bem::client
