// An error as it travels in a call's trailing metadata.

#ifndef SERVER_WIRE_STATUS_H_
#define SERVER_WIRE_STATUS_H_

#include <string>

#include "absl/status/status.h"

namespace h2bem::server {

struct WireStatus {
  std::string message;
  std::string details;  // A serialized google.rpc.Status, or empty if no field is at fault.
};

// A long message loses its middle, so that both parts fit in the 8 kB of metadata that a client
// accepts.
WireStatus ToWire(const absl::Status& status);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_STATUS_H_
