#include "engine/quadrature/singular/triangle_field.h"

#include <algorithm>
#include <cmath>

#include "engine/quadrature/singular/triangle_potential.h"

namespace h2bem {
namespace {

using Number = std::complex<double>;

// Beyond this aspect ratio a shape function's gradient is only rounding, and it is taken for 1/3.
constexpr double kThinnest = 1e9;

struct EdgeSums {
  Vec3 tangent = {};
  Vec3 outward = {};
  EdgeIntegrals<double> terms = {};
  // The integrals over the edge of g, S, s g, s S, and the function whose S is g.
  Number value, slope, value_moment, slope_moment, primitive;

  // J_(-3) = [s / ρ² R], without its cancellation beyond the edge's ends.
  double InverseCube() const {
    const auto& [s0, s1] = terms.s;
    const auto& [r0, r1] = terms.distance;
    if (s0 * s1 > 0) return (s1 - s0) * (s1 + s0) / (r0 * r1 * (s1 * r0 + s0 * r1));
    return (s1 / r1 - s0 / r0) / terms.rho2;
  }

  // Goes on to the term c R^k.
  void Add(int k, Number c) {
    const double lower = k < 0 ? InverseCube() : terms.previous;
    if (k >= 0) terms.Advance(k, 1);
    const double start = terms.HigherPower(k, 0);
    const double end = terms.HigherPower(k, 1);
    value += c * terms.current;
    slope += c * (k * lower);
    value_moment += c * ((end - start) / (k + 2));
    slope_moment += c * (k < 0 ? 1 / end - 1 / start : terms.power[1] - terms.power[0]);
    primitive +=
        c * (((k + 2) * terms.rho2 * terms.current + terms.s[1] * end - terms.s[0] * start) /
             ((k + 2) * (k + 3)));
  }
};

class Integrals {
 public:
  Integrals(const TriangleShape& triangle, Number wavenumber, const Vec3& point, double negligible)
      : normal_(triangle.normal),
        wavenumber_(wavenumber),
        d_(Dot(point - triangle.corners[0], normal_)) {
    double angle = 0;
    double reach = 0;
    for (int i = 0; i < 3; ++i) {
      EdgeSums& edge = edges_[i];
      const Vec3 along = triangle.corners[(i + 1) % 3] - triangle.corners[i];
      edge.tangent = (1 / Norm(along)) * along;
      edge.outward = Cross(edge.tangent, normal_);
      for (int end = 0; end < 2; ++end) {
        const Vec3 ray = triangle.corners[(i + end) % 3] - point;
        edge.terms.s[end] = Dot(ray, edge.tangent);
        edge.terms.distance[end] = Norm(ray);
        if (end == 0 || edge.terms.distance[1] < edge.terms.distance[0])
          edge.terms.h = Dot(ray, edge.outward);
      }
      angle += edge.terms.Start(d_);
      reach = std::max(reach, edge.terms.distance[0]);
    }
    SumSeries(d_ < 0 ? -angle : angle, std::abs(wavenumber) * reach, negligible);
  }

  // The field of the linear density that has the value `at_foot` below the point.
  FieldSample Field(double at_foot, const Vec3& gradient, const LayerWeights& weights) const {
    FieldSample field;
    Number potential = at_foot * value_;
    Number across = 0;
    Number by_slope = 0;
    field.AddToGradient(weights.single * value_ - weights.dipole * slope_, gradient);
    for (const EdgeSums& edge : edges_) {
      const double outward = Dot(gradient, edge.outward);
      const double along = Dot(gradient, edge.tangent);
      const double on_line = at_foot + edge.terms.h * outward;
      const Number of_value = on_line * edge.value + along * edge.value_moment;
      const Number of_slope = on_line * edge.slope + along * edge.slope_moment;
      potential += outward * edge.primitive;
      across += outward * edge.value;
      by_slope += edge.terms.h * of_slope;
      field.AddToGradient(weights.dipole * (d_ * of_slope) - weights.single * of_value,
                          edge.outward);
    }
    const Number first = at_foot * slope_ + d_ * across;
    const Number second = across - by_slope - wavenumber_ * wavenumber_ * potential;
    field.value = weights.single * potential - weights.dipole * first;
    field.AddToGradient(weights.single * first - weights.dipole * second, normal_);
    return field;
  }

 private:
  void SumSeries(double solid_angle, double phase, double negligible) {
    // d I_(k-2) and d I_(k-1).
    double lower = solid_angle;
    double upper = 0;
    Number c = 1;
    double size = 1;
    for (int k = -1; size > negligible; ++k) {
      double flux = 0;
      for (EdgeSums& edge : edges_) {
        edge.Add(k, c);
        flux += edge.terms.h * edge.terms.current;
      }
      const double integral = (k * d_ * lower + flux) / (k + 2);
      value_ += c * integral;
      slope_ += c * (k * lower);
      lower = upper;
      upper = d_ * integral;
      c *= Number(-wavenumber_.imag(), wavenumber_.real()) / (k + 2.0);
      size *= phase / (k + 2);
    }
  }

  Vec3 normal_;
  Number wavenumber_;
  double d_;
  std::array<EdgeSums, 3> edges_;
  Number value_;  // ∫ g
  Number slope_;  // d ∫ S
};

}  // namespace

std::array<FieldSample, 3> TriangleField(const TriangleShape& triangle, double area,
                                         std::complex<double> wavenumber,
                                         const LayerWeights& weights, const Vec3& point,
                                         double negligible) {
  const Integrals integrals(triangle, wavenumber, point, negligible);
  std::array<FieldSample, 3> fields;
  if (triangle.radius * triangle.radius > kThinnest * area) {
    fields.fill(integrals.Field(1.0 / 3, {}, weights));
    return fields;
  }
  for (int i = 0; i < 3; ++i) {
    const Vec3& next = triangle.corners[(i + 1) % 3];
    const Vec3 gradient =
        (0.5 / area) * Cross(triangle.normal, triangle.corners[(i + 2) % 3] - next);
    fields[i] = integrals.Field(Dot(gradient, point - next), gradient, weights);
  }
  return fields;
}

}  // namespace h2bem
