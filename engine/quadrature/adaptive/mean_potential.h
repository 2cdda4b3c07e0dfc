// The potentials of one triangle of a pair, over its area, averaged adaptively on the other. Rows
// of the result are for the other's shape functions, and columns for the source's.
//
// A *team* computes it: a CPU thread with SIMD lanes, or a GPU's warp. Its threads all take the
// same steps, and share only the evaluation of a batch. It has
//
//   room()                  an AdaptiveRoom that its threads share
//   rule()                  the BatchRule
//   Write(place, value)     for a place in the room, from all threads alike
//   Measure(series, line, first, second)
//                           ShapePotentials of room().source along the line, for IntegrateLine

#ifndef ENGINE_QUADRATURE_ADAPTIVE_MEAN_POTENTIAL_H_
#define ENGINE_QUADRATURE_ADAPTIVE_MEAN_POTENTIAL_H_

#include <array>
#include <span>

#include "engine/quadrature/adaptive/adaptive_line.h"
#include "engine/quadrature/adaptive/shape_potential.h"
#include "engine/quadrature/singular/radial_series.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// The line start + t · step, with the density 1, or 2t for a ray of a fan.
struct WeightedLine {
  Vec3 start;
  Vec3 step;
  bool is_ray;

  H2BEM_INLINE Vec3 At(double t) const { return start + t * step; }
  H2BEM_INLINE double Density(double t) const { return is_ray ? 2 * t : 1; }
};

// A ray of a fixed rule, from a triangle's corner to a point with barycentric coordinates.
struct WeightedRay {
  int apex;
  Vec3 end;
  double weight;
};

// A team's working memory. All that outlasts an evaluation is here, since an evaluation takes
// nearly all of a GPU's registers.
template <int kShapes, int kIntervals>
struct AdaptiveRoom {
  SourceTriangle source;
  double negligible;  // An error that is allowed whatever the integral.
  double detail;      // See BatchRule::Measure.
  std::array<Interval<kShapes>, kIntervals> along;
  std::array<Interval<kShapes>, kIntervals> across;
  Breaks breaks_along;
  Breaks breaks_across;
  WeightedLine line;
  std::array<Stretch<kShapes>, 2> halves;  // The two stretches across the fan.
  SampleBatch<kShapes> rays;
  Means<kShapes> means;  // The result for the pair.
};

template <int kShapes, class Team>
class MeanPotential {
 public:
  // The source is the one in the team's room. `reach` is the pair's largest distance. `series` and
  // `error` must outlive this object.
  H2BEM_INLINE MeanPotential(Team& team, double other_area, const SeriesView& series, double reach,
                             const double& error)
      : team_(team), source_(team.room().source), series_(series), error_(error) {
    const double rounding = 4e-15 * Exp(series.scale * reach);
    // A double layer's entry is measured against the smaller area, and a thousandth of that since a
    // narrow peak shows itself only in faint tails, which must still be followed.
    const double faint = 1e-3 * error * Min(1.0, source_.area / other_area);
    team.Write(team.room().negligible, source_.is_dipole ? Max(rounding, faint) : rounding * reach);
    // The values of a sample can be singular where their sum is smooth, though only like t log t,
    // whose error the rule overestimates thirtyfold. They are followed down to their noise.
    const double noise =
        kShapes == 1 ? 1 : 30 * Exp(series.scale * reach) * NoiseOfDifferences(source_, reach);
    team.Write(team.room().detail, Min(0.1, error / noise));
  }

  // The mean on the edge opposite the first corner.
  H2BEM_INLINE Estimate<kShapes> OnFarEdge(const LocalTriangle<double>& other) const {
    return OverArea(Along({other.At(1, 0), other.to_third - other.to_second, false}));
  }

  // The mean on the whole triangle, by a fan of rays from the first corner. Unless `rule` has
  // them, they are found adaptively too.
  H2BEM_INLINE Estimate<kShapes> OnTriangle(const LocalTriangle<double>& fan,
                                            std::span<const WeightedRay> rule) const {
    if (!rule.empty()) return ByRule(fan, rule);
    auto& room = team_.room();
    bool rays_converged = true;
    const auto measure = [&](const Stretch<kShapes>& first, const Stretch<kShapes>& second) {
      SampleBatch<kShapes>& rays = room.rays;
      team_.Write(room.halves, {first, second});
      H2BEM_KEEP_LOOP
      for (const Stretch<kShapes>& stretch : room.halves) {
        if (stretch.into == nullptr) break;
        for (int i = 0; i < kBatch; ++i) {
          const Vec3 base = fan.to_third - fan.to_second;
          const Estimate<kShapes> ray =
              Along({fan.first, fan.to_second + team_.rule().Position(stretch, i) * base, true});
          // A ray's start goes with the first corner, and its end with the base.
          H2BEM_UNROLL
          for (int part = 0; part < kSampleSize<kShapes>; ++part) {
            const Complex<double> value =
                ray.value.at[kShapes == 1 ? 0 : 1 + part / kShapes][part % kShapes];
            team_.Write(rays[part].re[i], value.re);
            team_.Write(rays[part].im[i], value.im);
          }
          rays_converged = rays_converged && ray.converged;
        }
        team_.Write(*stretch.into, team_.rule().Measure(stretch, rays, room.detail));
      }
    };
    team_.Write(room.breaks_across, BreaksAcross(fan));
    const Estimate<kShapes> mean =
        IntegrateLine<kShapes>(measure, room.breaks_across, error_, room.negligible, room.across);
    return OverArea({mean.value, mean.converged && rays_converged});
  }

