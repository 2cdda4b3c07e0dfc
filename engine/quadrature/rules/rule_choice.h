// The cheapest rule that integrates a pair of triangles to a given error.
//
// With r the larger radius and D the distance of the centroids, the error is measured against
// 1/max(D, r) for the single layer, and against (1 + |κ| D)/max(D, r)² for the double layer. A rule
// of degree q - 1 is taken to have the error
//
//   w (b u)^q,    u² = r²/D² + r² |κ|² / q!^(2/q)     if D >= 2.5 r, from the Taylor remainder
//   w C ρ^(-q),   ρ = g + sqrt(1 + g²), g = gap/r     on each Sauter-Schwab face of a closer pair,
//                                                     from Bernstein's ellipse
//
// w is 1 for the single layer. For the double layer it falls as the pair gets flat. b and C are
// fitted to random pairs, and rule_choice_test.cc holds them to it. A linear shape function takes
// one degree of the rule, so that q is one less.
//
// Triangles that face each other, with D < r, multiply w by r/D, and by its square for the double
// layer. Each point of the rule then lies across from another, on the kernel's peak.
//
// A kernel that decays by λ = Im κ within a triangle multiplies w by exp(-λ gap / 2). That is half
// of what it has lost across the gap, so the errors of all the pairs in a row decay too.

#ifndef ENGINE_QUADRATURE_RULES_RULE_CHOICE_H_
#define ENGINE_QUADRATURE_RULES_RULE_CHOICE_H_

#include <array>
#include <cmath>

#include "engine/base/number.h"
#include "engine/base/precision.h"
#include "engine/kernels/kernel.h"
#include "engine/quadrature/pair_measures.h"
#include "engine/quadrature/rules/triangle_rules.h"
#include "engine/quadrature/singular/sauter_schwab.h"

namespace h2bem {

// The level above the highest rule, which stands for adaptive_pair.h.
inline constexpr int kAdaptive = kLevels;

// A pair as seen from afar.
template <class T>
struct DistantPair {
  T radius2;
  T inverse_distance2;
  T weight2;  // w²

  // Whether D >= 2.5 r. Nearer than this, centroids tell too little.
  H2BEM_INLINE auto IsApart() const { return radius2 * inverse_distance2 <= T(1 / 6.25); }
};

// w², from the squared sines of the column's angles with the line between the centroids and with
// the row. The floor covers the rounding of single precision.
template <class T>
H2BEM_INLINE T SquaredObliquity(const T& rise2, const T& tilt2) {
  return Min(rise2 + tilt2 + T(1e-12), T(1));
}

// w², from the vector between the centroids and the two normals.
template <class T>
H2BEM_INLINE T SquaredObliquity(const Vector3<T>& z, const T& inverse_distance2,
                                const Vector3<T>& row_normal, const Vector3<T>& column_normal) {
  const T height = Dot(z, column_normal);
  const Vector3<T> tilt = Cross(row_normal, column_normal);
  return SquaredObliquity(height * height * inverse_distance2, Dot(tilt, tilt));
}

// What a rule must serve besides the kernel's mean.
struct RuleDemands {
  bool is_linear = false;  // Whether the shape functions are linear.
  bool is_mixed = false;   // A double layer comes with other terms, which flatness does not shrink.
};

// Levels are returned in the number type T, so that each lane has its own.
class RuleChoice {
 public:
  // `precision` is the one that the rules will run in.
  RuleChoice(const Kernel& kernel, double error, Precision precision, RuleDemands demands = {});

  // Whether w can be less than 1.
  H2BEM_INLINE bool heeds_flatness() const { return is_dipole_ && !is_mixed_; }

  // Whether the Taylor remainder of this level is small enough.
  template <class T>
  H2BEM_INLINE auto Suffices(int level, const DistantPair<T>& pair) const {
    const T base = pair.radius2 * (T(growth2_[level]) * pair.inverse_distance2 + T(wave2_[level]));
    return pair.weight2 * Power(base, SizeOfRule(level).degree + 1) <=
           T(linear_error2_) * base + T(constant_error2_);
  }

  // The level for any pair, from 0 to kAdaptive.
  template <class T>
  H2BEM_INLINE T Level(const TrianglePair<T>& pair, Adjacency adjacency) const {
    const Simplex<T> row(pair.row);
    const Simplex<T> column(pair.column);
    const T radius2 = Max(row.SquaredRadius(), column.SquaredRadius());
    const T damping = adjacency == Adjacency::kDisjoint ? HalfDamping(row, column, radius2) : T(1);
    const Vector3<T> z = row.Centroid() - column.Centroid();
    const T peak = adjacency == Adjacency::kDisjoint ? Peak(radius2, Dot(z, z)) : T(1);
    // No level escapes the oscillation, which is all that is left at an infinite distance.
    const T level = Max(LevelByGap(pair, adjacency, peak * damping),
                        LevelByDistance(DistantPair<T>{radius2, T(0), T(4) * damping * damping}));
    if (adjacency != Adjacency::kDisjoint) {
      return Select(T(wavenumber_) * Reach(pair) <= T(max_series_phase_), level, T(kAdaptive));
    }
    DistantPair<T> distant = {radius2, T(1) / Max(Dot(z, z), radius2), damping * damping};
    if (heeds_flatness()) {
      distant.weight2 = distant.weight2 * SquaredObliquity(z, distant.inverse_distance2,
                                                           RowNormal(pair), pair.normal);
    }
    // Where all that is left of the kernel is less than the error, any rule will do.
    return Select(damping * damping <= T(kNegligible * error_), T(0),
                  Select(distant.IsApart(), LevelByDistance(distant), level));
  }

