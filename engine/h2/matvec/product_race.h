#ifndef ENGINE_H2_MATVEC_PRODUCT_RACE_H_
#define ENGINE_H2_MATVEC_PRODUCT_RACE_H_

#include "absl/status/statusor.h"
#include "engine/h2/h2_matrix.h"

namespace h2bem {

// Whether the host multiplies faster than the matrix's resident copy, with its transfers, as
// measured now. Neither always wins: a card may be slow at double precision, and its launches
// outlast a small product. The host is stopped as soon as it has lost, so this takes about four
// of the copy's products. Fails if the copy does.
absl::StatusOr<bool> HostMultipliesFaster(const H2Matrix& matrix);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_PRODUCT_RACE_H_
