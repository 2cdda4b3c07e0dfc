#ifndef SERVER_BASE_DEVICE_H_
#define SERVER_BASE_DEVICE_H_

#include <cstdint>

namespace h2bem::server {

// Where to compute: on the GPUs and the CPU together, on the CPU, or on the GPUs.
enum class Device : std::uint8_t { kAuto, kCpu, kCuda };

}  // namespace h2bem::server

#endif  // SERVER_BASE_DEVICE_H_
