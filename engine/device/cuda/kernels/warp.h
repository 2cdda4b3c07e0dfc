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

// Starts to bring the line of the address into the card's second-level cache.
__device__ __forceinline__ void PrefetchLine([[maybe_unused]] const void* address) {
#ifdef __CUDA_ARCH__
  asm volatile("prefetch.global.L2 [%0];" : : "l"(address));
#endif
}

// The whole warp must call the next four.

// Returns the value of the thread whose index differs in the bit `distance`.
template <class T>
__device__ __forceinline__ T Exchange(T value, int distance) {
  return __shfl_xor_sync(kWholeWarp, value, distance);
}

template <class T>
__device__ __forceinline__ Complex<T> Exchange(const Complex<T>& value, int distance) {
  return {Exchange(value.re, distance), Exchange(value.im, distance)};
}

// Each group of kWidth neighbouring threads gets its own sum.
template <int kWidth = kWarpSize, class T>
__device__ __forceinline__ T WarpSum(T value) {
  H2BEM_UNROLL
  for (int distance = kWidth / 2; distance > 0; distance /= 2)
    value = value + Exchange(value, distance);
  return value;
}

template <class T>
__device__ __forceinline__ T WarpMax(T value) {
  H2BEM_UNROLL
  for (int distance = kWarpSize / 2; distance > 0; distance /= 2) {
    const T other = Exchange(value, distance);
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
