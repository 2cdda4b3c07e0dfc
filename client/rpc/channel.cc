#include "client/rpc/channel.h"

#include <algorithm>
#include <mutex>
#include <string>

#include "absl/base/internal/sysinfo.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/base/environment.h"
#include "client/rpc/address.h"
#include "grpc/grpc.h"
#include "grpc/support/log.h"
#include "grpcpp/channel.h"
#include "grpcpp/create_channel.h"
#include "grpcpp/security/credentials.h"
#include "grpcpp/support/channel_arguments.h"

namespace h2bem::client {
namespace {

using Clock = std::chrono::system_clock;

// Makes no call, and so sends no secret.
bool AnswersInClear(const std::string& address, const std::stop_token& stop) {
  return AwaitConnection(*MakeChannel({.address = address}, {}),
                         Clock::now() + std::chrono::seconds(1), stop);
}

// gRPC gives no more than these phrases: OpenSSL's reason goes to its log alone.
std::string LikelyCause(const absl::Status& status, const ConnectOptions& options,
                        const std::stop_token& stop) {
  const auto says = [&](const char* phrase) { return absl::StrContains(status.message(), phrase); };
  if (absl::IsUnauthenticated(status)) {
    if (says("certificate") && options.tls_cert.empty()) return "give --tls-cert and --tls-key";
    return options.token_file.empty() ? "give --token-file"
                                      : "the token came from " + options.token_file;
  }
  const bool was_dropped = says("Socket closed") || says("reset by peer") || says("Broken pipe");
  if (!options.uses_tls()) {
    return was_dropped ? "if the server uses TLS, give --tls or --tls-ca" : "";
  }
  if (says("is not in peer certificate")) {
    return "its certificate is for another name; give that as --tls-server-name";
  }
  if (says("secure client channel") || says("secure subchannel") || says("empty address list")) {
    return "a certificate is damaged, or the key does not belong to the client's";
  }
  if (!was_dropped && !says("andshake")) return "";
  if (AnswersInClear(options.address, stop)) return "the server does not use TLS";
  if (!says("Ssl handshake failed") && !options.tls_cert.empty()) {
    return "the server may not trust the certificate in " + options.tls_cert;
  }
  return absl::StrCat("its certificate has expired, or is not signed by an authority ",
                      options.tls_ca.empty() ? "that this system trusts; give one as --tls-ca"
                                             : "in " + options.tls_ca);
}

}  // namespace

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

std::shared_ptr<grpc::Channel> MakeChannel(const ConnectOptions& options, const Secrets& secrets) {
  StartGrpc();
  const std::string& address = options.address;
  grpc::ChannelArguments arguments;
  if (BypassesProxy(options)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  // A connection of its own, which shares no failures with another client in this process.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // Reconnect, and look for a server that has moved, soon enough for a Retry.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2000);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 2000);
  if (!IsUnixSocket(address)) {
    // A machine that vanishes closes no connection, and a queued job can be silent for long.
    arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 30'000);
    arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 30'000);
    arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  }
  if (!options.tls_server_name.empty()) arguments.SetSslTargetNameOverride(options.tls_server_name);
  const auto credentials =
      options.uses_tls()
          ? grpc::SslCredentials({secrets.authorities, secrets.key, secrets.certificate})
          : grpc::InsecureChannelCredentials();
  // Without a scheme, gRPC would take a host called "dns" or "xds" for one.
  return grpc::CreateCustomChannel(IsUnixSocket(address) ? address : "dns:///" + address,
                                   credentials, arguments);
}

bool AwaitConnection(grpc::Channel& channel, Clock::time_point end, const std::stop_token& stop) {
  constexpr std::chrono::milliseconds kStopLatency(50);
  // Do not sleep instead: gRPC reconnects promptly only while some thread waits inside it.
  for (bool was_lost = false;;) {
    const grpc_connectivity_state state = channel.GetState(/*try_to_connect=*/true);
    const bool is_ready = state == GRPC_CHANNEL_READY;
    if ((is_ready && was_lost) || stop.stop_requested() || Clock::now() >= end) return is_ready;
    was_lost = !is_ready;
    channel.WaitForStateChange(state,
                               std::min<Clock::time_point>(end, Clock::now() + kStopLatency));
  }
}

absl::Status WithCause(const absl::Status& status, const ConnectOptions& options,
                       const std::stop_token& stop) {
  const std::string cause = LikelyCause(status, options, stop);
  if (cause.empty()) return status;
  return {status.code(), absl::StrCat(status.message(), " (", cause, ")")};
}

void SilenceGrpcLog() {
  if (EnvironmentVariable("GRPC_VERBOSITY").empty())
    gpr_set_log_function([](gpr_log_func_args*) {});
}

}  // namespace h2bem::client
