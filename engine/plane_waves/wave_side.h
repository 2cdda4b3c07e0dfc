// The functions of a space, cell by cell, as plane waves see them.

#ifndef ENGINE_PLANE_WAVES_WAVE_SIDE_H_
#define ENGINE_PLANE_WAVES_WAVE_SIDE_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/plane_waves/separable_terms.h"
#include "engine/plane_waves/wave_loops.h"
#include "engine/quadrature/rules/triangle_rules.h"

namespace h2bem {

// A triangle on which some functions of one cell do not vanish.
struct WavePiece {
  static constexpr int32_t kNoUnknown = -1;

  std::array<Vec3, 3> corners;  // They are from the cell's centre, in its widths.
  // The unknown whose function has each corner's linear shape function as a part.
  std::array<int32_t, 3> unknowns;
  int32_t rule;  // The level of its quadrature rule.
};

struct WaveSide {
  std::span<const WavePiece> of_cell(int32_t cell) const {
    return {pieces.data() + starts[cell], pieces.data() + starts[cell + 1]};
  }
  int64_t bytes() const {
    return static_cast<int64_t>(starts.size() * sizeof(int64_t) +
                                pieces.size() * sizeof(WavePiece));
  }

  int64_t size = 0;             // The number of unknowns. Each belongs to one cell at most.
  std::vector<int64_t> starts;  // It has an entry for each cell, and the end.
  std::vector<WavePiece> pieces;
};

// Calls visit(position, normal, weights) for each quadrature point. The weights are those of the
// three shape functions, in squared widths of a cell.
template <class Visit>
void ForEachPoint(const WavePiece& piece, const Visit& visit) {
  const Vec3 to_b = piece.corners[1] - piece.corners[0];
  const Vec3 to_c = piece.corners[2] - piece.corners[0];
  const Vec3 cross = Cross(to_b, to_c);
  const double twice_area = Norm(cross);
  const Vec3 normal = (twice_area > 0 ? 1 / twice_area : 0) * cross;
  for (const auto& [b, c, weight] : TriangleRule<double>(piece.rule)) {
    visit(piece.corners[0] + b * to_b + c * to_c, normal,
          (twice_area / 2 * weight) * Vec3{1 - b - c, b, c});
  }
}

// Appends the sources that stand for a density, which is density(unknown) times each function.
template <class Density>
void AppendSources(std::span<const WavePiece> pieces, const TraceWeights& traces,
                   const Density& density, std::vector<WavePoint>& sources) {
  for (const WavePiece& piece : pieces) {
    std::array<std::complex<double>, 3> at_corners = {};
    for (int i = 0; i < 3; ++i) {
      if (piece.unknowns[i] != WavePiece::kNoUnknown) at_corners[i] = density(piece.unknowns[i]);
    }
    ForEachPoint(piece, [&](const Vec3& position, const Vec3& normal, const Vec3& weights) {
      const std::complex<double> strength =
          weights.x * at_corners[0] + weights.y * at_corners[1] + weights.z * at_corners[2];
      sources.push_back({position, normal, traces.value * strength, traces.derivative * strength});
    });
  }
}

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_SIDE_H_
