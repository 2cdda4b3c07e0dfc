#ifndef SERVER_PROCESS_HEALTH_PORT_H_
#define SERVER_PROCESS_HEALTH_PORT_H_

#include <memory>

#include "absl/status/statusor.h"
#include "server/process/listen_address.h"

namespace grpc {
class CallbackGenericService;
class Server;
}  // namespace grpc

namespace h2bem::server {

// The health service alone and in clear, since Kubernetes' probes speak no TLS. The service
// "liveness" is always serving.
class HealthPort {
 public:
  static absl::StatusOr<std::unique_ptr<HealthPort>> Open(const ListenAddress& address);
  ~HealthPort();

  // Sets the health of the service "", which is not serving at first.
  void SetServing(bool is_serving);
  // The address, with the port that was really bound.
  const ListenAddress& address() const { return address_; }

 private:
  HealthPort() = default;

  ListenAddress address_;
  std::unique_ptr<grpc::CallbackGenericService> refuser_;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_HEALTH_PORT_H_
