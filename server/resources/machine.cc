#include "server/resources/machine.h"

#include <algorithm>
#include <string>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/device/gpu.h"
#include "server/base/log.h"

namespace h2bem::server {
namespace {

// The engine has reported each chosen card that it cannot use.
void LogGpus(const Hardware& hardware, const std::optional<std::vector<int>>& chosen) {
  for (const GpuInfo& gpu : hardware.gpus()) {
    if (gpu.problem.empty()) {
      Log(LogLevel::kInfo, "using GPU {} ({}): compute capability {}.{}, {:.3g} GB", gpu.index,
          gpu.name, gpu.capability_major, gpu.capability_minor,
          static_cast<double>(gpu.memory_bytes) / 1e9);
    } else if (chosen && std::ranges::count(*chosen, gpu.index) == 0) {
      Log(LogLevel::kInfo, "GPU {} ({}) is not used: --gpus leaves it out", gpu.index, gpu.name);
    }
  }
  if (const absl::Status status = hardware.gpu_status(); !status.ok()) {
    Log(LogLevel::kInfo, "using no GPU: {}", std::string(status.message()));
  }
}

}  // namespace

absl::StatusOr<const Hardware*> Machine::Start() {
  const std::scoped_lock lock(mutex_);
  if (!found_) {
    found_.emplace(Hardware::Find({.gpus = gpus_, .report = [](const std::string& text) {
                                     Log(LogLevel::kWarning, "{}", text);
                                   }}));
    if (found_->ok()) {
      started_ = &**found_;
      LogGpus(**found_, gpus_);
    }
  }
  if (found_->ok()) return &**found_;
  // The fault is the flag's, and not that of the request that brought it to light.
  const absl::string_view message = found_->status().message();
  return absl::FailedPreconditionError(
      absl::StrCat(absl::StartsWith(message, "gpus") ? "--" : "--gpus: ", message));
}

bool Machine::has_running_gpu() const {
  const Hardware* hardware = started_;
  return hardware != nullptr && hardware->gpu_status().ok();
}

absl::StatusOr<Device> Machine::Choose(absl::string_view field, Device wanted) {
  if (wanted == Device::kCpu) return wanted;
  H2BEM_ASSIGN_OR_RETURN(const Hardware* hardware, Start());
  const absl::Status status = hardware->gpu_status();
  if (status.ok()) return wanted;
  if (wanted == Device::kAuto) return Device::kCpu;
  return WithFieldPath(
      absl::FailedPreconditionError(absl::StrCat(field, " is cuda: ", status.message())), field);
}

absl::StatusOr<DeviceSet> Machine::DevicesFor(absl::string_view field, Device wanted) {
  H2BEM_ASSIGN_OR_RETURN(const Device chosen, Choose(field, wanted));
  if (chosen == Device::kCpu) return CpuOnly();
  H2BEM_ASSIGN_OR_RETURN(const Hardware* hardware, Start());
  return chosen == Device::kCuda ? hardware->GpusOnly() : hardware->All();
}

}  // namespace h2bem::server
