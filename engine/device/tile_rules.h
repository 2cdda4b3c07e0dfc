// How every device chooses the rules of a package. Each tile gets the base rule that makes it
// cheapest, and the pairs that need more go on lists of close pairs.

#ifndef ENGINE_DEVICE_TILE_RULES_H_
#define ENGINE_DEVICE_TILE_RULES_H_

#include <algorithm>
#include <array>

#include "engine/device/integrand.h"
#include "engine/device/package.h"
#include "engine/quadrature/regular/expansion.h"
#include "engine/quadrature/regular/shape_expansion.h"
#include "engine/quadrature/rules/rule_choice.h"

namespace h2bem {

// The number of levels that a tile's pairs are tried with. A pair that needs more, or is too close
// to judge by its centroids, is undecided.
inline constexpr int kTileLevels = 9;
inline constexpr int kUndecided = kTileLevels;

// How many of a tile's pairs need each level.
using LevelCounts = std::array<int, kTileLevels>;

// A triangle as seen from afar, in coordinates local to a tile's rows.
template <class T>
struct DistantTriangle {
  Vector3<T> centroid;
  Vector3<T> normal;
  T radius2;
};

H2BEM_INLINE DistantTriangle<float> SeeFromAfar(const TriangleShape& shape, const Vec3& origin) {
  return {Cast<float>(shape.centroid - origin), Cast<float>(shape.normal),
          static_cast<float>(shape.radius * shape.radius)};
}

// Measures a pair for RuleChoice, and also gives the squared distance of its centroids.
template <bool kHeedsFlatness, class T>
H2BEM_INLINE DistantPair<T> MeasurePair(const DistantTriangle<float>& row,
                                        const DistantTriangle<T>& column, T& distance2) {
  const Vector3<T> z = Cast<T>(row.centroid) - column.centroid;
  distance2 = Dot(z, z);
  DistantPair<T> pair = {Max(T(row.radius2), column.radius2), T(1) / Max(distance2, T(1e-36)),
                         T(1)};
  if constexpr (kHeedsFlatness) {
    pair.weight2 = SquaredObliquity(z, pair.inverse_distance2, Cast<T>(row.normal), column.normal);
  }
  return pair;
}

// This is plain data, so that a GPU can take a copy.
class TileRules {
 public:
  explicit TileRules(const Integrand& integrand)
      : choice_(integrand.Choice()),
        fixed_disjoint_(integrand.fixed_levels.disjoint.value_or(kFree)),
        fixed_touching_(integrand.fixed_levels.touching.value_or(kFree)),
        overhead_(integrand.kernel.wavenumber == 0.0 ? 150 : 60),
        expansion_cost_(integrand.kernel.wavenumber == 0.0 ? 12 : 4),
        expanded_level_(ExpandedLevel(integrand)) {
    // Single precision rounds a coordinate by about 1e-7 of the extent. The choice of a rule can
    // bear a thousandth of the distance, and an integral only its allowed error.
    const double bearable = integrand.precision == Precision::kSingle ? integrand.error / 3 : 1e-3;
    blur_ = 1e-7 / std::min(bearable, 1e-3);
  }

  H2BEM_INLINE const RuleChoice& choice() const { return choice_; }

  // Nearer than this, local coordinates have too few digits, and a pair is undecided. Both are
  // squared, and the extent is that of the rows' centroids.
  H2BEM_INLINE float BlurredDistance2(double extent2) const {
    return static_cast<float>(blur_ * blur_ * extent2);
  }

  // The level that makes a tile cheapest, counting the close pairs that it leaves.
  H2BEM_INLINE int BaseLevel(const Tile& tile, const LevelCounts& counts) const {
    if (fixed_disjoint_ != kFree) return fixed_disjoint_;
    constexpr double kSlowdown = 1.5;  // An evaluation costs this much more for a close pair.
    int best = 0;
    double least_cost = 1e300;
    double close_pairs_cost = 0;
    H2BEM_UNROLL
    for (int level = kTileLevels - 1; level >= 0; --level) {
      const int evaluations = SizeOfRule(level).points * SizeOfRule(level).points;
      const double cost = Cost(level) * tile.rows * tile.columns + close_pairs_cost;
      if (cost < least_cost) {
        best = level;
        least_cost = cost;
      }
      close_pairs_cost += counts[level] * (overhead_ + kSlowdown * evaluations);
    }
    return best;
  }

  H2BEM_INLINE bool Expands(int base_level) const { return base_level == expanded_level_; }

  // The cost of one pair of a tile, in kernel evaluations.
  H2BEM_INLINE double Cost(int base_level) const {
    const int points = SizeOfRule(base_level).points;
    return Expands(base_level) ? expansion_cost_ : points * points;
  }

  // A tile at this level costs no more than at level 1, and few could do with less.
  H2BEM_INLINE int CheapLevel() const {
    return Cost(kExpandedLevel) < Cost(1) ? kExpandedLevel : 1;
  }

  // The highest level that a tile's rule serves. A pair above it is a close pair.
  H2BEM_INLINE int HighestServed(int base_level) const {
    return fixed_disjoint_ == kFree ? base_level : kUndecided - 1;
  }

  // The final level of an undecided pair for which RuleChoice::Level gives `level`.
  H2BEM_INLINE int ClosePairLevel(Adjacency adjacency, int level) const {
    const int fixed = adjacency == Adjacency::kDisjoint ? fixed_disjoint_ : fixed_touching_;
    return fixed == kFree || level == kAdaptive ? level : fixed;
  }

 private:
  static constexpr int kFree = kAdaptive + 1;

  // The level that an expansion replaces. That of nine entries serves only one layer alone, and
  // pays only where an evaluation is dear.
  static int ExpandedLevel(const Integrand& integrand) {
    if (integrand.fixed_levels.disjoint) return kFree;
    if (integrand.is_p0_layer()) return kExpandedLevel;
    const bool is_one_layer =
        integrand.traces() != TraceKind::kBoth && !integrand.weights.HasAny(Term::kHypersingular);
    return is_one_layer && integrand.is_linear && integrand.kernel.is_complex()
               ? kExpandedShapesLevel
               : kFree;
  }

  RuleChoice choice_;
  int fixed_disjoint_;
  int fixed_touching_;
  double overhead_;  // The cost of listing and gathering a close pair, in evaluations on a tile.
  double expansion_cost_;
  int expanded_level_;
  double blur_;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_TILE_RULES_H_
