#ifndef SERVER_PROCESS_SERVER_H_
#define SERVER_PROCESS_SERVER_H_

#include <cstdint>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/base/memory.h"
#include "server/base/ticker.h"
#include "server/process/listen_address.h"
#include "server/process/security.h"
#include "server/rpc/state.h"

namespace grpc {
class Server;
class Service;
}  // namespace grpc

namespace h2bem::server {

struct ServerOptions : StateOptions {
  ListenAddress address;
  SecurityOptions security;
  std::filesystem::path state_dir;  // Empty for none.
  int64_t memory_bytes = std::numeric_limits<int64_t>::max();
  // Whether kAuto leaves the GPUs alone until a request needs them. kCpu always does, kCuda never.
  bool defer_gpus = false;
};

// Serves h2bem.v1 and the health service, on threads of its own, for as long as it lives. A process
// has one at a time, since it holds the memory budget.
class Server {
 public:
  // Fails if the address, the device or the state directory cannot be used. CUDA may start threads,
  // which inherit the caller's signal mask.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const ServerOptions& options);

  // Cancels all jobs, gives calls a moment to end, cancels the rest, and waits for their threads.
  ~Server();

  // Turns health to not serving and takes no more jobs. Returns once the running job and the calls
  // have ended, the grace period has, or pause() returns false.
  void Drain(absl::FunctionRef<bool()> pause);

  // The address, with the port that was really bound.
  const ListenAddress& address() const { return address_; }
  const State& state() const { return state_; }

 private:
  Server(const ServerOptions& options, std::unique_ptr<StateDirectory> directory);

  // The order makes each member end before those that it uses.
  ListenAddress address_;
  MemoryBudget budget_;
  std::unique_ptr<StateDirectory> directory_;
  State state_;
  std::optional<Ticker> housekeeper_;
  std::vector<std::unique_ptr<grpc::Service>> services_;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_SERVER_H_
