// Streams. Their work runs as late as CUDA allows: when that very stream is synchronised.

#include <cuda_runtime.h>

#include <utility>

#include "engine/device/cuda/emulator/call.h"

namespace h2bem::cuda_emulator {
namespace {

// Runs the first `count` items, or fewer if the card is lost.
void RunQueue(Runtime& runtime, Stream& stream, size_t count) {
  for (; count > 0 && !stream.queue.empty(); --count) {
    const Work work = std::move(stream.queue.front());
    stream.queue.pop_front();
    for (Allocation* allocation : work.uses) allocation->SetAccessible(true);
    if (const cudaError_t error = work.run(); error != cudaSuccess) {
      runtime.Lose(stream.card, error);
    }
  }
  runtime.allocations.ForEachLive(stream.card, [&](Allocation& allocation) {
    if (allocation.accessible() && allocation.Overrun()) {
      runtime.Violate("a kernel wrote outside an allocation of " +
                      std::to_string(allocation.bytes()) + " bytes");
      runtime.Lose(stream.card, cudaErrorIllegalAddress);
    }
    allocation.SetAccessible(false);
  });
}

cudaError_t Synchronize(Call& call, cudaStream_t stream) {
  Runtime& runtime = call.runtime();
  if (++runtime.synchronizations == runtime.synchronization_to_skip) return cudaSuccess;
  const auto found = runtime.streams.find(stream);
  if (found == runtime.streams.end()) {
    return call.Violate(cudaErrorInvalidResourceHandle, "the stream is not live");
  }
  Stream& state = found->second;
  // CUDA allows this, and code that cleans up after a failed cudaSetDevice has no choice.
  if (state.card != call.current_card() && !CurrentHostThread().set_device_failed) {
    return call.Violate(cudaErrorInvalidResourceHandle, "the stream is not the current device's");
  }
  RunQueue(runtime, state, state.queue.size() / (call.injected() == cudaSuccess ? 1 : 2));
  if (call.Fails(state.card)) Drop(state);
  return call.error();
}

}  // namespace
}  // namespace h2bem::cuda_emulator

using h2bem::cuda_emulator::Call;
using h2bem::cuda_emulator::Synchronize;

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  Call call("cudaStreamCreateWithFlags");
  if (call.Fails(call.current_card())) return call.error();
  if (flags != cudaStreamNonBlocking) {
    return call.Violate(cudaErrorInvalidValue, "only cudaStreamNonBlocking is known");
  }
  static uintptr_t streams_made = 0;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): unlike an address, a number is never used again.
  *stream = reinterpret_cast<cudaStream_t>(++streams_made);
  call.runtime().streams[*stream].card = call.current_card();
  ++call.runtime().cards[call.current_card()].counters.creations;
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  Call call("cudaStreamDestroy");
  const auto found = call.runtime().streams.find(stream);
  if (found == call.runtime().streams.end()) {
    return call.Violate(cudaErrorInvalidResourceHandle, "the stream is not live");
  }
  // CUDA would finish the work, but nobody could tell when its buffers are free.
  if (!found->second.queue.empty()) {
    call.Violate(cudaErrorInvalidValue, "the stream still has queued work");
    Drop(found->second);
  }
  call.Fails(found->second.card);
  call.runtime().streams.erase(found);
  return call.error();
}

// Every other query finds the queued work not yet begun.
cudaError_t cudaStreamQuery(cudaStream_t stream) {
  Call call("cudaStreamQuery");
  const auto found = call.runtime().streams.find(stream);
  if (found != call.runtime().streams.end() && !found->second.queue.empty() &&
      call.injected() == cudaSuccess) {
    found->second.was_not_ready = !found->second.was_not_ready;
    if (found->second.was_not_ready) return cudaErrorNotReady;
  }
  return Synchronize(call, stream);
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  Call call("cudaStreamSynchronize");
  return Synchronize(call, stream);
}
