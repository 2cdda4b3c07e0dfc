// A program links one of three definitions: CUDA's, the emulator's, or one that finds no GPU.

#ifndef ENGINE_DEVICE_CUDA_FIND_GPUS_H_
#define ENGINE_DEVICE_CUDA_FIND_GPUS_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/device/gpu.h"

namespace h2bem {

// Returns every card that the driver shows, in the order of their indices, without starting any.
// One that is too old is already retired. If there is none, FAILED_PRECONDITION gives the cause.
absl::StatusOr<std::vector<std::unique_ptr<Gpu>>> FindGpus(const ReportProblem& report);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CUDA_FIND_GPUS_H_
