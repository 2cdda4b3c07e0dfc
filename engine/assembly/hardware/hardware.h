#ifndef ENGINE_ASSEMBLY_HARDWARE_HARDWARE_H_
#define ENGINE_ASSEMBLY_HARDWARE_HARDWARE_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/assemble.h"
#include "engine/device/gpu.h"

namespace h2bem {

// The machine's CPU and GPUs. Thread-safe. It must outlive the operators that are assembled on it.
class Hardware {
 public:
  struct Options {
    // The indices of the cards to use. Unset means all.
    std::optional<std::vector<int>> gpus;
    // It is called for each chosen card that cannot be used, now or later, and for failed products.
    ReportProblem report = [](const std::string&) {};
  };

  // Looks for GPUs, and compares each chosen one with the CPU. Having none is no error. Fails with
  // INVALID_ARGUMENT if there are cards, and `gpus` names one that is not among them.
  static absl::StatusOr<Hardware> Find(const Options& options);

  // The current state of every visible card, including those that are not used.
  std::vector<GpuInfo> gpus() const;

  // OK if a GPU is usable now. Else FAILED_PRECONDITION, whose message is the cause.
  absl::Status gpu_status() const;

  // The usable GPUs and the CPU. Products run on whichever is faster.
  DeviceSet All() const;
  // The usable GPUs. The CPU works only once all of them have failed.
  DeviceSet GpusOnly() const;

 private:
  Hardware() = default;

  absl::Status search_;
  std::vector<std::unique_ptr<Gpu>> gpus_;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_HARDWARE_HARDWARE_H_
