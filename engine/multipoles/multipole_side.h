// The functions of a space, cell by cell, as multipoles see them.

#ifndef ENGINE_MULTIPOLES_MULTIPOLE_SIDE_H_
#define ENGINE_MULTIPOLES_MULTIPOLE_SIDE_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/base/padding.h"
#include "engine/plane_waves/reals.h"

namespace h2bem {

// Functions of one cell, with one in each SIMD lane.
struct FunctionGroup {
  static constexpr int32_t kNoUnknown = -1;

  std::array<int32_t, kMaxLanes> unknowns;
  int64_t first_piece;
  int32_t pieces;  // The most triangles that one of them has.
  int32_t rule;    // The level of their quadrature rule.
};

// A piece is one triangle of each function of a group. It has these quantities, each with three
// numbers for each lane. Lengths are from the cell's centre, in its widths.
enum PieceQuantity : std::uint8_t {
  kFirstCorner,
  kToSecondCorner,
  kToThirdCorner,
  kPieceNormal,
  kAreaTimesValues,  // The function's values at the corners, times the area.
  kPieceQuantities,
};
inline constexpr int64_t kPieceReals = int64_t{3} * kPieceQuantities * kMaxLanes;

struct MultipoleSide {
  int64_t bytes() const {
    return static_cast<int64_t>(starts.size() * sizeof(int64_t) +
                                groups.size() * sizeof(FunctionGroup)) +
           pieces.bytes();
  }

  int64_t size = 0;             // The number of unknowns. Each belongs to one cell at most.
  std::vector<int64_t> starts;  // Each cell's first group, and the end.
  std::vector<FunctionGroup> groups;
  Reals pieces;  // They have the grid's least precision.
};

}  // namespace h2bem

#endif  // ENGINE_MULTIPOLES_MULTIPOLE_SIDE_H_
