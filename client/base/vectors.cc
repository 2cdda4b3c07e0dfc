#include "client/base/vectors.h"

#include <cmath>
#include <iterator>
#include <utility>

#include "absl/strings/str_format.h"

namespace h2bem::client {

Vectors Vectors::Real(std::vector<double> entries) {
  const int64_t length = std::ssize(entries);
  return {.length = length, .values = std::move(entries)};
}

Vectors Vectors::Complex(std::span<const std::complex<double>> entries) {
  Vectors vectors = Zeros(std::ssize(entries), 1, /*is_complex=*/true);
  for (int64_t i = 0; i < vectors.length; ++i) {
    vectors.values[2 * i] = entries[i].real();
    vectors.values[2 * i + 1] = entries[i].imag();
  }
  return vectors;
}

Vectors Vectors::Zeros(int64_t length, int64_t count, bool is_complex) {
  return {.length = length,
          .count = count,
          .is_complex = is_complex,
          .values = std::vector<double>(length * count * (is_complex ? 2 : 1))};
}

absl::Status Validate(const Vectors& vectors) {
  if (vectors.length < 1 || vectors.count < 1) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "length is %d and count is %d; both must be positive", vectors.length, vectors.count));
  }
  const int64_t size = std::ssize(vectors.values);
  const int64_t entries = size / vectors.reals_per_entry();
  if (size % vectors.reals_per_entry() != 0 || entries % vectors.count != 0 ||
      entries / vectors.count != vectors.length) {
    return absl::InvalidArgumentError(
        absl::StrFormat("values has %d numbers, which do not make %d %s vectors of length %d", size,
                        vectors.count, vectors.is_complex ? "complex" : "real", vectors.length));
  }
  for (int64_t i = 0; i < size; ++i) {
    if (std::isfinite(vectors.values[i])) continue;
    const int64_t entry = i / vectors.reals_per_entry();
    return absl::InvalidArgumentError(absl::StrFormat(
        "entry %d of vector %d is %s; all entries must be finite", entry % vectors.length,
        entry / vectors.length, std::isnan(vectors.values[i]) ? "NaN" : "infinite"));
  }
  return absl::OkStatus();
}

}  // namespace h2bem::client
