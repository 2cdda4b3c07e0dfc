// The state behind the emulator's calls. One mutex guards it all, even while kernels run: that
// keeps other cards' memory inaccessible to them, and lets __shared__ variables be statics.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_RUNTIME_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_RUNTIME_H_

#include <cuda_runtime.h>

#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/device/cuda/emulator/allocation.h"
#include "engine/device/cuda/emulator/config.h"
#include "engine/device/cuda/emulator/control.h"

namespace h2bem::cuda_emulator {

struct Work {
  std::function<cudaError_t()> run;  // An error loses the card.
  std::vector<Allocation*> uses;
  std::span<char> host_destination;
};

struct Stream {
  int card = 0;
  std::deque<Work> queue;
  bool was_not_ready = false;  // What the last query said.
};

struct Event {
  int card = 0;
  // It is set once its stream has reached it.
  std::optional<std::chrono::steady_clock::time_point> time;
};

struct CardState {
  cudaError_t sticky_error = cudaSuccess;
  size_t used_bytes = 0;
  Counters counters;
};

struct Runtime {
  explicit Runtime(MachineConfig machine);

  void Violate(const std::string& what);
  void Lose(int card, cudaError_t error);

  const MachineConfig config;
  const std::vector<int> visible_cards;
  std::vector<CardState> cards;
  Allocations allocations;
  std::map<cudaStream_t, Stream> streams;
  std::map<cudaEvent_t, Event> events;
  std::vector<std::string> violations;

  int64_t calls = 0;
  int64_t call_to_fail = 0;
  cudaError_t error_to_inject = cudaSuccess;
  std::optional<std::string> failed_call;
  int64_t synchronizations = 0;
  int64_t synchronization_to_skip = 0;
};

// Forgets the queued work, and poisons the host memory that it might have begun to write.
void Drop(Stream& stream);

// What CUDA keeps for each host thread.
struct HostThread {
  int device = 0;
  bool set_device_failed = false;
};

// The caller of the functions below must hold this.
std::mutex& RuntimeMutex();

// A null pointer brings back the runtime that the environment describes.
void InstallRuntime(Runtime* runtime);
Runtime& CurrentRuntime();
HostThread& CurrentHostThread();

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_RUNTIME_H_
