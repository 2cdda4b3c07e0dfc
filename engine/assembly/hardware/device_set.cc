#include "engine/assembly/hardware/device_set.h"

#include "engine/device/cpu/cpu_device.h"

namespace h2bem {

DeviceSet CpuOnly() {
  static const auto* const kCpu = new CpuDevice;
  return {{kCpu}};
}

}  // namespace h2bem
