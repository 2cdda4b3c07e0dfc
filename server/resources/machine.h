#ifndef SERVER_RESOURCES_MACHINE_H_
#define SERVER_RESOURCES_MACHINE_H_

#include <atomic>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/assembly/assemble.h"
#include "engine/assembly/hardware/hardware.h"
#include "server/base/device.h"

namespace h2bem::server {

// Gives requests their devices. Starting the GPUs takes time and memory on each card, so it waits
// for the first call that needs them. Thread-safe. It must outlive the operators assembled on it.
class Machine {
 public:
  // `gpus` is the --gpus flag.
  explicit Machine(std::optional<std::vector<int>> gpus) : gpus_(std::move(gpus)) {}

  // The first call starts the GPUs and logs what it took. FAILED_PRECONDITION, on every call, if
  // --gpus names a card that is not there.
  absl::StatusOr<const Hardware*> Start();

  // Never starts a GPU, and never waits for one.
  bool has_running_gpu() const;
  // The hardware, or null before Start. It too never starts a GPU or waits for one.
  const Hardware* started() const { return started_; }

  // The device as it enters an operator's name: kAuto without a usable GPU is kCpu. For kCuda
  // without one, FAILED_PRECONDITION names `field` and the cause.
  absl::StatusOr<Device> Choose(absl::string_view field, Device wanted);

  // Chooses again, since a card can be lost while a job is queued.
  absl::StatusOr<DeviceSet> DevicesFor(absl::string_view field, Device wanted);

 private:
  const std::optional<std::vector<int>> gpus_;

  std::mutex mutex_;
  std::optional<absl::StatusOr<Hardware>> found_;   // Set once, under `mutex_`.
  std::atomic<const Hardware*> started_ = nullptr;  // It points into `found_`.
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_MACHINE_H_