 private:
  // A dipole layer's potential all but jumps on a line that passes its edge closer than this,
  // relative to the line's length. Such a jump can hide between a rule's last point and an
  // interval's end.
  static constexpr double kGrazing = 1e-3;

  H2BEM_INLINE Estimate<kShapes> OverArea(const Estimate<kShapes>& integral) const {
    Estimate<kShapes> mean = {{}, integral.converged};
    mean.value.Add(1 / source_.area, integral.value);
    return mean;
  }

  H2BEM_INLINE Estimate<kShapes> ByRule(const LocalTriangle<double>& fan,
                                        std::span<const WeightedRay> rule) const {
    Estimate<kShapes> mean;
    for (const auto& [apex, end, weight] : rule) {
      const Vec3 start = apex == 0 ? Vec3{} : (apex == 1 ? fan.to_second : fan.to_third);
      const Estimate<kShapes> ray =
          Along({fan.first + start, end.y * fan.to_second + end.z * fan.to_third - start, true});
      mean.converged = mean.converged && ray.converged;
      if constexpr (kShapes == 1) {
        mean.value.Add(weight, ray.value);
      } else {
        for (int i = 0; i < kShapes * kShapes; ++i) {
          const int corner = i / kShapes;
          Complex<double>& value = mean.value.at[corner][i % kShapes];
          value = value + (corner == apex ? weight : 0) * ray.value.at[1][i % kShapes] +
                  weight * end[corner] * ray.value.at[2][i % kShapes];
        }
      }
    }
    return OverArea(mean);
  }

  H2BEM_INLINE Estimate<kShapes> Along(const WeightedLine& line) const {
    auto& room = team_.room();
    team_.Write(room.line, line);
    team_.Write(room.breaks_along, BreaksAlong(line.start, line.step));
    const auto measure = [&](const Stretch<kShapes>& first, const Stretch<kShapes>& second) {
      team_.Measure(series_, room.line, first, second);
    };
    // A ray's error is noise to the integral across the fan.
    const double fraction = room.line.is_ray ? 0.5 : 1;
    return IntegrateLine<kShapes>(measure, room.breaks_along, fraction * error_,
                                  fraction * room.negligible, room.along);
  }

  // The points where the line grazes an edge of the source.
  H2BEM_INLINE Breaks BreaksAlong(const Vec3& start, const Vec3& step) const {
    Breaks breaks;
    if (!source_.is_dipole) return breaks;
    const double length2 = Dot(step, step);
    const auto sideways = [&](const Vec3& v) { return v - (Dot(v, step) / length2) * step; };
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      const Vec3 corner = source_.corners[i] - start;
      const Vec3 edge = source_.corners[(i + 1) % 3] - source_.corners[i];
      const Vec3 drift = sideways(edge);
      if (Dot(drift, drift) == 0) continue;
      const Vec3 nearest =
          corner + Min(Max(-Dot(corner, drift) / Dot(drift, drift), 0.0), 1.0) * edge;
      const Vec3 miss = sideways(nearest);
      if (Dot(miss, miss) < kGrazing * kGrazing * length2) {
        breaks.Set(i, Dot(nearest, step) / length2);
      }
    }
    return breaks;
  }

  // The points where the fan's base grazes an edge of the source, or a ray's line a corner.
  H2BEM_INLINE Breaks BreaksAcross(const LocalTriangle<double>& fan) const {
    if (!source_.is_dipole) return {};
    const Vec3 base = fan.to_third - fan.to_second;
    Breaks breaks = BreaksAlong(fan.At(1, 0), base);
    const Vec3 normal = UnitNormal(fan.to_second, fan.to_third);
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      const Vec3 corner = source_.corners[i] - fan.first;
      if (Abs(Dot(corner, normal)) >= kGrazing * Norm(base)) continue;
      const Vec3 across = Cross(corner, normal);
      if (Dot(base, across) != 0)
        breaks.Set(3 + i, -Dot(fan.to_second, across) / Dot(base, across));
    }
    return breaks;
  }

  Team& team_;
  const SourceTriangle& source_;
  const SeriesView& series_;
  const double& error_;
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_ADAPTIVE_MEAN_POTENTIAL_H_
