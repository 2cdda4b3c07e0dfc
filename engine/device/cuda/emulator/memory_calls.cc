// The calls that allocate and free.

#include <cuda_runtime.h>

#include <algorithm>

#include "engine/device/cuda/emulator/call.h"

namespace h2bem::cuda_emulator {
namespace {

// Frees even when it fails, so that a test can demand that nothing leaks.
cudaError_t Free(Call& call, void* pointer, bool pinned) {
  Runtime& runtime = call.runtime();
  if (!pointer) {
    call.Fails(call.current_card());
    return call.error();
  }
  Allocation* allocation = runtime.allocations.Find(reinterpret_cast<uintptr_t>(pointer));
  if (!allocation || allocation->freed() || allocation->data() != pointer ||
      (allocation->card() == kPinned) != pinned) {
    return call.Violate(cudaErrorInvalidValue, "not a live allocation of this kind");
  }
  // CUDA may wait for such work, but does not promise to.
  for (auto& [handle, stream] : runtime.streams) {
    const auto uses_it = [&](const Work& work) {
      return std::ranges::count(work.uses, allocation) > 0;
    };
    if (std::ranges::none_of(stream.queue, uses_it)) continue;
    call.Violate(cudaErrorIllegalAddress, "queued work still uses the memory");
    runtime.Lose(stream.card, cudaErrorIllegalAddress);
  }
  if (pinned && allocation->Overrun()) {
    call.Violate(cudaErrorInvalidValue, "the host wrote outside the allocation");
  }
  call.Fails(pinned ? call.current_card() : allocation->card());
  if (!pinned) runtime.cards[allocation->card()].used_bytes -= allocation->bytes();
  runtime.allocations.Free(*allocation);
  return call.error();
}

size_t FreeBytes(const Runtime& runtime, int card) {
  return runtime.config.cards[card].memory - runtime.cards[card].used_bytes;
}

}  // namespace
}  // namespace h2bem::cuda_emulator

using h2bem::cuda_emulator::Call;
using h2bem::cuda_emulator::Free;
using h2bem::cuda_emulator::FreeBytes;
using h2bem::cuda_emulator::kPinned;

cudaError_t cudaMemGetInfo(size_t* free, size_t* total) {
  Call call("cudaMemGetInfo");
  const int card = call.current_card();
  if (call.Fails(card)) return call.error();
  *free = FreeBytes(call.runtime(), card);
  *total = call.runtime().config.cards[card].memory;
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** pointer, size_t bytes) {
  Call call("cudaMalloc");
  const int card = call.current_card();
  if (call.Fails(card)) return call.error();
  if (bytes > FreeBytes(call.runtime(), card)) return call.Fail(cudaErrorMemoryAllocation);
  call.runtime().cards[card].used_bytes += bytes;
  ++call.runtime().cards[card].counters.creations;
  *pointer = bytes == 0 ? nullptr : call.runtime().allocations.Add(card, bytes).data();
  return cudaSuccess;
}

cudaError_t cudaMallocHost(void** pointer, size_t bytes) {
  constexpr size_t kMostPinnedBytes = size_t{16} << 30;
  Call call("cudaMallocHost");
  if (call.Fails(call.current_card())) return call.error();
  if (bytes > kMostPinnedBytes) return call.Fail(cudaErrorMemoryAllocation);
  auto& counters = call.runtime().cards[call.current_card()].counters;
  ++counters.creations;
  counters.largest_pinned_bytes = std::max<int64_t>(counters.largest_pinned_bytes, bytes);
  *pointer = bytes == 0 ? nullptr : call.runtime().allocations.Add(kPinned, bytes).data();
  return cudaSuccess;
}

cudaError_t cudaFree(void* pointer) {
  Call call("cudaFree");
  return Free(call, pointer, /*pinned=*/false);
}

cudaError_t cudaFreeHost(void* pointer) {
  Call call("cudaFreeHost");
  return Free(call, pointer, /*pinned=*/true);
}
