// The nine entries of a distant pair from one evaluation: expansion.h to the second order, with the
// linear shape functions as weights.
//
// Under the weight 3 λ_a, the offset u from a triangle's centroid has the mean v_a / 4 and the
// second moment (Σ v_k ⊗ v_k + 2 v_a ⊗ v_a) / 20. So an entry's mean of H_0 - H_1 σ + H_2 σ² / 2 is
// a term for its row, one for its column, and the products of their mean offsets. The double layer
// is the same series in H_1 to H_3, times the height n · (z + u) / r².

#ifndef ENGINE_QUADRATURE_REGULAR_SHAPE_EXPANSION_H_
#define ENGINE_QUADRATURE_REGULAR_SHAPE_EXPANSION_H_

#include "engine/kernels/derivatives.h"
#include "engine/kernels/kernel.h"
#include "engine/quadrature/pair_entries.h"
#include "engine/quadrature/singular/sauter_schwab.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// The level of the rule that the expansion can replace.
inline constexpr int kExpandedShapesLevel = 1;

// The moments of u for each corner, with that corner's shape function as the weight.
template <class T>
struct ShapeMoments {
  Vector3<T> centroid;
  Vector3<T> offsets[3];  // The mean of u. They add up to 0.
  T spreads[3];           // The mean of |u|² / 2.
};

// The mean of a product of two linear functions of u, from their means.
template <class T>
H2BEM_INLINE T MeanOfProduct(const T (&products)[3], int corner) {
  return T(0.8) * (products[0] + products[1] + products[2]) + T(1.6) * products[corner];
}

template <class T>
H2BEM_INLINE ShapeMoments<T> ShapeMomentsOf(const LocalTriangle<T>& triangle) {
  const Vector3<T> center = T(1.0 / 3) * (triangle.to_second + triangle.to_third);
  ShapeMoments<T> moments = {triangle.first + center,
                             {T(-0.25) * center, T(0.25) * (triangle.to_second - center),
                              T(0.25) * (triangle.to_third - center)},
                             {}};
  const auto& u = moments.offsets;
  const T squares[3] = {Dot(u[0], u[0]), Dot(u[1], u[1]), Dot(u[2], u[2])};
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) moments.spreads[a] = T(0.5) * MeanOfProduct(squares, a);
  return moments;
}

template <class To, class From>
H2BEM_INLINE ShapeMoments<To> Cast(const ShapeMoments<From>& moments) {
  const auto& [centroid, u, spreads] = moments;
  return {Cast<To>(centroid),
          {Cast<To>(u[0]), Cast<To>(u[1]), Cast<To>(u[2])},
          {To(spreads[0]), To(spreads[1]), To(spreads[2])}};
}

// The means of direction · u.
template <class T>
H2BEM_INLINE void MeansAlong(const Vector3<T>& direction, const ShapeMoments<T>& moments,
                             T (&means)[3]) {
  means[1] = Dot(direction, moments.offsets[1]);
  means[2] = Dot(direction, moments.offsets[2]);
  means[0] = -(means[1] + means[2]);
}

// `factor` times the means of the kernel and two shape functions. `normal` is the column's.
template <bool kIsDipole, class Green, class T, class Result = Green::Result>
H2BEM_INLINE LocalMatrix<Result> ExpandedMeans(const Green& green, const ShapeMoments<T>& row,
                                               const ShapeMoments<T>& column,
                                               const Vector3<T>& normal, const Result& factor) {
  constexpr int kFirst = kIsDipole ? 1 : 0;
  const Vector3<T> z = row.centroid - column.centroid;
  const T r2 = Dot(z, z);
  const T inverse = InverseSqrt(r2) * InverseSqrt(r2);
  const auto here = AtDistance(green, r2);
  const Result scale = (kIsDipole ? T(1.0 / 9) * inverse : T(1.0 / 9)) * factor;
  const Result h0 = (T(1.0 / 9) * factor) * RadialFactor<kIsDipole>(here, z);
  const Result h1 = scale * here.Derivatives(r2, DerivativeSum<T, kFirst + 1, 1>{{T(1)}});
  const Result h2 = scale * here.Derivatives(r2, DerivativeSum<T, kFirst + 2, 1>{{T(1)}});

  // The means of ζ · u on the row, of -ζ · u on the column, and of n · u on the row.
  T alpha[3];
  T beta[3];
  T eta[3];
  MeansAlong(inverse * z, row, alpha);
  MeansAlong(-inverse * z, column, beta);
  MeansAlong(normal, row, eta);
  const T alpha2[3] = {alpha[0] * alpha[0], alpha[1] * alpha[1], alpha[2] * alpha[2]};
  const T beta2[3] = {beta[0] * beta[0], beta[1] * beta[1], beta[2] * beta[2]};
  const T eta_alpha[3] = {eta[0] * alpha[0], eta[1] * alpha[1], eta[2] * alpha[2]};

  const T height = kIsDipole ? Dot(normal, z) : T(1);
  const Result slope = height * h1;
  const Result half_curvature = (T(0.5) * height) * h2;
  Result of_column[3];
  H2BEM_UNROLL
  for (int b = 0; b < 3; ++b) {
    of_column[b] = MeanOfProduct(beta2, b) * half_curvature + height * h0 -
                   (beta[b] + inverse * column.spreads[b]) * slope;
  }
  LocalMatrix<Result> entries;
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) {
    Result of_row =
        MeanOfProduct(alpha2, a) * half_curvature - (alpha[a] + inverse * row.spreads[a]) * slope;
    Result of_beta = (T(2) * alpha[a]) * half_curvature;
    if constexpr (kIsDipole) {
      of_row = of_row + eta[a] * h0 - MeanOfProduct(eta_alpha, a) * h1;
      of_beta = of_beta - eta[a] * h1;
    }
    T overlaps[3];
    MeansAlong(row.offsets[a], column, overlaps);
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      entries.at[a][b] =
          of_row + of_column[b] + beta[b] * of_beta + overlaps[b] * (inverse * slope);
    }
  }
  return entries;
}

// What ExpandedEntries takes from a triangle.
template <class Real>
struct ExpandedTriangle {
  ShapeMoments<Real> moments;
  Vector3<Real> normal;
  Real area;

  H2BEM_INLINE static ExpandedTriangle Of(const ShapeTriangle<Real>& shape) {
    return {ShapeMomentsOf(shape.triangle), shape.normal, shape.area};
  }
};

// The entries of pair_entries.h, for a sum of one layer alone.
template <TraceKind kTraces, class Green, class T, class Real>
H2BEM_INLINE LocalMatrix<typename Green::Result> ExpandedEntries(
    const Green& green, const KernelSum<Real>& sum, const ExpandedTriangle<Real>& row,
    const ExpandedTriangle<T>& column) {
  constexpr bool kIsDipole = kTraces == TraceKind::kDerivative;
  const auto weight = Broadcast<typename Green::Result, T>(kIsDipole ? sum.dipole : sum.single);
  return ExpandedMeans<kIsDipole>(green, Cast<T>(row.moments), column.moments, column.normal,
                                  (T(row.area) * column.area) * weight);
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_REGULAR_SHAPE_EXPANSION_H_
