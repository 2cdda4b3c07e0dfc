#ifndef ENGINE_TESTING_REFERENCE_DEVICE_H_
#define ENGINE_TESTING_REFERENCE_DEVICE_H_

#include "engine/device/device.h"

namespace h2bem {

// The reference for tests: one worker that computes one pair at a time, in scalar doubles. It uses
// the CPU's choice of rules and its bases.
class ReferenceDevice : public Device {
 public:
  Traits traits() const override {
    return {"reference", "reference", "scalar", 1, int64_t{1} << 20};
  }
  std::unique_ptr<Session> Open(const Integrand& integrand) const override;
};

}  // namespace h2bem

#endif  // ENGINE_TESTING_REFERENCE_DEVICE_H_
