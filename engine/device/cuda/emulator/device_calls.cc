// The calls that find and choose a device.

#include <cuda_runtime.h>

#include <iterator>

#include "engine/device/cuda/emulator/call.h"

using h2bem::cuda_emulator::Call;
using h2bem::cuda_emulator::Card;
using h2bem::cuda_emulator::CurrentHostThread;
using h2bem::cuda_emulator::HostThread;
using h2bem::cuda_emulator::kNoCard;

cudaError_t cudaDriverGetVersion(int* version) {
  Call call("cudaDriverGetVersion");
  if (call.injected() != cudaSuccess) return call.Fail(call.injected());
  *version = call.runtime().config.driver_version;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  Call call("cudaGetDeviceCount");
  if (call.Fails(kNoCard)) return call.error();
  *count = std::ssize(call.runtime().visible_cards);
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  Call call("cudaGetDeviceProperties");
  // It needs no context, so a lost card still answers.
  if (call.Fails(call.injected() == cudaSuccess ? kNoCard : call.CardOf(device))) {
    return call.error();
  }
  if (call.CardOf(device) == kNoCard) return call.Fail(cudaErrorInvalidDevice);
  const Card& card = call.runtime().config.cards[call.CardOf(device)];
  *properties = {{}, card.memory, card.major, card.minor};
  card.name.copy(properties->name, sizeof(properties->name) - 1);
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  Call call("cudaSetDevice");
  const int card = call.CardOf(device);
  if (!call.Fails(card) && card == kNoCard) call.Fail(cudaErrorInvalidDevice);
  HostThread& thread = CurrentHostThread();
  thread.set_device_failed = call.error() != cudaSuccess;
  if (!thread.set_device_failed) thread.device = device;
  return call.error();
}

cudaError_t cudaSetDeviceFlags(unsigned flags) {
  Call call("cudaSetDeviceFlags");
  if (call.Fails(call.current_card())) return call.error();
  if (flags != cudaDeviceScheduleBlockingSync) {
    return call.Violate(cudaErrorInvalidValue, "only cudaDeviceScheduleBlockingSync is known");
  }
  return cudaSuccess;
}
