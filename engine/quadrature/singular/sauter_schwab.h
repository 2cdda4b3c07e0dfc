// Sauter-Schwab quadrature (Sauter and Schwab, Boundary Element Methods, 2011, §5.2), with the
// radial direction integrated exactly.
//
// Take from the barycentric coordinates of x and y what they have in common. What is left is a
// fraction ξ of the whole, so x - y = ξ (x' - y'), where x' and y' lie in two parts of the
// triangles that share no corner. Call such a product of parts a face. For f(x - y),
//
//   mean of f over both triangles = Σ weight · mean over the face of ∫ p(ξ) f(ξ (x' - y')) dξ
//
//   adjacency   p(ξ)            faces                                      weights
//   disjoint    ξ = 1           ABC × DEF                                  1
//   vertex      4 ξ³            BC × DEF, ABC × EF                         1/2 each
//   edge        12 ξ² (1 - ξ)   C × DEF, ABC × F, BC × DF, AC × EF         1/6, 1/6, 1/3, 1/3
//   identical   12 ξ (1 - ξ)²   A × EF, B × DF, C × DE (f is even or 0)    1/3 each
//
// On a face the integrand is smooth. radial_series.h takes the integral over ξ.

#ifndef ENGINE_QUADRATURE_SINGULAR_SAUTER_SCHWAB_H_
#define ENGINE_QUADRATURE_SINGULAR_SAUTER_SCHWAB_H_

#include <array>
#include <cstdint>
#include <span>

#include "engine/base/number.h"
#include "engine/quadrature/rules/triangle_rules.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// A part is a set of corners: bit i stands for the triangle's corner i.
struct Face {
  uint8_t row_part;
  uint8_t column_part;
  double weight;
};

inline constexpr int kMaxFaces = 4;

struct AdjacencyFaces {
  size_t count;
  Face faces[kMaxFaces];
};

inline constexpr std::array<AdjacencyFaces, kAdjacencies> kFaces = {{
    {1, {{0b111, 0b111, 1}}},
    {2, {{0b110, 0b111, 1.0 / 2}, {0b111, 0b110, 1.0 / 2}}},
    {4,
     {{0b100, 0b111, 1.0 / 6},
      {0b111, 0b100, 1.0 / 6},
      {0b110, 0b101, 1.0 / 3},
      {0b101, 0b110, 1.0 / 3}}},
    {3, {{0b001, 0b110, 1.0 / 3}, {0b010, 0b101, 1.0 / 3}, {0b100, 0b011, 1.0 / 3}}},
}};

H2BEM_INLINE std::span<const Face> Faces(Adjacency adjacency) {
  const AdjacencyFaces& of_adjacency = PortableTable<kFaces>()[static_cast<int>(adjacency)];
  return {of_adjacency.faces, of_adjacency.count};
}

// ∫ p(ξ) ξ^power dξ.
double RadialMoment(Adjacency adjacency, int power);

// A product rule on one face. The row weights include the face's weight.
template <class Real>
struct FaceRule {
  std::span<const RulePoint<Real>> row;
  std::span<const RulePoint<Real>> column;
};

// The rule of this level on each face. Real is float or double. The result lives for ever.
template <class Real>
std::span<const FaceRule<Real>> PairRule(Adjacency adjacency, int level);

// The number of kernel evaluations that the rule takes.
int PairRuleCost(Adjacency adjacency, int level);

// g(x - y), or Slope(x - y) for a dipole, whose other factor n · (x - y) does not depend on y.
template <bool kIsDipole, class Green, class T>
H2BEM_INLINE auto RadialFactor(const Green& green, const Vector3<T>& z) {
  if constexpr (kIsDipole) {
    return green.Slope(Dot(z, z));
  } else {
    return green.Value(Dot(z, z));
  }
}

// One face's part of MeanOverPair.
template <bool kIsDipole, class Green, class T, class Real>
H2BEM_INLINE Green::Result MeanOverFace(const Green& green, const TrianglePair<T>& pair,
                                        const FaceRule<Real>& face) {
  typename Green::Result mean{};
  for (const RulePoint<Real>& p : face.row) {
    const Vector3<T> x = pair.row.At(T(p.b), T(p.c)) - pair.column.first;
    typename Green::Result inner{};
    for (const RulePoint<Real>& q : face.column) {
      const Vector3<T> z = x - T(q.b) * pair.column.to_second - T(q.c) * pair.column.to_third;
      inner = inner + T(q.weight) * RadialFactor<kIsDipole>(green, z);
    }
    mean = mean + (kIsDipole ? T(p.weight) * Dot(pair.normal, x) : T(p.weight)) * inner;
  }
  return mean;
}

// The mean of the kernel over a pair. For one that touches, `green` is a RadialSeries.
template <bool kIsDipole, class Green, class T, class Real>
H2BEM_INLINE Green::Result MeanOverPair(const Green& green, const TrianglePair<T>& pair,
                                        std::span<const FaceRule<Real>> rule) {
  typename Green::Result mean{};
  for (const FaceRule<Real>& face : rule) mean = mean + MeanOverFace<kIsDipole>(green, pair, face);
  return mean;
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_SAUTER_SCHWAB_H_
