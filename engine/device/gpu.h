#ifndef ENGINE_DEVICE_GPU_H_
#define ENGINE_DEVICE_GPU_H_

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "engine/device/device.h"

namespace h2bem {

struct GpuInfo {
  int index = 0;     // Its number among the cards that CUDA_VISIBLE_DEVICES leaves.
  std::string name;  // "NVIDIA A100-SXM4-40GB"
  int capability_major = 0;
  int capability_minor = 0;
  int64_t memory_bytes = 0;
  std::string problem;  // Why it is not used. Empty if it is.
};

// Takes a sentence about a failure, for the log. Called from any thread.
using ReportProblem = std::function<void(const std::string&)>;

// The time that a card has spent on one kernel, or on copies in one direction.
struct KernelTime {
  int64_t launches = 0;
  double seconds = 0;
};
using KernelTimes = std::map<std::string, KernelTime>;

// A device that can be lost. Thread-safe.
class Gpu : public Device {
 public:
  virtual GpuInfo info() const = 0;

  // Takes the card out of use for good. Only the first reason is kept.
  virtual void Retire(const std::string& problem) const = 0;

  // The card's own clock times all work between these two calls. That has a cost, so only
  // benchmarks use it.
  virtual void StartTiming() const = 0;
  virtual KernelTimes StopTiming() const = 0;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_GPU_H_
