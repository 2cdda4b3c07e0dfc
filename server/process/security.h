// Who may call. See docs/security.md.

#ifndef SERVER_PROCESS_SECURITY_H_
#define SERVER_PROCESS_SECURITY_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/process/listen_address.h"

namespace grpc {
class ServerCredentials;
}  // namespace grpc

namespace h2bem::server {

// Each field is the flag of its name. A path is empty where its flag is not given.
struct SecurityOptions {
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  bool insecure = false;
};

// Every call but a health check then needs what the options ask for. INVALID_ARGUMENT names a flag
// that is missing, or whose file is of no use.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> MakeCredentials(
    const SecurityOptions& options, const ListenAddress& address);

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_SECURITY_H_
