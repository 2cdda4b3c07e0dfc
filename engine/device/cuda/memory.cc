#include "engine/device/cuda/memory.h"

#include <cuda_runtime.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/base/status_macros.h"

namespace h2bem::cuda {

void Release::operator()(std::byte* memory) const {
  card->SelectForRelease();
  (place == Place::kCard ? card->Check(cudaFree(memory), "cudaFree")
                         : card->Check(cudaFreeHost(memory), "cudaFreeHost"))
      .IgnoreError();
}

absl::StatusOr<Memory> Allocate(Card& card, Place place, int64_t bytes) {
  void* memory = nullptr;
  const size_t size = std::max<int64_t>(bytes, 1);
  H2BEM_RETURN_IF_ERROR(place == Place::kCard
                            ? card.Check(cudaMalloc(&memory, size), "cudaMalloc")
                            : card.Check(cudaMallocHost(&memory, size), "cudaMallocHost"));
  return Memory(static_cast<std::byte*>(memory), {&card, place});
}

absl::StatusOr<std::byte*> Stack::Push(int64_t bytes) {
  constexpr int64_t kAlignment = 256;  // cudaMalloc aligns to this too.
  constexpr int64_t kLeastChunk = int64_t{64} << 10;
  bytes = (bytes + kAlignment - 1) / kAlignment * kAlignment;
  auto chunk = std::ranges::find_if(
      chunks_, [&](const Chunk& each) { return each.used + bytes <= each.size; });
  if (chunk == chunks_.end()) {
    int64_t size =
        std::max({bytes, kLeastChunk, chunks_.empty() ? std::exchange(most_used_, 0) : 0});
    const auto generous = static_cast<int64_t>(std::bit_ceil<uint64_t>(std::max(size, capacity())));
    if (capacity() + generous <= ample_bytes_) size = generous;
    H2BEM_ASSIGN_OR_RETURN(Memory memory, Allocate(card_, place_, size));
    chunk = chunks_.insert(chunks_.end(), {std::move(memory), size});
  }
  used_ += bytes;
  most_used_ = std::max(most_used_, used_);
  return chunk->memory.get() + std::exchange(chunk->used, chunk->used + bytes);
}

void Stack::Clear() {
  if (chunks_.size() > 1 && capacity() > ample_bytes_) chunks_.clear();
  for (Chunk& chunk : chunks_) chunk.used = 0;
  used_ = 0;
}

int64_t Stack::capacity() const {
  int64_t bytes = 0;
  for (const Chunk& chunk : chunks_) bytes += chunk.size;
  return bytes;
}

}  // namespace h2bem::cuda
