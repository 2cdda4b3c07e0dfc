#ifndef CLIENT_RPC_REVISION_H_
#define CLIENT_RPC_REVISION_H_

#include <span>

#include "absl/status/status.h"
#include "client/messages/new_fields.h"
#include "client/rpc/call_limits.h"
#include "client/rpc/connection.h"

namespace h2bem::client {

// FAILED_PRECONDITION if the server would ignore these fields. It makes no call if there are none,
// and otherwise one attempt. Call it before each attempt at the request, since an older server may
// have taken the place of a lost one.
absl::Status CheckServerKnows(const Connection& connection, std::span<const NewField> new_fields,
                              const CallLimits& limits);

}  // namespace h2bem::client

#endif  // CLIENT_RPC_REVISION_H_
