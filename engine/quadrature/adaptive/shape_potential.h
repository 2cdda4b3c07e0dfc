// The potentials of a triangle's shape functions, as a sample of adaptive_line.h.
//
// If the series has a common vertex's radial moments, the outer shape function is (1 - ξ) on that
// vertex and ξ on the line, and likewise the inner one: see radial_passes.h. For a term of degree
// e, a factor ξ^j multiplies the moment by (4 + e)/(4 + e + j).

#ifndef ENGINE_QUADRATURE_ADAPTIVE_SHAPE_POTENTIAL_H_
#define ENGINE_QUADRATURE_ADAPTIVE_SHAPE_POTENTIAL_H_

#include "engine/quadrature/adaptive/adaptive_line.h"
#include "engine/quadrature/rules/triangle_rules.h"
#include "engine/quadrature/singular/triangle_potential.h"

namespace h2bem {

// Term k has the value `whole` for the density 1. The shape functions of corners 1 and 2 get
// `second` and `third` more than a third of that.
template <class T>
H2BEM_INLINE void AddShapeTerm(const SeriesView& series, bool is_dipole, int k, const T& whole,
                               const T& second, const T& third, Sample<T, 3>& sample) {
  const double power = 4 + k - (is_dipole ? 1 : 0);
  const double once = series.has_vertex_moments ? power / (power + 1) : 1;
  const double twice = series.has_vertex_moments ? power / (power + 2) : 1;
  const auto coefficient = Broadcast<Complex<T>, T>(series.value[k + 1]);
  const T even = T(1.0 / 3) * whole;
  const T terms[3] = {even - second - third, even + second, even + third};
  H2BEM_UNROLL
  for (int b = 0; b < 3; ++b) {
    const T at_vertex = b == 0 ? whole : T(0);
    sample[b] = sample[b] +
                (T(1 - 2 * once + twice) * at_vertex + T(once - twice) * terms[b]) * coefficient;
    sample[3 + b] =
        sample[3 + b] + (T(once - twice) * at_vertex + T(twice) * terms[b]) * coefficient;
  }
}

// Adds the differences between the shape functions by Radon's rule, times `factor`. The rule's
// middle point adds nothing to them.
template <class T>
H2BEM_INLINE void AddDistantDifferences(const SourceTriangle& source, const SeriesView& series,
                                        const Vector3<T>& p, const T& factor,
                                        Sample<T, 3>& sample) {
  H2BEM_KEEP_LOOP
  for (int point = 0; point < 6; ++point) {
    const RulePoint<double> unturned = RadonPoint(point < 3 ? -1 : 1);
    const double a = 1 - unturned.b - unturned.c;
    const double b = point % 3 == 1 ? a : unturned.b;
    const double c = point % 3 == 2 ? a : unturned.c;
    const Vec3& first = source.corners[0];
    const Vector3<T> ray =
        Cast<T>(first + b * (source.corners[1] - first) + c * (source.corners[2] - first)) - p;
    const T distance = Max(Sqrt(Dot(ray, ray)), T(1e-50));
    const T slope = Dot(ray, Cast<T>(source.direction)) / (distance * distance);
    T power = T(source.area * unturned.weight) * factor / distance;
    H2BEM_KEEP_LOOP
    for (int k = -1; k < series.terms - 1; ++k, power = T(series.scale) * distance * power) {
      const T term = source.is_dipole ? T(k) * slope * power : power;
      AddShapeTerm(series, source.is_dipole, k, T(0), T(b - 1.0 / 3) * term, T(c - 1.0 / 3) * term,
                   sample);
    }
  }
}

// The closed form of the differences cancels badly far from a small or thin triangle. A rule is
// better there, and beside an extreme sliver it is better to leave them out. These are the relative
// errors at a distance from the centroid that is given in longest edges.
template <class T>
H2BEM_INLINE T RoundingOfDifferences(const SourceTriangle& source, const T& distance) {
  const double thinness = source.longest_edge * source.longest_edge / source.area;
  return T(3e-17 * thinness * thinness) * distance * distance * distance;
}

template <class T>
H2BEM_INLINE T ErrorOfTheAlternative(const T& distance) {
  const T square = distance * distance;
  return Select(distance < T(1), T(0.3), T(1e-3) / (square * square * distance));
}

// A bound for the error of the better of the two ways, up to the distance `reach`.
H2BEM_INLINE double NoiseOfDifferences(const SourceTriangle& source, double reach) {
  const double nearby = RoundingOfDifferences(source, 1.0);
  const double where_they_cross = Exp((5 * Log(nearby) + 3 * Log(ErrorOfTheAlternative(1.0))) / 8);
  return Min(RoundingOfDifferences(source, Max(reach / source.longest_edge, 1.0)),
             Max(nearby, where_they_cross));
}

template <class T>
H2BEM_INLINE Sample<T, 3> LinearPotentials(const SourceTriangle& source, const SeriesView& series,
                                           const Vector3<T>& p) {
  const Vector3<T> ray =
      p - Cast<T>((1.0 / 3) * (source.corners[0] + source.corners[1] + source.corners[2]));
  const T distance = Max(Sqrt(Dot(ray, ray)) * T(1 / source.longest_edge), T(0.5));
  const T is_closed =
      Select(RoundingOfDifferences(source, distance) < ErrorOfTheAlternative(distance), T(1), T(0));
  const T is_distant = Select(distance < T(1), T(0), T(1) - is_closed);

  Sample<T, 3> sample = {};
  if (!All(is_distant < T(1))) AddDistantDifferences(source, series, p, is_distant, sample);
  PotentialTerms<T> terms(source, series.scale, p);
  H2BEM_KEEP_LOOP
  for (int k = -1; k < series.terms - 1; ++k) {
    H2BEM_READ_AGAIN();
    const T whole = terms.Next(k);
    const T even = T(1.0 / 3) * whole;
    AddShapeTerm(series, source.is_dipole, k, whole, is_closed * (terms.Linear(k, 1) - even),
                 is_closed * (terms.Linear(k, 2) - even), sample);
  }
  return sample;
}

template <int kShapes, class T>
H2BEM_INLINE Sample<T, kShapes> ShapePotentials(const SourceTriangle& source,
                                                const SeriesView& series, const Vector3<T>& p) {
  if constexpr (kShapes == 1) {
    return {TrianglePotential(source, series, p)};
  } else {
    return LinearPotentials(source, series, p);
  }
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_ADAPTIVE_SHAPE_POTENTIAL_H_
