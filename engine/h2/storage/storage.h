#ifndef ENGINE_H2_STORAGE_STORAGE_H_
#define ENGINE_H2_STORAGE_STORAGE_H_

#include <cstdint>

#include "engine/base/precision.h"

namespace h2bem {

// How a matrix keeps its numbers, which may have fewer bits than the arithmetic that made them. A
// quantised number is a 16-bit integer that stands for a point of its block's Grid.
enum class Storage : std::uint8_t { kQuantized, kSingle, kDouble };

// An integer q stands for step · q, plus the offset in a real part. The step has seven significant
// bits and the offset is a multiple of it, so that the result is exactly a float.
struct Grid {
  float step = 1;
  float offset = 0;
};

constexpr Storage StorageOf(Precision precision) {
  return precision == Precision::kSingle ? Storage::kSingle : Storage::kDouble;
}

// The lowest precision that holds such numbers exactly.
constexpr Precision PrecisionOf(Storage storage) {
  return storage == Storage::kDouble ? Precision::kDouble : Precision::kSingle;
}

constexpr int64_t BytesPerReal(Storage storage) { return int64_t{2} << static_cast<int>(storage); }

// Returns body(int16_t{}), body(float{}) or body(double{}).
template <class Body>
decltype(auto) WithStored(Storage storage, const Body& body) {
  if (storage == Storage::kQuantized) return body(int16_t{});
  return WithReal(PrecisionOf(storage), body);
}

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_STORAGE_H_
