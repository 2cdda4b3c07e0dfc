// The closed forms of triangle_potential.h for a whole series at once, with all three layers.
//
// The recurrences link k with k + 2, so the odd and the even powers of R are two chains. If κ² is
// real, each has real coefficients, up to one factor. The even one is a polynomial, which needs few
// points. The sums over k come first, and the shape functions are applied to those once.

#ifndef ENGINE_QUADRATURE_SINGULAR_POTENTIAL_CHAIN_H_
#define ENGINE_QUADRATURE_SINGULAR_POTENTIAL_CHAIN_H_

#include <span>

#include "engine/quadrature/singular/triangle_potential.h"

namespace h2bem {

// Each has the value for the density 1, and then for the shape functions of corners 1 and 2.
template <class T>
struct ChainPotentials {
  T value[3];
  T along_source[3];  // The derivative in y, along the source's normal.
  T along_target[3];  // The derivative in x, along the source's `direction`.
};

// Σ coefficients[j] ∫ R^(first + 2j) dy at the point p, where `first` is -1 or 0.
template <bool kIsLinear, bool kHasSlopes, class T>
H2BEM_INLINE ChainPotentials<T> SumChain(const SourceTriangle& source, int first,
                                         std::span<const double> coefficients,
                                         const Vector3<T>& p) {
  Vector3<T> to_corner[3];
  T square[3];
  T power[3];  // R^(k+2) at each corner.
  H2BEM_UNROLL
  for (int i = 0; i < 3; ++i) {
    to_corner[i] = Cast<T>(source.corners[i]) - p;
    square[i] = Dot(to_corner[i], to_corner[i]);
    power[i] = first < 0 ? Sqrt(square[i]) : square[i];
  }
  const T d = -Dot(to_corner[0], Cast<T>(source.normal));
  T h[3];
  T rho2[3];
  T start[3];
  T end[3];
  T on_edge[3];
  H2BEM_UNROLL
  for (int i = 0; i < 3; ++i) {
    const int next = (i + 1) % 3;
    h[i] = Dot(to_corner[i], Cast<T>(source.outward[i]));
    rho2[i] = h[i] * h[i] + d * d;
    start[i] = Dot(to_corner[i], Cast<T>(source.tangents[i]));
    end[i] = Dot(to_corner[next], Cast<T>(source.tangents[i]));
    on_edge[i] = end[i] - start[i];
    if (first == 0) continue;
    // [log(R + s)], as in EdgeIntegrals.
    const auto mirror = start[i] + end[i] < T(0);
    const T near_s = Select(mirror, -end[i], start[i]);
    const T near_sum = Select(mirror, power[next], power[i]) + Abs(near_s);
    const T far_sum = Select(mirror, power[i] - start[i], power[next] + end[i]);
    const auto passes = near_s < T(0);
    on_edge[i] = Log(Select(passes, far_sum * near_sum, far_sum) /
                     Max(Select(passes, rho2[i], near_sum), T(1e-150)));
  }
  T lower(0);  // d I_(k-2)
  if (first < 0) {
    // The solid angle, by the formula of Van Oosterom and Strackee.
    lower = T(2) * Atan2(T(2 * source.area) * d,
                         power[0] * (power[1] * power[2] + Dot(to_corner[1], to_corner[2])) +
                             power[1] * Dot(to_corner[0], to_corner[2]) +
                             power[2] * Dot(to_corner[0], to_corner[1]));
  }

  T inside(0);   // Σ c I_k
  T normal(0);   // Σ c k d I_(k-2)
  T edges[3];    // Σ c J_k
  T raised[3];   // Σ c J_(k+2) / (k + 2)
  T corners[3];  // Σ c R^(k+2) / (k + 2)
  H2BEM_UNROLL
  for (int i = 0; i < 3; ++i) edges[i] = raised[i] = corners[i] = T(0);
  double k = first;
  for (const double coefficient : coefficients) {
    const double share = 1 / (k + 2);
    const T integral =
        T(share) * (T(k) * d * lower + h[0] * on_edge[0] + h[1] * on_edge[1] + h[2] * on_edge[2]);
    inside = inside + T(coefficient) * integral;
    normal = normal + T(coefficient * k) * lower;
    lower = d * integral;
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      edges[i] = edges[i] + T(coefficient) * on_edge[i];
      on_edge[i] = T(1 / (k + 3)) * (T(k + 2) * rho2[i] * on_edge[i] +
                                     (end[i] * power[(i + 1) % 3] - start[i] * power[i]));
      raised[i] = raised[i] + T(coefficient * share) * on_edge[i];
      corners[i] = corners[i] + T(coefficient * share) * power[i];
    }
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) power[i] = power[i] * square[i];
    k += 2;
  }

  ChainPotentials<T> sums = {};
  const T tilt(Dot(source.direction, source.normal));
  H2BEM_UNROLL
  for (int b = 0; b < (kIsLinear ? 3 : 1); ++b) {
    const Vec3 gradient = b == 0 ? Vec3{} : source.gradients[b - 1];
    const T foot = b == 0 ? T(1) : -Dot(to_corner[0], Cast<T>(gradient));
    T value = foot * inside;
    T along_normal = -(foot * normal);
    T sideways = b == 0 ? T(0) : T(-Dot(source.direction, gradient)) * inside;
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      T density = b == 0 || b == i ? edges[i] : T(0);
      if (b > 0) {
        const T across(Dot(gradient, source.outward[i]));
        value = value + across * raised[i];
        along_normal = along_normal - (across * d) * edges[i];
        density = density + T(Dot(gradient, source.tangents[i])) *
                                (corners[(i + 1) % 3] - corners[i] - start[i] * edges[i]);
      }
      sideways = sideways + T(Dot(source.direction, source.outward[i])) * density;
    }
    sums.value[b] = value;
    if constexpr (kHasSlopes) {
      sums.along_source[b] = along_normal;
      sums.along_target[b] = -(tilt * along_normal + sideways);
    }
  }
  return sums;
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_POTENTIAL_CHAIN_H_
