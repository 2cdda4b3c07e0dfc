// Poisons __shared__ variables, which are statics here, so that a block cannot rely on zeros or on
// what an earlier block left. They are found in the program's symbol table: a stripped program runs
// without this check.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_SHARED_MEMORY_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_SHARED_MEMORY_H_

#include <cstdint>

namespace h2bem::cuda_emulator {

// Call this before each block, with the number of blocks that the launch has run.
void PoisonSharedMemory(uint64_t blocks_run);

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_SHARED_MEMORY_H_
