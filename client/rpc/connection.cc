#include "client/rpc/connection.h"

#include "absl/strings/str_cat.h"
#include "client/base/field_path.h"
#include "client/rpc/address.h"
#include "client/rpc/channel.h"
#include "client/rpc/secrets.h"
#include "h2bem/v1/error_details.pb.h"

namespace h2bem::client {
namespace {

// Empty if the error's details name no field, or cannot be read.
std::string BlamedField(const grpc::Status& status) {
  v1::Status message;
  if (status.ok() || !message.ParseFromString(status.error_details())) return "";
  for (const google::protobuf::Any& detail : message.details()) {
    v1::BadRequest faults;
    if (detail.type_url().ends_with("/google.rpc.BadRequest") &&
        faults.ParseFromString(detail.value()) && !faults.field_violations().empty()) {
      return faults.field_violations(0).field();
    }
  }
  return "";
}

}  // namespace

CallContext::CallContext(const Connection& connection, const CallLimits& limits)
    : cancel_on_stop_(limits.stop, [this] { context_.TryCancel(); }) {
  if (limits.deadline) context_.set_deadline(*limits.deadline);
  // The token is plain metadata: gRPC drops call credentials without TLS, even on loopback.
  if (!connection.token_.empty()) {
    context_.AddMetadata("authorization", "Bearer " + connection.token_);
  }
}

absl::StatusOr<std::shared_ptr<const Connection>> Connection::Open(const ConnectOptions& options) {
  CLIENT_RETURN_IF_ERROR(CheckAddress(options.address));
  CLIENT_ASSIGN_OR_RETURN(const Secrets secrets, ReadSecrets(options));
  return std::shared_ptr<const Connection>(new Connection(options, secrets, nullptr));
}

std::shared_ptr<const Connection> Connection::Open(std::unique_ptr<PrivateServer> server) {
  ConnectOptions options = {.address = server->address()};
  return std::shared_ptr<const Connection>(
      new Connection(std::move(options), {}, std::move(server)));
}

Connection::Connection(ConnectOptions options, const Secrets& secrets,
                       std::unique_ptr<PrivateServer> server)
    : options_(std::move(options)),
      token_(secrets.token),
      server_(std::move(server)),
      channel_(MakeChannel(options_, secrets)) {}

std::shared_ptr<const Connection> Connection::RetryingFor(
    std::chrono::milliseconds duration) const {
  auto copy = std::make_shared<Connection>(*this);
  copy->options_.retry_for = duration;
  return copy;
}

absl::Status Connection::Explain(const grpc::Status& status) const {
  if (status.error_code() != grpc::StatusCode::UNAVAILABLE) {
    return WithFieldPath(
        {static_cast<absl::StatusCode>(status.error_code()), status.error_message()},
        BlamedField(status));
  }
  if (server_ != nullptr) CLIENT_RETURN_IF_ERROR(server_->CheckAlive());
  return absl::UnavailableError(
      absl::StrCat("no connection to the server at ", address(), ": ", status.error_message()));
}

Retry Connection::StartRetry(const CallLimits& limits) const {
  // Nothing comes between a client and its private server, so a lost one has died.
  return {server_ == nullptr ? channel_ : nullptr, options_, limits};
}

absl::Status Connection::Persist(const CallLimits& limits,
                                 absl::FunctionRef<absl::Status()> attempt) const {
  Retry retry = StartRetry(limits);
  absl::Status status = attempt();
  while (retry.Again(status)) status = attempt();
  return status;
}

}  // namespace h2bem::client
