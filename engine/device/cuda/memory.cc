#include "engine/device/cuda/memory.h"

#include <cuda_runtime.h>

#include <algorithm>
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
  if (chunks_.empty() || last_used_ + bytes > last_size_) {
    const int64_t size = std::max({bytes, kLeastChunk, chunks_.empty() ? capacity_ : 0});
    if (chunks_.empty()) capacity_ = 0;
    H2BEM_ASSIGN_OR_RETURN(Memory chunk, Allocate(card_, place_, size));
    chunks_.push_back(std::move(chunk));
    capacity_ += size;
    last_size_ = size;
    last_used_ = 0;
  }
  return chunks_.back().get() + std::exchange(last_used_, last_used_ + bytes);
}

void Stack::Clear() {
  if (chunks_.size() > 1) chunks_.clear();
  last_used_ = 0;
}

}  // namespace h2bem::cuda
