// Client: reaching a server.

#include "client/client.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/base/status_macros.h"
#include "client/messages/convert.h"
#include "client/rpc/channel.h"
#include "client/rpc/connection.h"
#include "client/rpc/private_server.h"
#include "h2bem/v1/server_service.grpc.pb.h"

namespace h2bem::client {

absl::StatusOr<Client> Client::Connect(const std::string& address, const CallOptions& call) {
  return Connect(ConnectOptions{.address = address}, call);
}

absl::StatusOr<Client> Client::Connect(const ConnectOptions& options, const CallOptions& call) {
  const std::string& address = options.address;
  CLIENT_ASSIGN_OR_RETURN(std::shared_ptr<const Connection> connection, Connection::Open(options));
  const std::chrono::milliseconds timeout = call.timeout.value_or(std::chrono::seconds(10));
  v1::ServerInfo info;
  const absl::Status status =
      connection->CallOnce(&v1::ServerService::Stub::GetServerInfo, v1::GetServerInfoRequest(),
                           CallLimits({.stop = call.stop, .timeout = timeout}), info);
  if (absl::IsDeadlineExceeded(status)) {
    return absl::UnavailableError(absl::StrCat("the server at ", address, " did not answer in ",
                                               std::chrono::duration<double>(timeout).count(),
                                               " s"));
  }
  if (absl::IsUnimplemented(status)) {
    return absl::UnavailableError(absl::StrCat("the server at ", address, " is no h2bem-server"));
  }
  if (!status.ok()) return WithCause(status, options, call.stop);
  return Client(std::move(connection));
}

absl::StatusOr<Client> Client::StartPrivate(const PrivateServerOptions& options,
                                            const CallOptions& call) {
  std::vector<std::string> flags;
  switch (options.device) {
    case Device::kUnknown:
      return absl::InvalidArgumentError("device is kUnknown; it must be a known value");
    case Device::kServerDefault:
    case Device::kAuto:
      flags.emplace_back("--device=auto");
      break;
    case Device::kCpu:
      flags.emplace_back("--device=cpu");
      break;
    case Device::kCuda:
      flags.emplace_back("--device=cuda");
      break;
  }
  if (options.threads) flags.push_back(absl::StrCat("--threads=", *options.threads));
  if (options.gpus) {
    if (options.gpus->empty()) {
      return absl::InvalidArgumentError("gpus is empty; it must name a card, or be unset for all");
    }
    flags.push_back("--gpus=" + absl::StrJoin(*options.gpus, ","));
  }
  CLIENT_ASSIGN_OR_RETURN(std::unique_ptr<PrivateServer> server,
                          PrivateServer::Start(std::move(flags), call));
  return Client(Connection::Open(std::move(server)));
}

const std::string& Client::address() const { return connection_->address(); }

Client Client::RetryingFor(std::chrono::milliseconds duration) const {
  return Client(connection_->RetryingFor(duration));
}

Retry Client::StartRetry(const CallLimits& limits) const { return connection_->StartRetry(limits); }

absl::StatusOr<ServerInfo> Client::GetServerInfo(const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::ServerInfo message,
                          connection_->Call(&v1::ServerService::Stub::GetServerInfo,
                                            v1::GetServerInfoRequest(), CallLimits(call)));
  ServerInfo info;
  info.version = message.version();
  info.threads = message.thread_count();
  info.api_revision = message.api_revision();
  for (const int device : message.devices()) {
    info.devices.push_back(FromMessage(static_cast<v1::Device>(device)));
  }
  return info;
}

absl::StatusOr<ServerStatus> Client::GetServerStatus(const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::ServerStatus message,
                          connection_->Call(&v1::ServerService::Stub::GetServerStatus,
                                            v1::GetServerStatusRequest(), CallLimits(call)));
  return ServerStatus{
      .start_time = std::chrono::sys_seconds(std::chrono::seconds(message.start_time().seconds())),
      .stopping = message.stopping(),
      .durable = message.durable(),
      .memory_budget_bytes = message.memory_budget_bytes(),
      .memory_used_bytes = message.memory_used_bytes(),
      .meshes = message.mesh_count(),
      .operators = message.operator_count(),
      .evicted_operators = message.evicted_operator_count(),
      .solutions = message.solution_count(),
      .queued_jobs = message.queued_job_count(),
      .running_jobs = message.running_job_count(),
      .calls = message.call_count(),
      .problems = {message.problems().begin(), message.problems().end()}};
}

absl::StatusOr<HardwareInfo> Client::GetHardware(const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::Hardware message,
                          connection_->Call(&v1::ServerService::Stub::GetHardware,
                                            v1::GetHardwareRequest(), CallLimits(call)));
  HardwareInfo info;
  info.cpu = {.instruction_set = message.cpu().instruction_set(),
              .threads = message.cpu().thread_count()};
  for (const v1::Gpu& gpu : message.gpus()) {
    info.gpus.push_back({.index = gpu.index(),
                         .name = gpu.display_name(),
                         .capability_major = gpu.compute_capability_major(),
                         .capability_minor = gpu.compute_capability_minor(),
                         .memory_bytes = gpu.memory_bytes(),
                         .usable = gpu.usable(),
                         .problem = gpu.problem()});
  }
  info.gpu_problem = message.gpu_problem();
  return info;
}

}  // namespace h2bem::client
