// The operands of a product.

#ifndef CLIENT_BASE_VECTORS_H_
#define CLIENT_BASE_VECTORS_H_

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"

namespace h2bem::client {

// y = A x, Aᵀ x or Aᴴ x.
enum class Transposition : std::uint8_t { kNone, kTranspose, kAdjoint };

// `count` vectors of `length` entries, one vector after the other, in the order of the space's
// unknowns. A complex entry is its real part followed by its imaginary part.
struct Vectors {
  // One vector.
  static Vectors Real(std::vector<double> entries);
  static Vectors Complex(std::span<const std::complex<double>> entries);

  static Vectors Zeros(int64_t length, int64_t count, bool is_complex);

  int64_t reals_per_entry() const { return is_complex ? 2 : 1; }
  std::complex<double> at(int64_t entry, int64_t vector = 0) const {
    const int64_t index = (vector * length + entry) * reals_per_entry();
    return {values[index], is_complex ? values[index + 1] : 0};
  }

  bool operator==(const Vectors&) const = default;

  int64_t length = 0;
  int64_t count = 1;
  bool is_complex = false;
  std::vector<double> values;
};

// INVALID_ARGUMENT unless there is an entry, `values` has the size that the shape calls for, and
// every value is finite.
absl::Status Validate(const Vectors& vectors);

// The length of x in a product with a matrix of this size. y has the other one.
inline int64_t OperandLength(int64_t rows, int64_t columns, Transposition transposition) {
  return transposition == Transposition::kNone ? columns : rows;
}

}  // namespace h2bem::client

#endif  // CLIENT_BASE_VECTORS_H_
