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
  template <class Values>
  const auto* Add(BufferedStream& stream, const Values& values) {
    return reinterpret_cast<const Values::value_type*>(
        AddBytes(stream, std::as_bytes(std::span(values))));
  }

  // An array that is filled piece by piece, so that the host need not have all of it.
  std::byte* AddUnfilled(BufferedStream& stream, int64_t bytes);
  void Fill(BufferedStream& stream, std::byte* array, int64_t place,
            std::span<const std::byte> piece);

  const absl::Status& status() const { return status_; }

 private:
  const std::byte* AddBytes(BufferedStream& stream, std::span<const std::byte> bytes);

  std::vector<Memory> arrays_;
  absl::Status status_;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_TABLES_H_
