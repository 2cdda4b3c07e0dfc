#ifndef TESTS_BENCHMARK_METERED_DEVICE_H_
#define TESTS_BENCHMARK_METERED_DEVICE_H_

#include <memory>
#include <mutex>

#include "engine/device/cpu/cpu_device.h"

namespace h2bem {

struct Reading {
  double seconds = 0;  // The time of all workers together.
  double evaluations = 0;
};

// The CPU, with a clock on each package and a count of its kernel evaluations, for plain operators.
// Adaptive quadrature is not counted. Counting takes time, which the readings leave out.
class MeteredDevice : public CpuDevice {
 public:
  struct Readings {
    std::mutex mutex;
    Reading bases;
    Reading entries;
  };

  explicit MeteredDevice(Readings& readings) : readings_(readings) {}

  std::unique_ptr<Session> Open(const Integrand& integrand) const override;

 private:
  Readings& readings_;
};

}  // namespace h2bem

#endif  // TESTS_BENCHMARK_METERED_DEVICE_H_
