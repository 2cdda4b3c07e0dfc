#ifndef ENGINE_DEVICE_CUDA_TABLES_H_
#define ENGINE_DEVICE_CUDA_TABLES_H_

#include <cstddef>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/memory.h"

namespace h2bem::cuda {

// Arrays that go to a card once, and stay. After an error Add does nothing and returns null.
class Tables {
 public:
  // `carrier` is a BufferedStream, or a StreamPool, of which a large array takes several streams.
  template <class Carrier, class Values>
  const auto* Add(Carrier& carrier, const Values& values) {
    return reinterpret_cast<const Values::value_type*>(
        AddBytes(carrier, std::as_bytes(std::span(values))));
  }

  const absl::Status& status() const { return status_; }

 private:
  const std::byte* AddBytes(BufferedStream& stream, std::span<const std::byte> bytes);
  const std::byte* AddBytes(StreamPool& streams, std::span<const std::byte> bytes);
  std::byte* NewArray(Card& card, size_t bytes);

  std::vector<Memory> arrays_;
  absl::Status status_;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_TABLES_H_
