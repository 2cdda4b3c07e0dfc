// Lets a test control the emulator: what machine it is, which calls fail, and what went wrong.
//
// A violation is a mistake that a GPU would punish, or might forgive by luck. It is printed and
// recorded, and the call fails too, at the latest when its stream is synchronised. The code under
// test may well recover from that, so a test must also expect violations() to be empty.
//
// Two mistakes crash instead: host code that touches device memory, and a kernel that strays as far
// as a guard page (under ASan, by a single byte).

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_CONTROL_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_CONTROL_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/device/cuda/emulator/config.h"
#include "engine/device/cuda/emulator/errors.h"

namespace h2bem::cuda_emulator {

// These count the work that has run, not the work that was queued.
struct Counters {
  int64_t launches = 0;
  int64_t bytes_to_device = 0;
  int64_t bytes_to_host = 0;
  int64_t creations = 0;  // Streams created, and allocations of device or pinned memory.
  int64_t largest_pinned_bytes = 0;
};

struct LiveResources {
  int64_t allocations = 0;
  int64_t pinned = 0;
  int64_t streams = 0;
  int64_t events = 0;

  int64_t total() const { return allocations + pinned + streams + events; }
};

struct Runtime;

// While it lives, all CUDA calls go to it, and every host thread starts on device 0. There is at
// most one at a time. It reads CUDA_VISIBLE_DEVICES when it is made, and a `card` is an index into
// the config's cards whatever that says. Thread-safe.
class Machine {
 public:
  explicit Machine(const MachineConfig& config = {});
  ~Machine();

  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // Makes the n-th call from now fail, where 1 is the next. A sticky error loses the call's card.
  // A failed cudaStreamSynchronize runs half of its work and drops the rest. A failed cudaFree,
  // cudaFreeHost or cudaStreamDestroy still releases.
  void FailCall(int64_t n, cudaError_t error);
  // The name of the call that the latest FailCall hit, once it has.
  std::optional<std::string> failed_call() const;

  // Drops the card's queued work, spoils what that would have copied back, and fails later calls.
  void LoseDevice(int card);

  // Makes the n-th cudaStreamSynchronize from now succeed at once, as if it had been forgotten.
  void SkipSynchronize(int64_t n);

  std::vector<std::string> violations() const;
  LiveResources live() const;
  Counters counters(int card) const;

 private:
  std::unique_ptr<Runtime> runtime_;
};

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_CONTROL_H_
