#include "client/rpc/revision.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/base/status_macros.h"
#include "h2bem/v1/server_service.grpc.pb.h"

namespace h2bem::client {

absl::Status CheckServerKnows(const Connection& connection, std::span<const NewField> new_fields,
                              const CallLimits& limits) {
  if (new_fields.empty()) return absl::OkStatus();
  v1::ServerInfo info;
  CLIENT_RETURN_IF_ERROR(connection.CallOnce(&v1::ServerService::Stub::GetServerInfo,
                                             v1::GetServerInfoRequest(), limits, info));
  std::vector<std::string> unknown;
  int needed = 0;
  for (const auto& [name, revision] : new_fields) {
    if (revision > info.api_revision()) unknown.emplace_back(name);
    needed = std::max(needed, revision);
  }
  if (unknown.empty()) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      "the server at ", connection.address(), " is too old for ", absl::StrJoin(unknown, " and "),
      ", and would solve another problem: it has API revision ", info.api_revision(),
      ", and this needs ", needed, ". Upgrade that h2bem-server, or use a newer one"));
}

}  // namespace h2bem::client
