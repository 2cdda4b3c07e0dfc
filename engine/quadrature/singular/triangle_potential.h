// The integral of a radial series over a triangle, in closed form, at any point p.
//
// Let d be the height of p over the plane. For each edge let s run along it from the foot of p,
// let h be its distance from that foot (positive if p projects inside), ρ² = h² + d², and
// R² = s² + ρ². Gauss's theorem in the plane gives for I_k = ∫ R^k over the triangle and
// J_k = ∫ R^k over an edge:
//
//   (k + 2) I_k = k d² I_(k-2) + Σ h J_k      d I_(-3) = Ω, the solid angle
//   (k + 1) J_k = k ρ² J_(k-2) + [s R^k]      J_(-1) = [log(R + s)]
//
// A linear density needs two more formulas. With the foot q of p, and each edge's outward normal ν:
//
//   (k + 2) ∫ (y - q) R^k = Σ ν J_(k+2)       (k + 2) ∫ s R^k = [R^(k+2)] over an edge
//
// Here I_k and J_k carry a factor |κ|^(k+1), which keeps high powers in range.

#ifndef ENGINE_QUADRATURE_SINGULAR_TRIANGLE_POTENTIAL_H_
#define ENGINE_QUADRATURE_SINGULAR_TRIANGLE_POTENTIAL_H_

#include <array>

#include "engine/base/number.h"
#include "engine/base/vec3.h"
#include "engine/quadrature/singular/radial_series.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// A triangle of charges, or of dipoles that all have one direction.
struct SourceTriangle {
  std::array<Vec3, 3> corners;
  std::array<Vec3, 3> tangents;   // The unit vector from corner i to the next.
  std::array<Vec3, 3> outward;    // That edge's outward normal in the plane.
  std::array<Vec3, 2> gradients;  // The gradients of the second and third shape functions.
  Vec3 normal;
  double area;
  double longest_edge;
  bool is_dipole;
  Vec3 direction;
};

H2BEM_INLINE SourceTriangle MakeSource(const LocalTriangle<double>& triangle, bool is_dipole,
                                       const Vec3& direction) {
  SourceTriangle source{};
  source.corners = {triangle.first, triangle.At(1, 0), triangle.At(0, 1)};
  source.normal = UnitNormal(triangle.to_second, triangle.to_third);
  source.area = Area(triangle);
  source.is_dipole = is_dipole;
  source.direction = direction;
  const std::array<Vec3, 3> edges = {triangle.to_second, triangle.to_third - triangle.to_second,
                                     -1.0 * triangle.to_third};
  for (int i = 0; i < 3; ++i) {
    source.tangents[i] = (1 / Norm(edges[i])) * edges[i];
    source.outward[i] = Cross(source.tangents[i], source.normal);
    source.longest_edge = Max(source.longest_edge, Norm(edges[i]));
  }
  source.gradients = {(0.5 / source.area) * Cross(triangle.to_third, source.normal),
                      (0.5 / source.area) * Cross(source.normal, triangle.to_second)};
  return source;
}

// One edge as seen from p, and the state of its recurrence.
template <class T>
struct EdgeIntegrals {
  T h, rho2;
  T s[2], distance[2];  // Their values at the edge's two ends.
  T power[2];           // R^k there, from k = 0 on.
  T previous, current;  // J_(k-1) and J_k.

  // Starts at k = -1, and returns the edge's part of |Ω|.
  H2BEM_INLINE T Start(const T& d) {
    rho2 = h * h + d * d;
    // The edge is mirrored so that the far end has s > 0. R + s = ρ²/(R - s) avoids cancellation at
    // the other.
    const auto mirror = s[0] + s[1] < T(0);
    const T near_s = Select(mirror, -s[1], s[0]);
    const T near_sum = Select(mirror, distance[1], distance[0]) + Abs(near_s);
    const T far_sum = Select(mirror, distance[0] - s[0], distance[1] + s[1]);
    previous = T(0);
    current = Log(far_sum / Max(Select(near_s < T(0), rho2 / near_sum, near_sum), T(1e-150)));
    // [atan(h s / (ρ² + |d| R))], as one angle.
    const T from = rho2 + Abs(d) * distance[0];
    const T to = rho2 + Abs(d) * distance[1];
    return Atan2(h * (s[1] * from - s[0] * to), from * to + h * h * s[0] * s[1]);
  }

  H2BEM_INLINE void Advance(int k, const T& scale) {
    for (int end = 0; end < 2; ++end)
      power[end] = k == 0 ? scale : scale * distance[end] * power[end];
    const T next = T(1.0 / (k + 1)) *
                   (T(k) * (scale * scale) * rho2 * previous + (s[1] * power[1] - s[0] * power[0]));
    previous = current;
    current = next;
  }

