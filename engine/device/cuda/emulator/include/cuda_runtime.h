// A test-only emulator of the CUDA runtime calls that h2bem makes. It runs the real host code and
// the real kernels on the CPU, and is stricter than a GPU: see control.h.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_INCLUDE_CUDA_RUNTIME_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_INCLUDE_CUDA_RUNTIME_H_

#include <cstddef>
#include <utility>

#include "engine/device/cuda/emulator/errors.h"
#include "engine/device/cuda/emulator/kernel_language.h"
#include "engine/device/cuda/emulator/launch.h"

#define CUDART_VERSION 13000

inline constexpr unsigned cudaDeviceScheduleBlockingSync = 4;
inline constexpr unsigned cudaStreamNonBlocking = 1;

enum cudaMemcpyKind {
  cudaMemcpyHostToDevice = 1,
  cudaMemcpyDeviceToHost = 2,
};

struct cudaDeviceProp {
  char name[256];
  size_t totalGlobalMem;
  int major;
  int minor;
};

using cudaStream_t = struct CUstream_st*;
using cudaEvent_t = struct CUevent_st*;

struct cudaLaunchConfig_t {
  dim3 gridDim;
  dim3 blockDim;
  size_t dynamicSmemBytes;
  cudaStream_t stream;
  struct cudaLaunchAttribute* attrs;
  unsigned numAttrs;
};

cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaSetDeviceFlags(unsigned flags);

cudaError_t cudaMemGetInfo(size_t* free, size_t* total);
cudaError_t cudaMalloc(void** pointer, size_t bytes);
cudaError_t cudaFree(void* pointer);
cudaError_t cudaMallocHost(void** pointer, size_t bytes);
cudaError_t cudaFreeHost(void* pointer);

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamQuery(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);

cudaError_t cudaEventCreate(cudaEvent_t* event);
cudaError_t cudaEventDestroy(cudaEvent_t event);
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream);
cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end);

cudaError_t cudaMemcpyAsync(void* to, const void* from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);
cudaError_t cudaMemsetAsync(void* to, int value, size_t bytes, cudaStream_t stream);

namespace h2bem::cuda_emulator {
cudaError_t Enqueue(const cudaLaunchConfig_t& config, Launch launch);
}  // namespace h2bem::cuda_emulator

template <typename... Parameters, typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, void (*kernel)(Parameters...),
                               Arguments&&... arguments) {
  return h2bem::cuda_emulator::Enqueue(*config, h2bem::cuda_emulator::BindArguments<Parameters...>(
                                                    kernel, std::forward<Arguments>(arguments)...));
}

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_INCLUDE_CUDA_RUNTIME_H_
