#ifndef ENGINE_DEVICE_CPU_CPU_DEVICE_H_
#define ENGINE_DEVICE_CPU_CPU_DEVICE_H_

#include "engine/device/device.h"

namespace h2bem {

// The host's cores, with the widest vectors that they have. An entry's bits depend neither on the
// package that it is in nor on its lane.
class CpuDevice : public Device {
 public:
  CpuDevice() = default;
  // With `keeps_planned_rules`, it seeks no cheaper way for any pair (costly_pairs.h), and so
  // differs from another device by rounding alone.
  explicit CpuDevice(bool keeps_planned_rules) : keeps_planned_rules_(keeps_planned_rules) {}

  Traits traits() const override;
  std::unique_ptr<Session> Open(const Integrand& integrand) const override;

 private:
  bool keeps_planned_rules_ = false;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_CPU_DEVICE_H_
