// The error codes of CUDA that the back end or a test names, with their real values.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_ERRORS_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_ERRORS_H_

// NOLINTNEXTLINE(performance-enum-size): as CUDA declares it.
enum cudaError {
  cudaSuccess = 0,
  cudaErrorInvalidValue = 1,
  cudaErrorMemoryAllocation = 2,
  cudaErrorInvalidConfiguration = 9,
  cudaErrorStubLibrary = 34,
  cudaErrorInsufficientDriver = 35,
  cudaErrorNoDevice = 100,
  cudaErrorInvalidDevice = 101,
  cudaErrorNoKernelImageForDevice = 209,
  cudaErrorECCUncorrectable = 214,
  cudaErrorInvalidResourceHandle = 400,
  cudaErrorNotReady = 600,
  cudaErrorIllegalAddress = 700,
  cudaErrorLaunchOutOfResources = 701,
  cudaErrorSetOnActiveProcess = 708,
  cudaErrorLaunchFailure = 719,
};
using cudaError_t = cudaError;

const char* cudaGetErrorName(cudaError_t error);
const char* cudaGetErrorString(cudaError_t error);

namespace h2bem::cuda_emulator {

// Whether the error leaves its device unusable until the process ends.
bool IsSticky(cudaError_t error);

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_ERRORS_H_
