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

// The error as text, such as "out of memory (cudaErrorMemoryAllocation)".
std::string Describe(cudaError_t error);

// One GPU, and whether it can still be trusted. Every CUDA call on it is checked here. Thread-safe.
class Card {
 public:
  Card(GpuInfo info, ReportProblem report);

  GpuInfo info() const;

  // Takes the card out of use. Only the first reason is kept. Returns whether this is the first.
  bool Retire(const std::string& problem);

  // Logs `what` after the card's name.
  void Report(std::string_view what) const;

  // Makes it this thread's device. Fails once it is retired.
  absl::Status Select();

  // Selects the card for a call that releases something. A retired card must get such calls too.
  void SelectForRelease();

  // An error that may be sticky, or that is not known, retires the card.
  absl::Status Check(cudaError_t error, std::string_view call);

  // Retires the card after a result that no sound card gives, and returns the error.
  absl::Status Distrust(const std::string& problem);

  // See Gpu::StartTiming.
  void StartTiming();
  KernelTimes StopTiming();
  bool is_timing() const { return is_timing_; }
  void AddTime(const std::string& kernel, double seconds);

  // The memory that an operator leaves free: for streams' buffers, for other jobs' geometry, and
  // for kernels, which load at their first use.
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
