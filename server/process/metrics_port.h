#ifndef SERVER_PROCESS_METRICS_PORT_H_
#define SERVER_PROCESS_METRICS_PORT_H_

#include <memory>

#include "absl/status/statusor.h"
#include "server/process/listen_address.h"
#include "server/rpc/state.h"

namespace prometheus {
class Exposer;
}  // namespace prometheus

namespace h2bem::server {

// Serves /metrics over HTTP. See docs/monitoring.md.
class MetricsPort {
 public:
  // `state` must outlive it.
  static absl::StatusOr<std::unique_ptr<MetricsPort>> Open(const ListenAddress& address,
                                                           const State& state);
  ~MetricsPort();

  // The address, with the port that was really bound.
  const ListenAddress& address() const { return address_; }

 private:
  MetricsPort() = default;

  ListenAddress address_;
  std::shared_ptr<prometheus::Collectable> counts_;
  std::shared_ptr<prometheus::Collectable> readings_;
  std::unique_ptr<prometheus::Exposer> exposer_;
};

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_METRICS_PORT_H_
