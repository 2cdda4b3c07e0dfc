// The card must be selected for an allocation, and no queued work may use memory that is released.

#ifndef ENGINE_DEVICE_CUDA_MEMORY_H_
#define ENGINE_DEVICE_CUDA_MEMORY_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/device/cuda/card.h"

namespace h2bem::cuda {

// Pinned memory is the host's, and the only kind that a copy can use while kernels run.
enum class Place : std::uint8_t { kCard, kPinned };

struct Release {
  Card* card = nullptr;
  Place place = Place::kCard;

  void operator()(std::byte* memory) const;
};

using Memory = std::unique_ptr<std::byte, Release>;

absl::StatusOr<Memory> Allocate(Card& card, Place place, int64_t bytes);

// Memory that is handed out piece by piece, and taken back all at once. Allocating stalls the whole
// card, so it soon settles on one allocation that is large enough.
class Stack {
 public:
  Stack(Card& card, Place place) : card_(card), place_(place) {}

  absl::StatusOr<std::byte*> Push(int64_t bytes);
  void Clear();

  int64_t capacity() const { return capacity_; }

 private:
  Card& card_;
  Place place_;
  std::vector<Memory> chunks_;
  int64_t capacity_ = 0;  // The size of all chunks, or of those that the next one replaces.
  int64_t last_size_ = 0;
  int64_t last_used_ = 0;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_MEMORY_H_
