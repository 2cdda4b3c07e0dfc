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
    {cudaErrorInitializationError, "cudaErrorInitializationError", "the runtime could not start"},
    {cudaErrorCudartUnloading, "cudaErrorCudartUnloading", "the process is exiting"},
    {cudaErrorInvalidConfiguration, "cudaErrorInvalidConfiguration", "the launch exceeds a limit"},
    {cudaErrorInvalidMemcpyDirection, "cudaErrorInvalidMemcpyDirection",
     "the copy has no valid direction"},
    {cudaErrorStubLibrary, "cudaErrorStubLibrary", "the driver is a stub"},
    {cudaErrorInsufficientDriver, "cudaErrorInsufficientDriver",
     "the driver is missing or too old"},
    {cudaErrorDevicesUnavailable, "cudaErrorDevicesUnavailable", "the device is busy"},
    {cudaErrorInvalidDeviceFunction, "cudaErrorInvalidDeviceFunction", "no such kernel"},
    {cudaErrorNoDevice, "cudaErrorNoDevice", "no device is visible"},
    {cudaErrorInvalidDevice, "cudaErrorInvalidDevice", "no device has this number"},
    {cudaErrorNoKernelImageForDevice, "cudaErrorNoKernelImageForDevice",
     "no code suits this device"},
    {cudaErrorECCUncorrectable, "cudaErrorECCUncorrectable", "the device's memory is corrupt"},
    {cudaErrorNvlinkUncorrectable, "cudaErrorNvlinkUncorrectable", "a link between devices failed"},
    {cudaErrorUnsupportedPtxVersion, "cudaErrorUnsupportedPtxVersion",
     "the driver cannot compile this PTX"},
    {cudaErrorContained, "cudaErrorContained", "the device contained a fault"},
    {cudaErrorInvalidResourceHandle, "cudaErrorInvalidResourceHandle", "a handle is invalid"},
    {cudaErrorIllegalAddress, "cudaErrorIllegalAddress", "a kernel used an illegal address"},
    {cudaErrorLaunchOutOfResources, "cudaErrorLaunchOutOfResources",
     "a block needs too many resources"},
    {cudaErrorLaunchTimeout, "cudaErrorLaunchTimeout", "a kernel ran for too long"},
    {cudaErrorSetOnActiveProcess, "cudaErrorSetOnActiveProcess", "the device is already in use"},
    {cudaErrorAssert, "cudaErrorAssert", "an assertion failed in a kernel"},
    {cudaErrorHardwareStackError, "cudaErrorHardwareStackError", "a kernel's stack is corrupt"},
    {cudaErrorIllegalInstruction, "cudaErrorIllegalInstruction",
     "a kernel met an illegal instruction"},
    {cudaErrorMisalignedAddress, "cudaErrorMisalignedAddress",
     "a kernel used a misaligned address"},
    {cudaErrorInvalidAddressSpace, "cudaErrorInvalidAddressSpace",
     "a kernel used the wrong address space"},
    {cudaErrorInvalidPc, "cudaErrorInvalidPc", "a kernel jumped astray"},
    {cudaErrorLaunchFailure, "cudaErrorLaunchFailure", "a kernel failed"},
    {cudaErrorTensorMemoryLeak, "cudaErrorTensorMemoryLeak", "a kernel kept tensor memory"},
    {cudaErrorSystemNotReady, "cudaErrorSystemNotReady", "the system is not ready"},
    {cudaErrorSystemDriverMismatch, "cudaErrorSystemDriverMismatch",
     "the driver's parts differ in version"},
    {cudaErrorCompatNotSupportedOnDevice, "cudaErrorCompatNotSupportedOnDevice",
     "the device lacks forward compatibility"},
    {cudaErrorMpsClientTerminated, "cudaErrorMpsClientTerminated", "MPS ended this client"},
    {cudaErrorExternalDevice, "cudaErrorExternalDevice", "an external device failed"},
    {cudaErrorUnknown, "cudaErrorUnknown", "unknown error"},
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
  switch (error) {
    case cudaErrorECCUncorrectable:
    case cudaErrorNvlinkUncorrectable:
    case cudaErrorContained:
    case cudaErrorIllegalAddress:
    case cudaErrorLaunchTimeout:
    case cudaErrorAssert:
    case cudaErrorHardwareStackError:
    case cudaErrorIllegalInstruction:
    case cudaErrorMisalignedAddress:
    case cudaErrorInvalidAddressSpace:
    case cudaErrorInvalidPc:
    case cudaErrorLaunchFailure:
    case cudaErrorTensorMemoryLeak:
    case cudaErrorMpsClientTerminated:
    case cudaErrorExternalDevice:
      return true;
    default:
      return false;
  }
}

}  // namespace h2bem::cuda_emulator
