#include "engine/device/cuda/emulator/errors.h"

namespace {

struct Description {
  cudaError_t error;
  const char* name;
  const char* text;
};

constexpr Description kDescriptions[] = {
    {cudaSuccess, "cudaSuccess", "no error"},
    {cudaErrorInvalidValue, "cudaErrorInvalidValue", "an argument is invalid"},
    {cudaErrorMemoryAllocation, "cudaErrorMemoryAllocation", "out of memory"},
    {cudaErrorInvalidConfiguration, "cudaErrorInvalidConfiguration", "the launch exceeds a limit"},
    {cudaErrorStubLibrary, "cudaErrorStubLibrary", "the driver is a stub"},
    {cudaErrorInsufficientDriver, "cudaErrorInsufficientDriver",
     "the driver is missing or too old"},
    {cudaErrorNoDevice, "cudaErrorNoDevice", "no device is visible"},
    {cudaErrorInvalidDevice, "cudaErrorInvalidDevice", "no device has this number"},
    {cudaErrorNoKernelImageForDevice, "cudaErrorNoKernelImageForDevice",
     "no code suits this device"},
    {cudaErrorECCUncorrectable, "cudaErrorECCUncorrectable", "the device's memory is corrupt"},
    {cudaErrorInvalidResourceHandle, "cudaErrorInvalidResourceHandle", "a handle is invalid"},
    {cudaErrorNotReady, "cudaErrorNotReady", "the work is not done yet"},
    {cudaErrorIllegalAddress, "cudaErrorIllegalAddress", "a kernel used an illegal address"},
    {cudaErrorLaunchOutOfResources, "cudaErrorLaunchOutOfResources",
     "a block needs too many resources"},
    {cudaErrorSetOnActiveProcess, "cudaErrorSetOnActiveProcess", "the device is already in use"},
    {cudaErrorLaunchFailure, "cudaErrorLaunchFailure", "a kernel failed"},
};

Description Describe(cudaError_t error) {
  for (const Description& description : kDescriptions) {
    if (description.error == error) return description;
  }
  return {error, "unrecognized error code", "unrecognized error code"};
}

}  // namespace

const char* cudaGetErrorName(cudaError_t error) { return Describe(error).name; }
const char* cudaGetErrorString(cudaError_t error) { return Describe(error).text; }

namespace h2bem::cuda_emulator {

bool IsSticky(cudaError_t error) {
  return error == cudaErrorECCUncorrectable || error == cudaErrorIllegalAddress ||
         error == cudaErrorLaunchFailure;
}

}  // namespace h2bem::cuda_emulator
