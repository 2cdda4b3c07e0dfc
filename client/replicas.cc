// Replicas: finding them, and choosing one.

#include "client/replicas.h"

#include <xxhash.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <string_view>
#include <variant>

#include "client/base/bytes.h"
#include "client/base/status_macros.h"
#include "client/rpc/retry.h"

namespace h2bem::client {
namespace {

// A hash that is the same in every release and on every machine, which std::hash is not.
uint64_t Hash(std::string_view bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace

absl::StatusOr<Replicas> Replicas::Connect(const ConnectOptions& options, const CallOptions& call) {
  CLIENT_ASSIGN_OR_RETURN(std::shared_ptr<Roster> roster, Roster::Connect(options, call));
  return Replicas(std::move(roster));
}

Replicas::Replicas(Client only)
    : roster_(
          std::make_shared<Roster>(ConnectOptions(), Roster::Members{{std::move(only)}, {}, {}})) {}

uint64_t Replicas::KeyOf(const MeshSource& source, const MeshOptions& options) {
  const uint64_t key =
      Hash(AsBytes(std::array{options.metres_per_unit, options.repair ? 1.0 : 0.0}), 0);
  if (const auto* file = std::get_if<MeshFile>(&source)) return Hash(file->content, key);
  if (const auto* arrays = std::get_if<MeshArrays>(&source)) {
    return Hash(AsBytes(arrays->triangles), Hash(AsBytes(arrays->vertices), key));
  }
  return Hash(AsBytes(std::array{std::get<Sphere>(source).divisions}), key);
}

uint64_t Replicas::KeyOf(const std::string& text) { return Hash(text, 0); }

absl::Status Replicas::Run(uint64_t key, absl::FunctionRef<absl::Status(const Client&)> work,
                           const CallOptions& call) const {
  roster_->Refresh(/*after_loss=*/false, call.stop);
  Retry retry = Ranked(key).front().StartRetry(CallLimits(call));
  while (true) {
    const Roster::Members* const tried = &roster_->members();
    // A lone replica with a fixed address waits for its own return.
    const bool has_waited = tried->present.size() == 1 && !roster_->can_change();
    absl::Status status;
    for (const Client& member : Ranked(key)) {
      const Client client = ForOneAttempt(member);
      status = work(client);
      if (absl::IsNotFound(status)) status = work(client);
      if (!absl::IsUnavailable(status)) return status;
      roster_->Refresh(/*after_loss=*/true, call.stop);
    }
    if (tried == &roster_->members() && (has_waited || !retry.Again(status))) return status;
  }
}

std::vector<Client> Replicas::Ranked(uint64_t key) const {
  std::vector<Client> ranked = members();
  std::ranges::sort(ranked, std::greater(),
                    [key](const Client& member) { return Hash(member.address(), key); });
  return ranked;
}

Client Replicas::ForOneAttempt(const Client& member) const {
  return members().size() > 1 || roster_->can_change() ? member.RetryingFor(std::chrono::seconds(0))
                                                       : member;
}

}  // namespace h2bem::client
