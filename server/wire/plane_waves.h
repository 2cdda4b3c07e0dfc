// The plane waves of an operator in messages: see proto/h2bem/v1/blocks.proto.

#ifndef SERVER_WIRE_PLANE_WAVES_H_
#define SERVER_WIRE_PLANE_WAVES_H_

#include "absl/status/statusor.h"
#include "engine/plane_waves/wave_arrays.h"
#include "h2bem/v1/blocks.pb.h"

namespace h2bem::server {

v1::WaveGrid WaveGridOf(const WaveMatrixParts& parts);

// The result has no numbers in its arrays yet, and RestoreWaves checks it.
absl::StatusOr<WaveArrays> ParseWaveGrid(const v1::WaveGrid& proto);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_PLANE_WAVES_H_
