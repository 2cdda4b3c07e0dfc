#include "client/roster.h"

#include <algorithm>
#include <future>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/rpc/address.h"

namespace h2bem::client {
namespace {

using std::chrono::seconds;

// Connects to the listed replicas. Those that are `known` are taken as they are.
Roster::Members Greet(const std::vector<ConnectOptions>& listed, const Roster::Members& known,
                      const CallOptions& call) {
  const auto greet = [&](const ConnectOptions& each) -> absl::StatusOr<Client> {
    const auto present = std::ranges::find(known.present, each.address, &Client::address);
    if (present != known.present.end()) return *present;
    const auto absent = std::ranges::find(known.absent, each.address, &Absentee::address);
    return absent != known.absent.end() ? absent->why : Client::Connect(each, call);
  };
  // Greet all at once, so that the silent ones share one wait.
  std::vector<std::future<absl::StatusOr<Client>>> answers;
  answers.reserve(listed.size());
  for (const ConnectOptions& each : listed)
    answers.push_back(std::async(std::launch::async, greet, each));
  Roster::Members members = {{}, {}, listed};
  for (size_t i = 0; i < listed.size(); ++i) {
    if (absl::StatusOr<Client> client = answers[i].get(); client.ok()) {
      members.present.push_back(*std::move(client));
    } else {
      members.absent.push_back({listed[i].address, client.status()});
    }
  }
  return members;
}

}  // namespace

absl::StatusOr<std::shared_ptr<Roster>> Roster::Connect(const ConnectOptions& options,
                                                        const CallOptions& call) {
  CLIENT_ASSIGN_OR_RETURN(const std::vector<ConnectOptions> listed, ListReplicas(options));
  Members members = Greet(listed, {}, call);
  CLIENT_RETURN_IF_ERROR(CheckNotStopped(call.stop));
  if (!members.present.empty()) return std::make_shared<Roster>(options, std::move(members));
  // A refusal says more than a silence.
  const absl::Status& why = std::ranges::min_element(members.absent, {}, [](const auto& each) {
                              return absl::IsUnavailable(each.why);
                            })->why;
  if (listed.size() == 1) return why;
  return absl::Status(why.code(), absl::StrCat("none of ", listed.size(),
                                               " replicas can be used: ", why.message()));
}

Roster::Roster(ConnectOptions options, Members first) : options_(std::move(options)) {
  history_.push_back(std::move(first));
}

const Roster::Members& Roster::members() const {
  const std::scoped_lock lock(mutex_);
  return history_.back();
}

bool Roster::can_change() const {
  return std::ranges::any_of(members().listed,
                             [](const ConnectOptions& each) { return !each.host_name.empty(); });
}

void Roster::Refresh(bool after_loss, const std::stop_token& stop) {
  // Another thread is at it, and a call that has a replica need not wait for that.
  const std::unique_lock refreshing(refreshing_, std::try_to_lock);
  const auto now = std::chrono::steady_clock::now();
  if (!refreshing || options_.address.empty() || now - refreshed_ < seconds(after_loss ? 1 : 30))
    return;
  refreshed_ = now;
  const Members& before = members();
  const absl::StatusOr<std::vector<ConnectOptions>> listed = ListReplicas(options_, before.listed);
  if (!listed.ok()) return;
  Members found =
      Greet(*listed, {before.present, after_loss ? std::vector<Absentee>() : before.absent, {}},
            {.stop = stop, .timeout = seconds(2)});
  if (found.present.empty() || stop.stop_requested()) return;
  if (found.absent.size() == before.absent.size() &&
      std::ranges::equal(found.present, before.present, {}, &Client::address, &Client::address))
    return;
  const std::scoped_lock lock(mutex_);
  history_.push_back(std::move(found));
}

}  // namespace h2bem::client
