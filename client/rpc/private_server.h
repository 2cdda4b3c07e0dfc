#ifndef CLIENT_RPC_PRIVATE_SERVER_H_
#define CLIENT_RPC_PRIVATE_SERVER_H_

#include <sys/types.h>

#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/call_options.h"
#include "client/base/descriptor.h"

namespace h2bem::client {

// The path of h2bem-server: H2BEM_SERVER_BINARY if that is set, else beside the running program or
// in ../server from there (as in bazel-bin), else on PATH. NOT_FOUND says where it looked.
absl::StatusOr<std::string> FindServerBinary();

// An h2bem-server that runs as a child, on a Unix socket in a folder that only this user can enter.
//
// The child exits when its standard input ends. This process holds the other end, which the kernel
// closes however the process dies. The child has a session of its own, so that a terminal's Ctrl-C
// reaches the parent alone. Thread-safe.
class PrivateServer {
 public:
  // Returns once the server listens, by default within a minute. `flags` go to the server, and a
  // --listen among them replaces the private socket.
  static absl::StatusOr<std::unique_ptr<PrivateServer>> Start(std::vector<std::string> flags,
                                                              const CallOptions& call = {});

  PrivateServer(const PrivateServer&) = delete;
  PrivateServer& operator=(const PrivateServer&) = delete;
  // Ends the server, waits for it, and removes the folder.
  ~PrivateServer();

  // The server's address, in the form that gRPC takes.
  const std::string& address() const { return address_; }
  pid_t pid() const { return pid_; }

  // OK while the server runs. Otherwise UNAVAILABLE, with how it ended and its last words. A dying
  // server closes its connections first, so this waits a moment for it.
  absl::Status CheckAlive();

 private:
  PrivateServer() = default;
  absl::Status Spawn(std::vector<std::string> arguments);
  absl::Status AwaitListening(const CallOptions& call);
  // How the child ended, as waitpid tells it, or nothing if it still runs after `patience`.
  std::optional<int> AwaitExit(std::chrono::milliseconds patience);

  std::string binary_;
  std::string folder_;
  std::string address_;
  pid_t pid_ = 0;
  Descriptor lifeline_;  // The pipe to the child's standard input.
  Descriptor output_;    // The pipe from its standard output.
  Descriptor log_;       // A file in memory that takes its standard error.

  std::mutex mutex_;
  std::optional<int> wait_status_;  // Guarded by mutex_.
};

}  // namespace h2bem::client

#endif  // CLIENT_RPC_PRIVATE_SERVER_H_
