// Where servers are: HOST:PORT or unix:PATH.

#ifndef CLIENT_RPC_ADDRESS_H_
#define CLIENT_RPC_ADDRESS_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/connect_options.h"

namespace h2bem::client {

absl::Status CheckAddress(const std::string& address);

bool IsUnixSocket(const std::string& address);
// It judges by the text alone, so the only host name that counts is localhost.
bool IsOnThisMachine(const std::string& address);

// gRPC obeys http_proxy even for this machine, which no proxy can reach. And it compares no_proxy
// with the address alone, and not with the name that stood for it.
bool BypassesProxy(const ConnectOptions& options);

// The options for each server that `options.address` stands for, without repeats. A name with
// several addresses gives a server for each, whose certificate must still have the name. One that
// did so in `earlier` goes on with a single address too, and keeps the earlier ones if it has none.
absl::StatusOr<std::vector<ConnectOptions>> ListReplicas(
    const ConnectOptions& options, const std::vector<ConnectOptions>& earlier = {});

}  // namespace h2bem::client

#endif  // CLIENT_RPC_ADDRESS_H_
