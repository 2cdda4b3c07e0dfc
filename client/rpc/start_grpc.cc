#include "client/rpc/start_grpc.h"

#include <grpc/grpc.h>

#include <mutex>

#include "absl/base/internal/sysinfo.h"

namespace h2bem::client {

void StartGrpc() {
  static std::once_flag started;
  std::call_once(started, [] {
    // gRPC 1.51 takes a mutex between connect() and reading its errno. The first time that such a
    // mutex is contended, Abseil looks for the clock's rate in a file that seldom exists, and a
    // good connection fails with "No such file or directory". So that look is taken now.
    absl::base_internal::NominalCPUFrequency();
    // gRPC is never shut down: after a large transfer, that waits up to 10 s for a poller.
    grpc_init();
  });
}

}  // namespace h2bem::client
