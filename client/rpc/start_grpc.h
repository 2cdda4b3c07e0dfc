#ifndef CLIENT_RPC_START_GRPC_H_
#define CLIENT_RPC_START_GRPC_H_

namespace h2bem::client {

// Call it before making a channel. Only the first call does anything.
void StartGrpc();

}  // namespace h2bem::client

#endif  // CLIENT_RPC_START_GRPC_H_
