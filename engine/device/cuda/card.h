#ifndef ENGINE_DEVICE_CUDA_CARD_H_
#define ENGINE_DEVICE_CUDA_CARD_H_

#include <cuda_runtime.h>

#include <atomic>
#include <mutex>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "engine/device/gpu.h"

namespace h2bem::cuda {

// "out of memory (cudaErrorMemoryAllocation)"
std::string Describe(cudaError_t error);

// One GPU, and whether it can still be trusted. Every CUDA call on it is checked here. Thread-safe.
class Card {
 public:
  Card(GpuInfo info, ReportProblem report);

  GpuInfo info() const;

  // The first reason stays. Returns whether this is it.
  bool Retire(const std::string& problem);

  // Puts `what` after the card's name, and into the log.
  void Report(std::string_view what) const;

  // Makes it this thread's device. Fails once it is retired.
  absl::Status Select();

  // The same for a call that releases something, which a retired card must get too.
  void SelectForRelease();

  // An error that may be sticky, or that is not known, retires the card.
  absl::Status Check(cudaError_t error, std::string_view call);

  // For a result that no sound card gives. Retires it.
  absl::Status Distrust(const std::string& problem);

  // As in Gpu.
  void StartTiming();
  KernelTimes StopTiming();
  bool is_timing() const { return is_timing_; }
  void AddTime(const std::string& kernel, double seconds);

  // What an operator leaves free: for lanes, for other jobs' geometry, and for kernels, which load
  // at their first use.
  int64_t reserve_bytes() const { return info().memory_bytes / 16; }

 private:
  const int index_;
  const ReportProblem report_;
  mutable std::mutex mutex_;
  GpuInfo info_;
  bool has_flags_ = false;
  std::atomic<bool> is_timing_ = false;
  KernelTimes times_;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_CARD_H_
