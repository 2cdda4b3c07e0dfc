#include "engine/assembly/hardware/hardware.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/assembly/hardware/device_check.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/device/cuda/find_gpus.h"

namespace h2bem {
namespace {

// Returns the cards with these indices, and retires the others.
absl::StatusOr<std::vector<const Gpu*>> Choose(const std::vector<std::unique_ptr<Gpu>>& gpus,
                                               const std::optional<std::vector<int>>& indices) {
  for (const int index : indices.value_or(std::vector<int>())) {
    if (index >= 0 && index < std::ssize(gpus)) continue;
    return absl::InvalidArgumentError(
        absl::StrFormat("gpus names GPU %d, but the visible GPUs are numbered from 0 to %d", index,
                        gpus.size() - 1));
  }
  std::vector<const Gpu*> chosen;
  for (const std::unique_ptr<Gpu>& gpu : gpus) {
    if (!indices || std::ranges::count(*indices, gpu->info().index) > 0) {
      chosen.push_back(gpu.get());
    } else {
      gpu->Retire("it is not among the chosen GPUs");
    }
  }
  return chosen;
}

void Admit(const Gpu& gpu, const DeviceCheck& check, const ReportProblem& report) {
  if (gpu.info().problem.empty()) {
    const absl::Status status = check.Run(gpu);
    if (status.ok()) return;
    // A card that was lost during the test has already reported that.
    const bool is_lost = !gpu.info().problem.empty();
    gpu.Retire(absl::StrCat("it failed the self-test: ", status.message()));
    if (is_lost) return;
  }
  const GpuInfo info = gpu.info();
  report(absl::StrFormat("GPU %d (%s) is not used: %s", info.index, info.name, info.problem));
}

}  // namespace

absl::StatusOr<Hardware> Hardware::Find(const Options& options) {
  Hardware hardware;
  auto found = FindGpus(options.report);
  hardware.search_ = found.status();
  if (!found.ok()) return hardware;
  hardware.gpus_ = *std::move(found);
  H2BEM_ASSIGN_OR_RETURN(const std::vector<const Gpu*> chosen,
                         Choose(hardware.gpus_, options.gpus));
  H2BEM_ASSIGN_OR_RETURN(const DeviceCheck check, DeviceCheck::Create());
  ParallelFor(std::ssize(chosen), [&](int64_t i) { Admit(*chosen[i], check, options.report); });
  return hardware;
}

std::vector<GpuInfo> Hardware::gpus() const {
  std::vector<GpuInfo> infos;
  infos.reserve(gpus_.size());
  for (const std::unique_ptr<Gpu>& gpu : gpus_) infos.push_back(gpu->info());
  return infos;
}

absl::Status Hardware::gpu_status() const {
  if (!search_.ok()) return search_;
  std::string causes = "no GPU is usable";
  for (const GpuInfo& gpu : gpus()) {
    if (gpu.problem.empty()) return absl::OkStatus();
    absl::StrAppend(&causes, "; GPU ", gpu.index, " (", gpu.name, "): ", gpu.problem);
  }
  return absl::FailedPreconditionError(causes);
}

DeviceSet Hardware::All() const {
  DeviceSet devices = GpusOnly();
  devices.working.push_back(std::exchange(devices.reserve, nullptr));
  devices.races_products = true;
  return devices;
}

DeviceSet Hardware::GpusOnly() const {
  DeviceSet devices = {{}, CpuOnly().working.front()};
  for (const std::unique_ptr<Gpu>& gpu : gpus_) {
    if (gpu->info().problem.empty()) devices.working.push_back(gpu.get());
  }
  return devices;
}

}  // namespace h2bem
