// Helpers for kernels and their launches. Blocks have one dimension and whole warps.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_WARP_H_
#define ENGINE_DEVICE_CUDA_KERNELS_WARP_H_

#include <cuda_runtime.h>

#include <cstdint>

#include "engine/base/number.h"
#include "engine/device/cuda/kernels/limits.h"

namespace h2bem::cuda {

inline constexpr unsigned kWholeWarp = 0xffffffff;

__device__ __forceinline__ int ThreadInBlock() { return static_cast<int>(threadIdx.x); }
__device__ __forceinline__ int ThreadInWarp() { return ThreadInBlock() % kWarpSize; }
__device__ __forceinline__ int WarpInBlock() { return ThreadInBlock() / kWarpSize; }
__device__ __forceinline__ int64_t ThreadInGrid() {
  return int64_t{blockIdx.x} * blockDim.x + threadIdx.x;
}

// The whole warp must call these, and each of its threads gets the result.
template <class T>
__device__ __forceinline__ T WarpSum(T value) {
  H2BEM_UNROLL
  for (int distance = kWarpSize / 2; distance > 0; distance /= 2) {
    value += __shfl_xor_sync(kWholeWarp, value, distance);
  }
  return value;
}

template <class T>
__device__ __forceinline__ Complex<T> WarpSum(const Complex<T>& value) {
  return {WarpSum(value.re), WarpSum(value.im)};
}

template <class T>
__device__ __forceinline__ T WarpMax(T value) {
  H2BEM_UNROLL
  for (int distance = kWarpSize / 2; distance > 0; distance /= 2) {
    const T other = __shfl_xor_sync(kWholeWarp, value, distance);
    if (value < other) value = other;
  }
  return value;
}

// The block copies `count` values to its shared memory. The barriers are the caller's.
template <class T>
__device__ __forceinline__ void Stage(const T* from, int count, T* to) {
  for (int i = ThreadInBlock(); i < count; i += static_cast<int>(blockDim.x)) to[i] = from[i];
}

// The second argument of __launch_bounds__ for quadrature: the blocks that fit on a multiprocessor,
// if a thread has the registers that it needs. Left to itself, ptxas spills some to make room for
// one more block.
template <class Real>
constexpr int ResidentBlocks(int threads) {
  constexpr int kRegisters = 65536;
  return kRegisters / (threads * (sizeof(Real) == sizeof(float) ? 80 : 128));
}

// The same for a kernel that computes nine entries for each pair.
template <class Real>
constexpr int ResidentBlocksForShapes(int threads) {
  return ResidentBlocks<Real>(threads) / 2;
}

// The number of blocks that cover `items`.
inline unsigned BlocksFor(int64_t items, int items_per_block) {
  return static_cast<unsigned>((items + items_per_block - 1) / items_per_block);
}

template <class... Parameters, class... Arguments>
cudaError_t Launch(void (*kernel)(Parameters...), dim3 blocks, unsigned threads,
                   cudaStream_t stream, const Arguments&... arguments) {
  cudaLaunchConfig_t config = {};
  config.gridDim = blocks;
  config.blockDim = threads;
  config.stream = stream;
  return cudaLaunchKernelEx(&config, kernel, arguments...);
}

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_WARP_H_