  // R^(k+2) at one end.
  H2BEM_INLINE T HigherPower(int k, int end) const {
    return k < 0 ? distance[end] : distance[end] * distance[end] * power[end];
  }
};

// The terms of the potential at p, from k = -1 on: ∫ R^k dy, or ∫ direction · ∇_y R^k dy for
// dipoles. T holds doubles.
template <class T>
class PotentialTerms {
 public:
  H2BEM_INLINE PotentialTerms(const SourceTriangle& source, double scale, const Vector3<T>& p)
      : source_(source), scale_(scale) {
    Vector3<T> to_corner[3];
    T distance[3];
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      to_corner[i] = Cast<T>(source.corners[i]) - p;
      distance[i] = Sqrt(Dot(to_corner[i], to_corner[i]));
    }
    d_ = -Dot(to_corner[0], Cast<T>(source.normal));
    T angle(0);
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      edges_[i].h = Dot(to_corner[i], Cast<T>(source.outward[i]));
      for (int end = 0; end < 2; ++end) {
        edges_[i].s[end] = Dot(to_corner[(i + end) % 3], Cast<T>(source.tangents[i]));
        edges_[i].distance[end] = distance[(i + end) % 3];
      }
      angle = angle + edges_[i].Start(d_);
    }
    for (int b = 0; b < 2; ++b) at_foot_[b] = -Dot(to_corner[0], Cast<T>(source.gradients[b]));
    lower_ = Select(d_ < T(0), -angle, angle);
  }

  // Goes on to k, and returns the term for the density 1.
  H2BEM_INLINE T Next(int k) {
    if (k >= 0) {
      lower_ = upper_;
      upper_ = (scale_ * scale_) * d_ * integral_;
    }
    T flux(0);
    T sideways(0);
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      if (k >= 0) edges_[i].Advance(k, scale_);
      flux = flux + edges_[i].h * edges_[i].current;
      sideways = sideways + T(Dot(source_.direction, source_.outward[i])) * edges_[i].current;
    }
    integral_ = T(1.0 / (k + 2)) * (T(k) * d_ * lower_ + flux);
    // ∇_y R^k has the normal part -k d R^(k-2), and the rest is a boundary integral.
    return source_.is_dipole ? sideways - T(k * Dot(source_.direction, source_.normal)) * lower_
                             : integral_;
  }

  // The current term for the shape function of corner 1 or 2.
  H2BEM_INLINE T Linear(int k, int corner) const {
    const Vec3& gradient = source_.gradients[corner - 1];
    const double tilt = Dot(source_.direction, source_.normal);
    const T foot = at_foot_[corner - 1];
    T term = source_.is_dipole
                 ? T(-Dot(source_.direction, gradient)) * integral_ - T(k * tilt) * foot * lower_
                 : foot * integral_;
    H2BEM_UNROLL
    for (int i = 0; i < 3; ++i) {
      const EdgeIntegrals<T>& edge = edges_[i];
      const double across = Dot(gradient, source_.outward[i]);
      const T start = edge.HigherPower(k, 0);
      const T end = edge.HigherPower(k, 1);
      if (source_.is_dipole) {
        const T from_start = T(1.0 / (k + 2)) * (end - start) - edge.s[0] * edge.current;
        const T on_edge = T(i == corner ? 1 : 0) * edge.current +
                          T(Dot(gradient, source_.tangents[i])) * from_start;
        term = term + T(Dot(source_.direction, source_.outward[i])) * on_edge -
               T(tilt * across) * d_ * edge.current;
      } else {
        term = term + T(across / ((k + 2) * (k + 3))) * (T(k + 2) * edge.rho2 * edge.current +
                                                         edge.s[1] * end - edge.s[0] * start);
      }
    }
    return term;
  }

 private:
  const SourceTriangle& source_;
  T scale_;
  T d_;
  T at_foot_[2];
  EdgeIntegrals<T> edges_[3] = {};
  // d I_(k-2) and d I_(k-1), with the factor of I_k and I_(k+1).
  T lower_;
  T upper_ = T(0);
  T integral_ = T(0);
};

// ∫ g(p - y) dy, or ∫ direction · ∇_y g(p - y) dy for dipoles.
template <class T>
H2BEM_INLINE Complex<T> TrianglePotential(const SourceTriangle& source, const SeriesView& series,
                                          const Vector3<T>& p) {
  PotentialTerms<T> terms(source, series.scale, p);
  Complex<T> sum = {T(0), T(0)};
  for (int k = -1; k < series.terms - 1; ++k) {
    sum = sum + terms.Next(k) * Broadcast<Complex<T>, T>(series.value[k + 1]);
  }
  return sum;
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_TRIANGLE_POTENTIAL_H_
