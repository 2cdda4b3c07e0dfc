// CUDA's keywords, built-in variables and intrinsics, for a host compiler. One thread of one block
// runs at a time in the whole process, so ordinary variables and non-atomic sums serve.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_KERNEL_LANGUAGE_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_KERNEL_LANGUAGE_H_

#include <cstdint>
#include <cstring>
#include <type_traits>

#define __global__
#define __device__
#define __host__
#define __forceinline__ inline
#define __launch_bounds__(...)
#define __grid_constant__
// The tag goes into the variable's symbol, where shared_memory.cc finds it.
#define __shared__ static __attribute__((abi_tag("cuda_shared")))

struct uint3 {
  unsigned x, y, z;
};

struct dim3 {
  // NOLINTNEXTLINE(google-explicit-constructor,misc-explicit-constructor): as in CUDA.
  constexpr dim3(unsigned nx = 1, unsigned ny = 1, unsigned nz = 1) : x(nx), y(ny), z(nz) {}
  unsigned x, y, z;
};

inline uint3 threadIdx;
inline uint3 blockIdx;
inline dim3 blockDim;
inline dim3 gridDim;
inline constexpr int warpSize = 32;

namespace h2bem::cuda_emulator {

inline constexpr unsigned kFullMask = 0xffffffff;

// Threads that wait together must name the same source line.
void WaitForBlock(int line);
void WaitForWarp(unsigned mask, int line);
// Offers `bits`, waits for the warp, and returns what lane own ^ flip offered.
uint64_t ExchangeBits(unsigned mask, uint64_t bits, int flip, int line);

}  // namespace h2bem::cuda_emulator

inline void __syncthreads(int line = __builtin_LINE()) { h2bem::cuda_emulator::WaitForBlock(line); }

inline void __syncwarp(unsigned mask = h2bem::cuda_emulator::kFullMask,
                       int line = __builtin_LINE()) {
  h2bem::cuda_emulator::WaitForWarp(mask, line);
}

template <typename T>
T __shfl_xor_sync(unsigned mask, T value, int lane_mask, int line = __builtin_LINE()) {
  static_assert(std::is_arithmetic_v<T> && (sizeof(T) == 4 || sizeof(T) == 8));
  uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof(T));
  bits = h2bem::cuda_emulator::ExchangeBits(mask, bits, lane_mask, line);
  std::memcpy(&value, &bits, sizeof(T));
  return value;
}

template <typename T>
  requires std::is_arithmetic_v<T>
T atomicAdd(T* address, std::type_identity_t<T> value) {
  const T old = *address;
  *address = old + value;
  return old;
}

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_KERNEL_LANGUAGE_H_
