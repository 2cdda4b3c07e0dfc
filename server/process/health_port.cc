#include "server/process/health_port.h"

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/server_builder_option.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <vector>

#include "engine/base/status_macros.h"

namespace h2bem::server {
namespace {

// Reflection adds itself to every server.
class WithoutPlugins final : public grpc::ServerBuilderOption {
 public:
  void UpdateArguments(grpc::ChannelArguments* /*arguments*/) override {}
  void UpdatePlugins(std::vector<std::unique_ptr<grpc::ServerBuilderPlugin>>* plugins) override {
    plugins->clear();
  }
};

}  // namespace

absl::StatusOr<std::unique_ptr<HealthPort>> HealthPort::Open(const ListenAddress& address) {
  H2BEM_RETURN_IF_ERROR(CheckAddressIsFree(address));
  std::unique_ptr<HealthPort> port(new HealthPort);
  port->address_ = address;
  grpc::EnableDefaultHealthCheckService(true);
  grpc::ServerBuilder builder;
  builder.SetOption(std::make_unique<WithoutPlugins>());
  builder.AddListeningPort(address.ToUri(), grpc::InsecureServerCredentials(),
                           &port->address_.port);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // gRPC starts no server without a service of its user's. This one answers UNIMPLEMENTED.
  port->refuser_ = std::make_unique<grpc::CallbackGenericService>();
  builder.RegisterCallbackGenericService(port->refuser_.get());
  port->server_ = builder.BuildAndStart();
  if (port->server_ == nullptr)
    return absl::UnavailableError("cannot listen on " + address.ToString());
  port->SetServing(false);
  port->server_->GetHealthCheckService()->SetServingStatus("liveness", true);
  return port;
}

HealthPort::~HealthPort() {
  if (server_ != nullptr) server_->Shutdown(std::chrono::system_clock::now());
}

void HealthPort::SetServing(bool is_serving) {
  server_->GetHealthCheckService()->SetServingStatus("", is_serving);
}

}  // namespace h2bem::server
