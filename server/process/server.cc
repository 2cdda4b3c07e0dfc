#include "server/process/server.h"

#include <grpc/grpc.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "server/base/errors.h"
#include "server/rpc/recovery.h"
#include "server/rpc/services.h"
#include "server/state/state_directory.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

// Each call in progress has a thread. Beyond the streams and this many, gRPC answers
// RESOURCE_EXHAUSTED.
constexpr int kOtherCallThreads = 512;
constexpr std::chrono::milliseconds kLastMoment(250);

void ConfigureKeepalive(const ListenAddress& address, grpc::ServerBuilder& builder) {
  // Clients may ping too, even when idle.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  // The kernel reports a dead peer on a Unix socket. Pings would only drop one that is suspended.
  if (address.is_unix()) return;
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 20'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  // A watch of a queued job can be silent for long.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
}

// A call's client may send this much that the call has not asked for. By default gRPC raises that
// with the bandwidth, and takes in whole requests while their calls wait for memory.
void LimitUnreadBytes(const State& state, grpc::ServerBuilder& builder) {
  constexpr int64_t kHttp2Default = 64 << 10;
  constexpr int64_t kEnoughForALongLine = 16 << 20;
  const int64_t share = state.admission.capacity() / 8 / state.limits.max_streams;
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES,
      static_cast<int>(std::clamp(share, kHttp2Default, kEnoughForALongLine)));
}

}  // namespace

Server::Server(const ServerOptions& options, std::unique_ptr<StateDirectory> directory)
    : address_(options.address),
      budget_(options.memory_bytes, {[this](int64_t bytes, Sacrifice sacrifice) {
                                       return state_.reclaimer.ReleaseMemory(bytes, sacrifice);
                                     },
                                     [this] { return state_.DescribeHoldings(); }}),
      directory_(std::move(directory)),
      state_(options, directory_.get()) {
  services_.push_back(NewMeshService(state_));
  services_.push_back(NewOperatorService(state_));
  services_.push_back(NewProblemService(state_));
  services_.push_back(NewJobService(state_));
  services_.push_back(NewServerService(state_));
}

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const ServerOptions& options) {
  // gRPC is never shut down: after a large transfer, that waits up to 10 s for a poller.
  grpc_init();
  H2BEM_RETURN_IF_ERROR(CheckAddressIsFree(options.address));
  H2BEM_ASSIGN_OR_RETURN(const auto credentials,
                         MakeCredentials(options.security, options.address));
  std::unique_ptr<StateDirectory> directory;
  if (!options.state_dir.empty()) {
    H2BEM_ASSIGN_OR_RETURN(directory, StateDirectory::Open(options.state_dir));
  }
  // The threads of products start here, so that they do not inherit a job's low priority.
  StartThreads();
  std::unique_ptr<Server> server(new Server(options, std::move(directory)));
  State& state = server->state_;
  if (state.admission.capacity() == 0) {
    return InvalidField("--memory", MemoryLimit(), "that is too little even for the server itself");
  }
  if (options.device != Device::kAuto || !options.defer_gpus) {
    H2BEM_RETURN_IF_ERROR(state.machine.Choose("--device", options.device).status());
  }
  if (state.directory != nullptr) H2BEM_RETURN_IF_ERROR(Recover(state));
  server->housekeeper_.emplace(kPollInterval, [&state] { state.KeepHouse(); });

  grpc::EnableDefaultHealthCheckService(true);
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort(options.address.ToUri(), credentials, &port);
  // Otherwise two servers would share a port, and each get some of the connections.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(
      static_cast<int>(options.limits.max_streams) + kOtherCallThreads));
  ConfigureKeepalive(options.address, builder);
  LimitUnreadBytes(state, builder);
  for (const auto& service : server->services_) builder.RegisterService(service.get());

  server->server_ = builder.BuildAndStart();
  if (server->server_ == nullptr) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", options.address.ToString(),
                     options.security.tls_cert.empty()
                         ? ""
                         : ". Is --tls-key the key of --tls-cert, and without a passphrase?"));
  }
  if (!options.address.is_unix()) server->address_.port = port;
  for (const char* service :
       {"MeshService", "OperatorService", "ProblemService", "JobService", "ServerService"}) {
    server->server_->GetHealthCheckService()->SetServingStatus(absl::StrCat("h2bem.v1.", service),
                                                               true);
  }
  return server;
}

void Server::Drain(absl::FunctionRef<bool()> pause) {
  server_->GetHealthCheckService()->Shutdown();
  state_.jobs.Drain();
  // A client whose job has ended needs a moment to ask for its results.
  constexpr absl::Duration kQuiet = absl::Seconds(1);
  const absl::Time deadline = absl::Now() + state_.limits.grace_period;
  absl::Time last_busy = absl::InfinitePast();
  do {
    if (state_.jobs.load().running > 0 || state_.calls.size() > 0) last_busy = absl::Now();
  } while (absl::Now() < std::min(deadline, last_busy + kQuiet) && pause());
}

Server::~Server() {
  if (server_ == nullptr) return;
  server_->GetHealthCheckService()->Shutdown();
  state_.jobs.Stop();
  server_->Shutdown(std::chrono::system_clock::now() + kLastMoment);
}

}  // namespace h2bem::server
