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

// Memory that is handed out piece by piece, and taken back all at once. Pinning is slow, and
// freeing stalls every stream of the card. So up to `ample_bytes` it grows by generous chunks and
// frees none. Beyond that it settles on one allocation that is large enough.
class Stack {
 public:
  Stack(Card& card, Place place, int64_t ample_bytes)
      : card_(card), place_(place), ample_bytes_(ample_bytes) {}

  absl::StatusOr<std::byte*> Push(int64_t bytes);
  void Clear();

  int64_t capacity() const;

 private:
  struct Chunk {
    Memory memory;
    int64_t size = 0;
    int64_t used = 0;
  };

  Card& card_;
  Place place_;
  int64_t ample_bytes_;
  std::vector<Chunk> chunks_;
  int64_t used_ = 0;
  int64_t most_used_ = 0;  // The most that was handed out at once.
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_MEMORY_H_