  // The level for a triangle and point sources at least `gap` from it, `distance` from its
  // centroid.
  H2BEM_INLINE int LevelForPoints(double radius, double distance, double gap) const {
    DistantPair<double> pair = {radius * radius, 1 / (distance * distance), 1};
    int level = 0;
    if (!pair.IsApart()) {
      pair.inverse_distance2 = 0;
      const double degree = -std::log(error_) / std::asinh(gap / radius) - (is_linear_ ? 0 : 1);
      while (level < kLevels - 1 && SizeOfRule(level).degree < degree) ++level;
    }
    while (level < kLevels - 1 && !Suffices(level, pair)) ++level;
    return level;
  }

 private:
  template <class T>
  H2BEM_INLINE static T Power(const T& number, int exponent) {
    T base = number;
    T power = (exponent & 1) != 0 ? base : T(1);
    for (exponent >>= 1; exponent > 0; exponent >>= 1) {
      base = base * base;
      if ((exponent & 1) != 0) power = power * base;
    }
    return power;
  }

  // The factor for triangles that face each other. Below D = r/10, no rule is trusted anyway.
  template <class T>
  H2BEM_INLINE T Peak(const T& radius2, const T& distance2) const {
    const T ratio2 = Max(radius2 / Max(distance2, T(0.01) * radius2), T(1));
    return is_dipole_ ? ratio2 : Sqrt(ratio2);
  }

  // exp(-λ gap / 2), or 1 for triangles that are smaller than 1/λ.
  template <class T>
  H2BEM_INLINE T HalfDamping(const Simplex<T>& row, const Simplex<T>& column,
                             const T& radius2) const {
    const auto is_small = T(decay_) * T(decay_) * radius2 <= T(1);
    if (All(is_small)) return T(1);
    return Select(is_small, T(1), Damping(T(decay_ / 2) * Gap(row, column)));
  }

  template <class T>
  H2BEM_INLINE static Vector3<T> RowNormal(const TrianglePair<T>& pair) {
    const T scale = InverseSqrt(Simplex<T>(pair.row).SquaredRadius());
    const Vector3<T> cross = Cross(scale * pair.row.to_second, scale * pair.row.to_third);
    return InverseSqrt(Max(Dot(cross, cross), T(1e-36))) * cross;
  }

  template <class T>
  H2BEM_INLINE T LevelByDistance(const DistantPair<T>& pair) const {
    T best(kAdaptive);
    for (int level = 0; level < kLevels && !All(best < T(kAdaptive)); ++level) {
      best = Select(Suffices(level, pair), Min(best, T(level)), best);
    }
    return best;
  }

  template <class T>
  H2BEM_INLINE T LevelByGap(const TrianglePair<T>& pair, Adjacency adjacency,
                            const T& factor) const {
    T ratio(1e3);  // g
    T least_gap(1e30);
    H2BEM_UNROLL
    for (const Face& face : Faces(adjacency)) {
      const Simplex<T> row(pair.row, face.row_part);
      const Simplex<T> column(pair.column, face.column_part);
      const T gap = Gap(row, column);
      least_gap = Min(least_gap, gap);
      ratio = Min(ratio, gap * InverseSqrt(Max(row.SquaredRadius(), column.SquaredRadius())));
    }
    const int index = static_cast<int>(adjacency);
    T weight = is_dipole_ ? Height(pair) / Max(least_gap, T(1e-18)) + T(1e-6) : T(1);
    if (is_mixed_) {
      const TrianglePair<T> reversed = {pair.column, pair.row, RowNormal(pair)};
      weight = Max(Max(weight, Height(reversed) / Max(least_gap, T(1e-18))), T(kValueBesideSlope));
    }
    const T decay = T(1) / (ratio + Sqrt(T(1) + ratio * ratio));
    weight = factor * (is_linear_ ? weight / decay : weight);
    T best(kAdaptive);
    for (int level = 0; level < worthwhile_[index] && !All(best < T(kAdaptive)); ++level) {
      const T estimate =
          T(gap_factor_[index][level]) * weight * Power(decay, SizeOfRule(level).degree + 1);
      best = Select(estimate <= T(error_), Min(best, T(level)), best);
    }
    // Across a narrower gap, a point of the rule can land on the kernel's peak.
    return Select(ratio < T(0.1), T(kAdaptive), best);
  }

  // About the single layer's C over the double layer's.
  static constexpr float kValueBesideSlope = 0.3;
  // A pair is negligible if its decay is below this fraction of the error. That leaves room for the
  // factor 1 + λr of a derivative.
  static constexpr float kNegligible = 0.03;

  bool is_dipole_;
  bool is_linear_;
  bool is_mixed_;
  float error_;
  // One of these is the squared error and the other is 0, depending on the shape functions.
  float linear_error2_;
  float constant_error2_;
  float wavenumber_;
  float decay_;
  float max_series_phase_;
  std::array<float, kLevels> growth2_{};                               // b²
  std::array<float, kLevels> wave2_{};                                 // b² |κ|² / q!^(2/q)
  std::array<std::array<float, kLevels>, kAdjacencies> gap_factor_{};  // C
  // The number of levels that cost less than adaptive quadrature.
  std::array<int, kAdjacencies> worthwhile_{};
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_RULES_RULE_CHOICE_H_
