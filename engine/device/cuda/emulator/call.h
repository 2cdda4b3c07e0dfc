// What every runtime call does: lock, count, and meet the errors that are due.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_CALL_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_CALL_H_

#include <cuda_runtime.h>

#include <mutex>
#include <string>

#include "engine/device/cuda/emulator/runtime.h"

namespace h2bem::cuda_emulator {

inline constexpr int kNoCard = -1;

class Call {
 public:
  explicit Call(const char* name);

  Runtime& runtime() const { return runtime_; }
  cudaError_t injected() const { return injected_; }
  // The card with this device number, or kNoCard if there is none.
  int CardOf(int device) const;
  int current_card() const { return CardOf(CurrentHostThread().device); }

  // Whether the call fails whatever its arguments: by injection, for want of a driver or a device,
  // or because `card` is lost. If so, error() says how.
  bool Fails(int card);

  // The stream, which must be the current device's. Null, with error() set, if the call fails.
  Stream* StreamForWork(cudaStream_t handle);

  // These set error(), and return it.
  cudaError_t Fail(cudaError_t error);
  cudaError_t Violate(cudaError_t error, const std::string& what);

  cudaError_t error() const { return error_; }

 private:
  std::scoped_lock<std::mutex> lock_;
  Runtime& runtime_;
  const char* name_;
  cudaError_t injected_ = cudaSuccess;
  cudaError_t error_ = cudaSuccess;
};

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_CALL_H_
