// A WaveMatrix as plain arrays, for a stream or a file. proto/h2bem/v1/blocks.proto defines them.

#ifndef ENGINE_PLANE_WAVES_WAVE_ARRAYS_H_
#define ENGINE_PLANE_WAVES_WAVE_ARRAYS_H_

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/plane_waves/wave_matrix.h"

namespace h2bem {

// The numbers in a row of each array.
inline constexpr int kNumbersOfACell = 5;
inline constexpr int kCornerNumbers = 9;
inline constexpr int kFunctionNumbers = 4;

// These give one entry of an array, counted row by row.
int32_t CellNumber(const WaveMatrixParts& parts, int64_t entry);
double CornerNumber(const WaveSide& side, int64_t entry);
int32_t FunctionNumber(const WaveSide& side, int64_t entry);

struct WaveArrays {
  struct Side {
    int64_t size = 0;
    std::vector<double> corners;
    std::vector<int32_t> functions;
  };

  WaveGrid grid;
  Weights weights;
  std::vector<int32_t> cells;
  std::array<Side, 2> sides;  // The rows come first.
  bool has_one_side = false;  // The rows then serve the columns too.
};

// Trusts nothing: what does not fit together is INVALID_ARGUMENT. The result is that of the
// transpose if `transposes`.
absl::StatusOr<std::unique_ptr<WaveMatrix>> RestoreWaves(const WaveArrays& arrays, bool transposes,
                                                         const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_ARRAYS_H_
