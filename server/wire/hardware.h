#ifndef SERVER_WIRE_HARDWARE_H_
#define SERVER_WIRE_HARDWARE_H_

#include "engine/assembly/hardware/hardware.h"
#include "h2bem/v1/server_service.pb.h"

namespace h2bem::server {

v1::Hardware ToProto(const Hardware& hardware);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_HARDWARE_H_
