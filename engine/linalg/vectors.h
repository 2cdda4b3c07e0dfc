#ifndef ENGINE_LINALG_VECTORS_H_
#define ENGINE_LINALG_VECTORS_H_

#include <cstdint>
#include <span>

namespace h2bem {

enum class Transposition : std::uint8_t { kNone, kTranspose, kAdjoint };

// Vectors of one length, one after the other, in the user's numbering. A complex number is its
// real part followed by its imaginary part.
template <class Double>
struct Vectors {
  std::span<Double> values;
  int64_t count = 1;
  bool is_complex = false;
};

}  // namespace h2bem

#endif  // ENGINE_LINALG_VECTORS_H_
