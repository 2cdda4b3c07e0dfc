// Runs a kernel in an order that is legal and as unkind as possible. Blocks run one after another,
// a warp runs until it reaches __syncthreads, and a lane until it must wait for its warp. The order
// of blocks, warps and lanes is drawn anew each time.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_GRID_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_GRID_H_

#include <cstdint>
#include <functional>
#include <string>

#include "engine/device/cuda/emulator/kernel_language.h"

namespace h2bem::cuda_emulator {

// Returns the rule that the kernel broke and stopped at, or nothing. Not thread-safe.
std::string RunGrid(dim3 grid, dim3 block, const std::function<void()>& thread, uint64_t seed);

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_GRID_H_
