#include "engine/device/cuda/card.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"

namespace h2bem::cuda {
namespace {

// The runtime refused the call and changed nothing. After most other errors, NVIDIA's manual says
// that the process must end before CUDA works again.
bool IsRecoverable(cudaError_t error) {
  return error == cudaErrorMemoryAllocation || error == cudaErrorInvalidValue ||
         error == cudaErrorInvalidConfiguration || error == cudaErrorLaunchOutOfResources;
}

}  // namespace

std::string Describe(cudaError_t error) {
  return absl::StrCat(cudaGetErrorString(error), " (", cudaGetErrorName(error), ")");
}

Card::Card(GpuInfo info, ReportProblem report)
    : index_(info.index), report_(std::move(report)), info_(std::move(info)) {}

GpuInfo Card::info() const {
  const std::scoped_lock lock(mutex_);
  return info_;
}

bool Card::Retire(const std::string& problem) {
  const std::scoped_lock lock(mutex_);
  if (!info_.problem.empty()) return false;
  info_.problem = problem;
  return true;
}

void Card::Report(std::string_view what) const {
  report_(absl::StrCat("GPU ", index_, " (", info().name, ") ", std::string(what)));
}

absl::Status Card::Select() {
  bool has_flags = false;
  {
    const std::scoped_lock lock(mutex_);
    if (!info_.problem.empty()) return absl::UnavailableError(info_.problem);
    has_flags = has_flags_;
  }
  H2BEM_RETURN_IF_ERROR(Check(cudaSetDevice(index_), "cudaSetDevice"));
  if (has_flags) return absl::OkStatus();
  // A waiting worker must leave its core to the CPU's workers. If another library in the process
  // has settled that already, its choice stands.
  const cudaError_t error = cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync);
  if (error != cudaErrorSetOnActiveProcess) {
    H2BEM_RETURN_IF_ERROR(Check(error, "cudaSetDeviceFlags"));
  }
  const std::scoped_lock lock(mutex_);
  has_flags_ = true;
  return absl::OkStatus();
}

void Card::SelectForRelease() { Check(cudaSetDevice(index_), "cudaSetDevice").IgnoreError(); }

absl::Status Card::Check(cudaError_t error, std::string_view call) {
  if (error == cudaSuccess) return absl::OkStatus();
  const std::string problem = absl::StrCat(std::string(call), " gave ", Describe(error));
  if (!IsRecoverable(error)) return Distrust(problem);
  Report("stays in use, though " + problem);
  return error == cudaErrorMemoryAllocation ? absl::ResourceExhaustedError(problem)
                                            : absl::InternalError(problem);
}

absl::Status Card::Distrust(const std::string& problem) {
  if (Retire(problem)) Report("is not used until the server restarts: " + problem);
  return absl::UnavailableError(problem);
}

void Card::StartTiming() { is_timing_ = true; }

KernelTimes Card::StopTiming() {
  is_timing_ = false;
  const std::scoped_lock lock(mutex_);
  return std::exchange(times_, {});
}

void Card::AddTime(const std::string& kernel, double seconds) {
  const std::scoped_lock lock(mutex_);
  KernelTime& time = times_[kernel];
  ++time.launches;
  time.seconds += seconds;
}

}  // namespace h2bem::cuda
