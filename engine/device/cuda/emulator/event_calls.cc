// Events, as far as they serve to time a stream's work. Their clock is the host's.

#include <cuda_runtime.h>

#include <chrono>
#include <cstdint>

#include "engine/device/cuda/emulator/call.h"

using h2bem::cuda_emulator::Call;
using h2bem::cuda_emulator::Runtime;
using h2bem::cuda_emulator::Stream;

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  Call call("cudaEventCreate");
  if (call.Fails(call.current_card())) return call.error();
  static uintptr_t events_made = 0;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): unlike an address, a number is never used again.
  *event = reinterpret_cast<cudaEvent_t>(++events_made);
  call.runtime().events[*event].card = call.current_card();
  return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  Call call("cudaEventDestroy");
  if (call.runtime().events.erase(event) == 0)
    return call.Violate(cudaErrorInvalidResourceHandle, "the event is not live");
  call.Fails(call.current_card());
  return call.error();
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  Call call("cudaEventRecord");
  Stream* state = call.StreamForWork(stream);
  if (state == nullptr) return call.error();
  Runtime& runtime = call.runtime();
  if (!runtime.events.contains(event) || runtime.events.at(event).card != state->card)
    return call.Violate(cudaErrorInvalidResourceHandle, "the event is not live on this device");
  const auto reach = [&runtime, event] {
    if (runtime.events.contains(event))
      runtime.events.at(event).time = std::chrono::steady_clock::now();
    return cudaSuccess;
  };
  state->queue.push_back({reach, {}, {}});
  return cudaSuccess;
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  Call call("cudaEventElapsedTime");
  if (call.Fails(call.current_card())) return call.error();
  const auto& events = call.runtime().events;
  for (cudaEvent_t event : {start, end}) {
    if (!events.contains(event) || !events.at(event).time)
      return call.Violate(cudaErrorInvalidResourceHandle, "no stream has reached the event");
  }
  *milliseconds =
      std::chrono::duration<float, std::milli>(*events.at(end).time - *events.at(start).time)
          .count();
  return cudaSuccess;
}
