#include "server/process/clear_credentials.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpcpp/security/auth_metadata_processor.h>
#include <grpcpp/security/server_credentials.h>

#include <span>
#include <string>

namespace h2bem::server {
namespace {

using Processor = std::shared_ptr<grpc::AuthMetadataProcessor>;

grpc::string_ref TextOf(const grpc_slice& slice) {
  return {reinterpret_cast<const char*>(GRPC_SLICE_START_PTR(slice)), GRPC_SLICE_LENGTH(slice)};
}

// There is no certificate, and so the processor gets no context.
void Process(void* processor, grpc_auth_context* /*context*/, const grpc_metadata* entries,
             size_t count, grpc_process_auth_metadata_done_cb done, void* call) {
  grpc::AuthMetadataProcessor::InputMetadata metadata;
  for (const grpc_metadata& entry : std::span(entries, count))
    metadata.emplace(TextOf(entry.key), TextOf(entry.value));
  const grpc::Status status =
      (*static_cast<Processor*>(processor))->Process(metadata, nullptr, nullptr, nullptr);
  done(call, nullptr, 0, nullptr, 0, static_cast<grpc_status_code>(status.error_code()),
       status.error_message().c_str());
}

class Clear final : public grpc::ServerCredentials {
 public:
  void SetAuthMetadataProcessor(const Processor& processor) override {
    const auto destroy = [](void* held) { delete static_cast<Processor*>(held); };
    grpc_server_credentials_set_auth_metadata_processor(
        core_.get(), {Process, destroy, new Processor(processor)});
  }

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), core_.get());
  }

  std::unique_ptr<grpc_server_credentials, void (*)(grpc_server_credentials*)> core_{
      grpc_insecure_server_credentials_create(), grpc_server_credentials_release};
};

}  // namespace

std::shared_ptr<grpc::ServerCredentials> ClearCredentials() { return std::make_shared<Clear>(); }

}  // namespace h2bem::server
