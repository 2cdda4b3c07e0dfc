// Requests that can be large. gRPC reads an ordinary method's request before its handler starts,
// and so outside the budget. These methods read theirs as a stream of one message, and flow control
// holds it back in its client until there is room.

#ifndef SERVER_RPC_BULKY_REQUEST_H_
#define SERVER_RPC_BULKY_REQUEST_H_

#include <grpcpp/server_context.h>

#include <grpcpp/support/sync_stream.h>
#include <cstdint>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/base/status_macros.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/call.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// Whether a method's requests are large as a rule, or only may be.
enum class Bulk : std::uint8_t { kUsual, kRare };

// read() returns the request's size, or a negative number if none came.
absl::StatusOr<MemoryReservation> ReadInTurn(const State& state, const grpc::ServerContext& context,
                                             Bulk bulk, absl::FunctionRef<int64_t()> read);

// Waits for room, reads the request and returns body(request). Until then, calls that lack memory
// wait for this one.
template <class Request, class Stream, class Body>
absl::Status WithRequest(const State& state, const grpc::ServerContext& context, Stream& stream,
                         Bulk bulk, const Body& body) {
  Request arriving;
  const absl::StatusOr<MemoryReservation> turn = ReadInTurn(state, context, bulk, [&] {
    return Receive(stream, arriving) ? static_cast<int64_t>(arriving.ByteSizeLong()) : -1;
  });
  if (!turn.ok()) return turn.status();
  // The move makes sure that the request is freed before the turn ends.
  Request request = std::move(arriving);
  return body(request);
}

// The same for a method with one response, which body(request, response) fills.
template <class Request, class Response, class Body>
absl::Status Answer(const State& state, const grpc::ServerContext& context,
                    grpc::ServerUnaryStreamer<Request, Response>& stream, const Body& body) {
  Response response;
  H2BEM_RETURN_IF_ERROR(
      WithRequest<Request>(state, context, stream, Bulk::kRare,
                           [&](const Request& request) { return body(request, response); }));
  // Marked as the last message, it travels together with the status.
  return stream.Write(response, grpc::WriteOptions().set_last_message()) ? absl::OkStatus()
                                                                         : ClientLeft();
}

}  // namespace h2bem::server

#endif  // SERVER_RPC_BULKY_REQUEST_H_
