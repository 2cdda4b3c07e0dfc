#ifndef SERVER_PROCESS_LISTEN_ADDRESS_H_
#define SERVER_PROCESS_LISTEN_ADDRESS_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace h2bem::server {

// Where a server listens: a TCP port, or a Unix socket.
struct ListenAddress {
  std::string host;  // The host as it was given, so an IPv6 address has its brackets.
  int port = 0;      // 0 asks for any free one.
  std::string socket_path;

  bool is_unix() const { return !socket_path.empty(); }
  // HOST:PORT or unix:PATH.
  std::string ToString() const;
  // The address in the form that gRPC reads.
  std::string ToUri() const;
};

// The inverse of ToString. INVALID_ARGUMENT names the flag.
absl::StatusOr<ListenAddress> ParseListenAddress(absl::string_view text,
                                                 absl::string_view flag = "--listen");

// Whether only this machine can reach it.
bool IsLocal(const ListenAddress& address);

// UNAVAILABLE, with the system's reason, if the address is taken or cannot be used. gRPC alone
// would replace a live Unix socket, and be content with one of a host's several addresses.
absl::Status CheckAddressIsFree(const ListenAddress& address);

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_LISTEN_ADDRESS_H_
