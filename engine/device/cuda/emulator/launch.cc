// Checks a launch against the limits of compute capability 7.5, and queues it.

#include "engine/device/cuda/emulator/launch.h"

#include <cuda_runtime.h>

#include <string>
#include <utility>

#include "engine/device/cuda/emulator/call.h"
#include "engine/device/cuda/emulator/grid.h"
#include "engine/device/cuda/emulator/pages.h"

namespace h2bem::cuda_emulator {
namespace {

constexpr dim3 kLargestGrid(0x7fffffff, 65535, 65535);
constexpr dim3 kLargestBlock(1024, 1024, 64);
constexpr unsigned kMostThreads = 1024;
constexpr size_t kMostParameterBytes = 32764;

bool Fits(dim3 shape, dim3 largest) {
  return shape.x >= 1 && shape.y >= 1 && shape.z >= 1 && shape.x <= largest.x &&
         shape.y <= largest.y && shape.z <= largest.z;
}

const char* BrokenLimit(const cudaLaunchConfig_t& config, const Launch& launch) {
  const dim3 block = config.blockDim;
  if (!Fits(config.gridDim, kLargestGrid)) return "the grid is empty or too large";
  if (!Fits(block, kLargestBlock) || block.x * block.y * block.z > kMostThreads) {
    return "the block is empty or too large";
  }
  if (launch.parameter_bytes > kMostParameterBytes) return "the parameters are too large";
  if (config.dynamicSmemBytes != 0 || config.numAttrs != 0) {
    return "dynamic shared memory and attributes are not supported";
  }
  return nullptr;
}

// What a word of the arguments points to, if a kernel on `card` must not have it.
const char* ForbiddenTarget(uintptr_t word, const Allocation* allocation, int card) {
  if (!allocation) return IsHostAddress(word) ? "to host memory" : nullptr;
  if (allocation->card() == kPinned) return "to pinned host memory";
  if (allocation->card() != card) return "to another device's memory";
  if (allocation->freed()) return "to freed memory";
  return allocation->Holds(word, 0) ? nullptr : "outside its allocation";
}

cudaError_t RunKernel(Runtime& runtime, int card, const cudaLaunchConfig_t& config,
                      const std::function<void()>& thread) {
  // All the card's memory is opened, not only what the arguments name: it may hold pointers too.
  runtime.allocations.ForEachLive(card, [](Allocation& memory) { memory.SetAccessible(true); });
  const uint64_t seed = (runtime.config.seed << 32) + runtime.cards[card].counters.launches++;
  const std::string broken = RunGrid(config.gridDim, config.blockDim, thread, seed);
  if (broken.empty()) return cudaSuccess;
  runtime.Violate("in a kernel, " + broken);
  return cudaErrorLaunchFailure;
}

}  // namespace

cudaError_t Enqueue(const cudaLaunchConfig_t& config, Launch launch) {
  Call call("cudaLaunchKernelEx");
  Stream* stream = call.StreamForWork(config.stream);
  if (!stream) return call.error();
  Runtime& runtime = call.runtime();
  const int card = stream->card;
  const Card& model = runtime.config.cards[card];
  if (model.major * 10 + model.minor < 75) return call.Fail(cudaErrorNoKernelImageForDevice);
  if (const char* limit = BrokenLimit(config, launch)) {
    return call.Violate(cudaErrorInvalidConfiguration, limit);
  }

  Work& work = stream->queue.emplace_back();
  for (size_t i = 0; i < launch.words.size(); ++i) {
    Allocation* allocation = runtime.allocations.Find(launch.words[i]);
    if (const char* target = ForbiddenTarget(launch.words[i], allocation, card)) {
      runtime.Violate("cudaLaunchKernelEx: word " + std::to_string(i) +
                      " of the arguments points " + target);
      // As on a GPU, the launch succeeds and the kernel fails.
      work.run = [] { return cudaErrorIllegalAddress; };
      return cudaSuccess;
    }
    if (allocation) work.uses.push_back(allocation);
  }
  work.run = [&runtime, card, config, thread = std::move(launch.thread)] {
    return RunKernel(runtime, card, config, thread);
  };
  return cudaSuccess;
}

}  // namespace h2bem::cuda_emulator
