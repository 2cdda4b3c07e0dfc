// gRPC's channels, behind a header that does not include gRPC.

#ifndef CLIENT_RPC_CHANNEL_H_
#define CLIENT_RPC_CHANNEL_H_

#include <chrono>
#include <memory>
#include <stop_token>

#include "absl/status/status.h"
#include "client/base/connect_options.h"
#include "client/rpc/secrets.h"

namespace grpc {
class Channel;
}

namespace h2bem::client {

// Call it before making a channel. Only the first call does anything.
void StartGrpc();

// It connects at the first call.
std::shared_ptr<grpc::Channel> MakeChannel(const ConnectOptions& options, const Secrets& secrets);

// Waits until `end`, a stop, or the moment that a channel without a connection gets one. Returns
// whether it has one.
bool AwaitConnection(grpc::Channel& channel, std::chrono::system_clock::time_point end,
                     const std::stop_token& stop);

// The failure of a first call, with its likely cause if that lies in TLS or in authentication.
absl::Status WithCause(const absl::Status& status, const ConnectOptions& options,
                       const std::stop_token& stop);

// Turns gRPC's log off in the whole process, unless GRPC_VERBOSITY is set. It is for a program that
// reports failures itself.
void SilenceGrpcLog();

}  // namespace h2bem::client

#endif  // CLIENT_RPC_CHANNEL_H_
