// h2bem-server: see docs/server.md.

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <malloc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <variant>

#include "absl/status/statusor.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/system_limits.h"
#include "engine/base/threads.h"
#include "server/base/errors.h"
#include "server/base/log.h"
#include "server/base/version.h"
#include "server/process/flags.h"
#include "server/process/health_port.h"
#include "server/process/lifetime.h"
#include "server/process/listen_address.h"
#include "server/process/logging.h"
#include "server/process/metrics_port.h"
#include "server/process/server.h"

// While it loads, Highway's library spends 4 ms on this for its benchmarks, which nothing here
// uses. A program's definition takes the place of a library's.
namespace hwy::platform {
uint64_t TimerResolution() { return 1; }  // NOLINT(misc-use-internal-linkage)
}  // namespace hwy::platform

namespace h2bem::server {
namespace {

// Each of malloc's arenas keeps freed memory at its end, where malloc_trim does not reach, and
// calls come on hundreds of threads.
void LimitWhatMallocKeeps(int64_t budget_bytes) {
  const int arenas = 2 * ThreadCount();
  mallopt(M_ARENA_MAX, arenas);
  // By default an arena comes to keep this much, which spares large vectors their page faults.
  constexpr int64_t kUsualBytes = 64 << 20;
  const int64_t kept_bytes = std::clamp<int64_t>(budget_bytes / 16 / arenas, 1 << 20, kUsualBytes);
  mallopt(M_TRIM_THRESHOLD, static_cast<int>(kept_bytes));
  mallopt(M_MMAP_THRESHOLD, static_cast<int>(kept_bytes / 2));
}

absl::Status Serve(Flags flags) {
  H2BEM_ASSIGN_OR_RETURN(flags.server.address, ParseListenAddress(flags.listen));
  HoldStopSignals();
  SetUpLogging(flags.log_level, flags.log_format == "json");
  const ThreadBudget budget(
      flags.threads.value_or(std::min(ThreadCount(), CoreQuota().value_or(ThreadCount()))));
  LimitWhatMallocKeeps(std::min(flags.server.memory_bytes, MemoryLimit()));
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  std::unique_ptr<HealthPort> health;
  if (!flags.health_listen.empty()) {
    H2BEM_ASSIGN_OR_RETURN(const ListenAddress address,
                           ParseListenAddress(flags.health_listen, "--health-listen"));
    H2BEM_ASSIGN_OR_RETURN(health, HealthPort::Open(address));
  }
  H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<Server> server, Server::Start(flags.server));
  std::unique_ptr<MetricsPort> metrics;
  if (!flags.metrics_listen.empty()) {
    H2BEM_ASSIGN_OR_RETURN(const ListenAddress address,
                           ParseListenAddress(flags.metrics_listen, "--metrics-listen"));
    H2BEM_ASSIGN_OR_RETURN(metrics, MetricsPort::Open(address, server->state()));
  }
  if (health != nullptr) health->SetServing(true);
  if (flags.exit_on_stdin_close) ExitWhenStdinCloses(flags.server.address);
  Log(LogLevel::kInfo, "version {}, {} computing threads, {:.3g} GB of memory", kVersion,
      ThreadCount(), 1e-9 * MemoryLimit());
  std::cout << "listening on " << server->address().ToString() << '\n';
  if (health != nullptr) std::cout << "health on " << health->address().ToString() << '\n';
  if (metrics != nullptr) std::cout << "metrics on " << metrics->address().ToString() << '\n';
  std::cout << std::flush;

  Log(LogLevel::kInfo, "stopping on signal {}", AwaitStopSignal());
  if (health != nullptr) health->SetServing(false);
  server->Drain([] { return !IsStopSignalledSoon(); });
  metrics.reset();
  server.reset();
  if (flags.exit_on_stdin_close) RemovePrivateSocket(flags.server.address);
  return absl::OkStatus();
}

int Main(int argc, const char* const* argv) {
  const std::variant<Flags, int> flags = ParseFlags(argc, argv);
  if (const int* exit_status = std::get_if<int>(&flags)) return *exit_status;
  const absl::Status status = CatchExceptions([&] { return Serve(std::get<Flags>(flags)); });
  if (status.ok()) return EXIT_SUCCESS;
  // Bypass the log, which may be off.
  std::cerr << "h2bem-server: " << status.message() << '\n';
  return absl::IsInvalidArgument(status) ? kUsageExitStatus : EXIT_FAILURE;
}

}  // namespace
}  // namespace h2bem::server

int main(int argc, char** argv) { return h2bem::server::Main(argc, argv); }
