// The last resort, for pairs that no fixed rule serves: slivers, sharp folds, narrow gaps,
// neighbours of very different size. The inner integral is taken in closed form and the outer one
// adaptively: along two edges if the triangles touch, else over the smaller triangle.

#ifndef ENGINE_QUADRATURE_ADAPTIVE_HARD_PAIR_H_
#define ENGINE_QUADRATURE_ADAPTIVE_HARD_PAIR_H_

#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include "engine/quadrature/adaptive/mean_potential.h"
#include "engine/quadrature/pair_measures.h"
#include "engine/quadrature/singular/radial_series.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

struct HardPair {
  TrianglePair<double> local;
  CornerOrder order;
  bool is_dipole;
  bool is_touching;
  bool is_over_row;  // Whether the row of a disjoint pair is its outer triangle.
  bool is_zero;
  double reach;
  double error;  // The relative error that is allowed.

  // Whether the series serves the pair. If not, it must be cut up first. `scale` is |κ|.
  H2BEM_INLINE bool SuitsTheSeries(double scale) const {
    return is_zero || scale * reach <= MaxSeriesPhase(Precision::kDouble);
  }

  // The arguments for MakeSeries, besides the reach.
  H2BEM_INLINE Adjacency series_adjacency() const {
    return is_touching ? Adjacency::kVertex : Adjacency::kDisjoint;
  }
  H2BEM_INLINE double series_error() const { return 0.1 * error; }
};

// Makes A the end of the common edge that the shortest other edge leaves from. The far edges then
// keep away from a needle's base, where its field has a peak too narrow to be found.
H2BEM_INLINE void StartAtShortestEdge(const TriangleShape& row, const TriangleShape& column,
                                      CornerOrder& order) {
  const auto shortest_from = [&](int end) {
    const Vec3& corner = row.corners[order.row[end]];
    return Min(Norm(row.corners[order.row[2]] - corner),
               Norm(column.corners[order.column[2]] - corner));
  };
  if (shortest_from(1) < shortest_from(0)) {
    std::swap(order.row[0], order.row[1]);
    std::swap(order.column[0], order.column[1]);
  }
}

// Starts at the corner opposite the shortest edge, so that a fan over a needle needs few rays.
H2BEM_INLINE std::array<uint8_t, 3> FromSharpestCorner(const TriangleShape& shape) {
  const auto& [a, b, c] = shape.corners;
  const double ab2 = Dot(b - a, b - a);
  const double ac2 = Dot(c - a, c - a);
  if (Dot(c - b, c - b) <= Min(ab2, ac2)) return {0, 1, 2};
  if (ac2 <= ab2) return {1, 2, 0};
  return {2, 0, 1};
}

H2BEM_INLINE HardPair MakeHardPair(const TriangleShape& row, const TriangleShape& column,
                                   bool is_dipole, double error) {
  CornerOrder order;
  const Adjacency adjacency = FindAdjacency(row, column, order);
  if (adjacency == Adjacency::kEdge) StartAtShortestEdge(row, column, order);
  if (adjacency == Adjacency::kDisjoint)
    order = {FromSharpestCorner(row), FromSharpestCorner(column)};
  const TrianglePair<double> pair = Localize(row, column, order);
  const double reach = Reach(pair);
  // If one triangle lies in the other's plane, to within rounding, the double layer is 0, and the
  // side of the plane that a point falls on would be an accident.
  const TrianglePair<double> reversed = {pair.column, pair.row, row.normal};
  const bool is_flat = Min(Height(pair), Height(reversed)) <= 1e-14 * reach;
  // The rounding of a sliver's corners changes its entries by this much, so no more is asked.
  const double rounding = 1e-16 * reach * reach / Min(Area(pair.row), Area(pair.column));
  return {.local = pair,
          .order = order,
          .is_dipole = is_dipole,
          .is_touching = adjacency != Adjacency::kDisjoint,
          .is_over_row = row.radius <= column.radius,
          .is_zero = is_dipole && is_flat,
          .reach = reach,
          .error = Max(error, rounding)};
}

// Computes the means of the kernel times the shape functions, and returns whether they converged.
// They are left in the team's room, in the triangles' own order of corners. See mean_potential.h
// for the team. Unless `rays` is empty, it is the rule on a disjoint pair's outer triangle.
template <int kShapes, class Team>
H2BEM_INLINE bool AverageHardPair(const HardPair& pair, const SeriesView& series, Team& team,
                                  std::span<const WeightedRay> rays = {}) {
  Means<kShapes>& means = team.room().means;
  team.Write(means, Means<kShapes>{});
  if (pair.is_zero) return true;
  const TrianglePair<double>& local = pair.local;
  // The two faces of a common vertex serve every touching pair, since the closed form copes with
  // what is left of the singularity.
  const int faces = pair.is_touching ? 2 : 1;
  bool converged = true;
  for (int face = 0; face < faces; ++face) {
    const bool is_over_row = pair.is_touching ? face == 0 : pair.is_over_row;
    const LocalTriangle<double>& outer = is_over_row ? local.row : local.column;
    // Seen from y, the derivative along the column's normal changes its sign.
    team.Write(team.room().source,
               MakeSource(is_over_row ? local.column : local.row, pair.is_dipole,
                          (is_over_row ? 1.0 : -1.0) * local.normal));
    const MeanPotential<kShapes, Team> potential(team, Area(outer), series, pair.reach, pair.error);
    const Estimate<kShapes> part =
        pair.is_touching ? potential.OnFarEdge(outer) : potential.OnTriangle(outer, rays);
    converged = converged && part.converged;
    H2BEM_UNROLL
    for (int i = 0; i < kShapes * kShapes; ++i) {
      const int on_outer = i / kShapes;
      const int on_source = i % kShapes;
      Complex<double>& mean =
          means.at[pair.order.row[is_over_row ? on_outer : on_source] % kShapes]
                  [pair.order.column[is_over_row ? on_source : on_outer] % kShapes];
      team.Write(mean, mean + (1.0 / faces) * part.value.at[on_outer][on_source]);
    }
  }
  return converged;
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_ADAPTIVE_HARD_PAIR_H_
