#ifndef ENGINE_ASSEMBLY_HARDWARE_DEVICE_SET_H_
#define ENGINE_ASSEMBLY_HARDWARE_DEVICE_SET_H_

#include <vector>

namespace h2bem {

class Device;

// The devices on which an assembly computes.
struct DeviceSet {
  // These devices take their work from one queue.
  std::vector<const Device*> working;
  // This device takes over if the working ones all fail, or if there are none. It may be null.
  const Device* reserve = nullptr;
  // Whether a card keeps the operator only if it multiplies faster than the CPU.
  bool races_products = false;
};

DeviceSet CpuOnly();

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_HARDWARE_DEVICE_SET_H_
