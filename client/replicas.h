// Several servers that know nothing of each other, used as one. See docs/cpp-client.md.
//
// Work has a key, and goes to the replica whose address hashes highest with that key (rendezvous
// hashing). So clients agree without talking, and a replica's death moves only its own work.

#ifndef CLIENT_REPLICAS_H_
#define CLIENT_REPLICAS_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/client.h"
#include "client/roster.h"

namespace h2bem::client {

// Thread-safe. Copies share the connections.
class Replicas {
 public:
  using Absentee = client::Absentee;

  // Sees a solution on the replica that holds it.
  using SolutionTaker = std::function<absl::Status(const Client&, const SolutionInfo&)>;

  // Each of the addresses in `options` may be a name that stands for several. Fails if none
  // answers. Run and Solve look the names up again after a loss, and twice a minute.
  static absl::StatusOr<Replicas> Connect(const ConnectOptions& options,
                                          const CallOptions& call = {});
  explicit Replicas(Client only);

  // The replicas as last found. Each list never changes, and lives as long as any copy of this.
  const std::vector<Client>& members() const { return roster_->members().present; }
  const std::vector<Absentee>& absentees() const { return roster_->members().absent; }

  // The key of a mesh follows from its content, and not from a file's name.
  static uint64_t KeyOf(const MeshSource& source, const MeshOptions& options = {});
  static uint64_t KeyOf(const std::string& text);

  // Calls `work` with the key's replica, and with the next one if it returns UNAVAILABLE, until all
  // have been away for ConnectOptions::retry_for. After NOT_FOUND a replica gets a second try,
  // since a restart may have emptied it. So `work` must be safe to repeat, and create what it
  // needs.
  absl::Status Run(uint64_t key, absl::FunctionRef<absl::Status(const Client&)> work,
                   const CallOptions& call = {}) const;

  // Spreads a sweep's steps over all replicas. `spec.mesh` is empty, or the source's name, which
  // saves sending it to those that have it. `spec.detached` must be false.
  //
  // Both callbacks run on the calling thread. `take` sees the steps in the order of `spec`, and
  // should delete each solution. If it returns UNAVAILABLE or NOT_FOUND, the step is solved anew
  // and comes again. `observer` sees the job of the earliest step that runs.
  absl::Status Solve(const MeshSource& source, const MeshOptions& options, const ProblemSpec& spec,
                     const JobObserver& observer, const SolutionTaker& take,
                     const CallOptions& call = {}) const;

 private:
  explicit Replicas(std::shared_ptr<Roster> roster) : roster_(std::move(roster)) {}

  std::vector<Client> Ranked(uint64_t key) const;
  // Where another replica can step in, a call does not wait for a lost one.
  Client ForOneAttempt(const Client& member) const;

  // Spreads the steps from `first_step` on over these replicas, which are ranked.
  absl::Status SolveOn(const std::vector<Client>& ranked, const MeshSource& source,
                       const MeshOptions& options, const ProblemSpec& spec, size_t first_step,
                       const JobObserver& observer, const SolutionTaker& take,
                       const CallOptions& call) const;

  std::shared_ptr<Roster> roster_;
};

}  // namespace h2bem::client

#endif  // CLIENT_REPLICAS_H_
