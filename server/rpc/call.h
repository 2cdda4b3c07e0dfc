// What every handler needs.

#ifndef SERVER_RPC_CALL_H_
#define SERVER_RPC_CALL_H_

#include <grpcpp/server_context.h>
#include <grpcpp/support/status.h>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// Runs the body of a handler: contains its exceptions, logs and counts its outcome, and converts
// its status.
grpc::Status Handle(State& state, grpc::ServerContext* context, const char* method,
                    absl::FunctionRef<absl::Status()> body);
// Handle for a streaming call, which also enforces the limit on streams.
grpc::Status HandleStream(State& state, grpc::ServerContext* context, const char* method,
                          absl::FunctionRef<absl::Status()> body);

// Runs work that stops when the call is cancelled.
inline absl::Status WhileWanted(State& state, const grpc::ServerContext& context,
                                absl::FunctionRef<absl::Status(Progress&)> work) {
  return state.relay.Run([&] { return context.IsCancelled(); }, work);
}

// The status of a call that was cancelled, timed out or lost its connection. Nobody receives it.
inline absl::Status ClientLeft() { return absl::CancelledError("the client left"); }

// Returns transfer(), which blocks on the client of this thread's call. If that takes too long, the
// call is cancelled.
bool AwaitClient(absl::FunctionRef<bool()> transfer);

template <class Writer, class Message>
absl::Status Send(Writer& writer, const Message& message) {
  return AwaitClient([&] { return writer.Write(message); }) ? absl::OkStatus() : ClientLeft();
}

// False at the stream's end.
template <class Reader, class Message>
bool Receive(Reader& reader, Message& message) {
  return AwaitClient([&] { return reader.Read(&message); });
}

}  // namespace h2bem::server

#endif  // SERVER_RPC_CALL_H_
