#include <cuda_runtime.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/card.h"
#include "engine/device/cuda/find_gpus.h"
#include "engine/device/cuda/session.h"

namespace h2bem {
namespace {

class CudaGpu : public Gpu {
 public:
  CudaGpu(GpuInfo info, const ReportProblem& report)
      : card_(std::move(info), report), streams_(card_) {}

  // These sizes were chosen by hand on an H100, where nearby ones were about as fast. The results
  // of a package stay just below a power of two, to which pinned memory is rounded up.
  Traits traits() const override {
    const GpuInfo gpu = info();
    constexpr int64_t kScratchOfWorker = 128'000'000;
    const auto workers = std::min<int64_t>(
        {ThreadCount(), card_.reserve_bytes() / kScratchOfWorker, cuda::StreamPool::kMostWorkers});
    return {.kind = "cuda",
            .name = absl::StrCat("cuda:", gpu.index),
            .instruction_set = absl::StrCat("sm_", gpu.capability_major, gpu.capability_minor),
            .workers = std::max(static_cast<int>(workers), 2),
            .package_bytes = 4'000'000,
            .has_own_memory = true,
            .basis_package_bytes = 32'000'000,
            .clusters_at_once = 32};
  }

  std::unique_ptr<Session> Open(const Integrand& integrand) const override {
    return cuda::OpenSession(integrand, streams_);
  }

  GpuInfo info() const override { return card_.info(); }

  void Retire(const std::string& problem) const override {
    card_.Retire(problem);
    streams_.DropIdleStreams();
  }

  void StartTiming() const override { card_.StartTiming(); }
  KernelTimes StopTiming() const override { return card_.StopTiming(); }

 private:
  mutable cuda::Card card_;
  mutable cuda::StreamPool streams_;
};

std::string WhyNoGpu(cudaError_t error, int driver_version) {
  if (error == cudaErrorStubLibrary) {
    return "libcuda.so is the toolkit's stub and not the NVIDIA driver: check LD_LIBRARY_PATH";
  }
  if (driver_version == 0) {
    return "there is no NVIDIA driver. A container must be given the host's, as by "
           "docker run --gpus all";
  }
  if (error == cudaErrorInsufficientDriver) {
    return absl::StrFormat(
        "the NVIDIA driver is too old: it supports CUDA %d.%d, and CUDA 13 needs driver 580 or "
        "later",
        driver_version / 1000, driver_version % 1000 / 10);
  }
  if (error == cudaErrorNoDevice) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing in the program sets a variable.
    const char* visible = std::getenv("CUDA_VISIBLE_DEVICES");
    if (visible == nullptr) return "the NVIDIA driver finds no GPU";
    return absl::StrCat("the NVIDIA driver finds no GPU with CUDA_VISIBLE_DEVICES=\"", visible,
                        "\"");
  }
  return absl::StrCat("CUDA does not start: ", cuda::Describe(error));
}

absl::StatusOr<int> CountCards() {
  int driver_version = 0;
  if (const cudaError_t error = cudaDriverGetVersion(&driver_version); error != cudaSuccess) {
    return absl::FailedPreconditionError(
        absl::StrCat("the NVIDIA driver gives no version: ", cuda::Describe(error)));
  }
  int count = 0;
  const cudaError_t error = cudaGetDeviceCount(&count);
  if (error == cudaSuccess && count > 0) return count;
  return absl::FailedPreconditionError(
      WhyNoGpu(error == cudaSuccess ? cudaErrorNoDevice : error, driver_version));
}

GpuInfo AskCard(int index) {
  cudaDeviceProp properties = {};
  if (const cudaError_t error = cudaGetDeviceProperties(&properties, index); error != cudaSuccess) {
    return {.index = index,
            .name = "unknown",
            .problem = absl::StrCat("cudaGetDeviceProperties gave ", cuda::Describe(error))};
  }
  GpuInfo info = {.index = index,
                  .name = properties.name,
                  .capability_major = properties.major,
                  .capability_minor = properties.minor,
                  .memory_bytes = static_cast<int64_t>(properties.totalGlobalMem),
                  .problem = ""};
  if (std::pair(properties.major, properties.minor) < std::pair(7, 5)) {
    info.problem =
        absl::StrFormat("its compute capability %d.%d is not supported: the least is 7.5",
                        properties.major, properties.minor);
  }
  return info;
}

}  // namespace

absl::StatusOr<std::vector<std::unique_ptr<Gpu>>> FindGpus(const ReportProblem& report) {
  H2BEM_ASSIGN_OR_RETURN(const int count, CountCards());
  std::vector<std::unique_ptr<Gpu>> gpus;
  gpus.reserve(count);
  for (int index = 0; index < count; ++index) {
    gpus.push_back(std::make_unique<CudaGpu>(AskCard(index), report));
  }
  return gpus;
}

}  // namespace h2bem
