#ifndef ENGINE_ASSEMBLY_DEVICE_SET_H_
#define ENGINE_ASSEMBLY_DEVICE_SET_H_

#include <vector>

namespace h2bem {

class Device;

// Where an assembly computes.
struct DeviceSet {
  // They draw from one queue.
  std::vector<const Device*> working;
  // Takes over if they all fail, or if there are none. May be null.
  const Device* reserve = nullptr;
  // Whether a card keeps the operator only if it multiplies faster than the CPU.
  bool races_products = false;
};

DeviceSet CpuOnly();

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_DEVICE_SET_H_
