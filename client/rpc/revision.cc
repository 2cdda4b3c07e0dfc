#include "client/rpc/revision.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/base/status_macros.h"
#include "h2bem/v1/server_service.grpc.pb.h"

namespace h2bem::client {

absl::Status CheckServerKnows(const Connection& connection,
                              std::span<const std::string_view> new_fields,
                              const CallLimits& limits) {
  if (new_fields.empty()) return absl::OkStatus();
  v1::ServerInfo info;
  CLIENT_RETURN_IF_ERROR(connection.CallOnce(&v1::ServerService::Stub::GetServerInfo,
                                             v1::GetServerInfoRequest(), limits, info));
  if (info.api_revision() >= 1) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("the server at ", connection.address(), " is too old for ",
                   absl::StrJoin(new_fields, " and ", absl::StreamFormatter()),
                   ", and would solve another problem: it has API revision ", info.api_revision(),
                   ", and this needs 1. Upgrade that h2bem-server, or use a newer one"));
}

}  // namespace h2bem::client
