// What a pair of triangles adds to a Galerkin matrix, for the three linear shape functions λ of the
// row triangle and the three μ of the column triangle, from means of the Green's function:
//
//   areas · mean of λ_a μ_b ((single + normals · n·m) Value + (dipole · m·z - adjoint · n·z) Slope)
//     + hypersingular · e_a · e_b / 4 · mean of Value  +  mass · ∫ λ_a μ_b
//
// A shape function's curl is constant: the opposite edge e over twice the area. See kernel_sum.h
// for the rest. A P0 function is the sum of the three.

#ifndef ENGINE_QUADRATURE_PAIR_ENTRIES_H_
#define ENGINE_QUADRATURE_PAIR_ENTRIES_H_

#include "engine/kernels/kernel_sum.h"
#include "engine/quadrature/local_matrix.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// What a ShapePair takes from each of its triangles.
template <class Real>
struct ShapeTriangle {
  LocalTriangle<Real> triangle;
  Vector3<Real> normal;
  Real area;

  H2BEM_INLINE static ShapeTriangle Of(const TriangleShape& shape, const Vec3& origin) {
    const LocalTriangle<double> local = Localize(shape, origin);
    return {Cast<Real>(local), Cast<Real>(shape.normal), static_cast<Real>(Area(local))};
  }
};

template <class T>
struct ShapePair {
  TrianglePair<T> triangles;
  Vector3<T> row_normal;
  T areas;        // The product of the two areas.
  T orientation;  // -1 if the corners of just one of them are taken against its normal, else 1.
};

H2BEM_INLINE ShapePair<double> MakeShapePair(const TriangleShape& row, const TriangleShape& column,
                                             const CornerOrder& order) {
  const TrianglePair<double> pair = Localize(row, column, order);
  const bool row_is_even = (order.row[0] + 1) % 3 == order.row[1];
  const bool column_is_even = (order.column[0] + 1) % 3 == order.column[1];
  return {pair, row.normal, Area(pair.row) * Area(pair.column),
          row_is_even == column_is_even ? 1.0 : -1.0};
}

template <class To>
H2BEM_INLINE ShapePair<To> Cast(const ShapePair<double>& pair) {
  return {Cast<To>(pair.triangles), Cast<To>(pair.row_normal), To(pair.areas),
          To(pair.orientation)};
}

// single + normals · n·m
template <class Value, class T, class Real>
H2BEM_INLINE Value FactorOfValue(const KernelSum<Real>& sum, const ShapePair<T>& pair) {
  return Broadcast<Value, T>(sum.single) +
         Dot(pair.row_normal, pair.triangles.normal) * Broadcast<Value, T>(sum.normals);
}

template <class Value, class T, class Real>
H2BEM_INLINE void AddCurls(const KernelSum<Real>& sum, const ShapePair<T>& pair, const Value& mean,
                           LocalMatrix<Value>& entries) {
  if (!sum.has_curls) return;
  const Value factor =
      (T(0.25) * pair.orientation) * (Broadcast<Value, T>(sum.hypersingular) * mean);
  const auto& [row, column, normal] = pair.triangles;
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) {
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      entries.at[a][b] =
          entries.at[a][b] + Dot(row.OppositeEdge(a), column.OppositeEdge(b)) * factor;
    }
  }
}

// Adds the mass matrix of a triangle with itself.
template <class Value, class Real>
H2BEM_INLINE void AddMass(const KernelSum<Real>& sum, Real area, LocalMatrix<Value>& entries) {
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) {
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      entries.at[a][b] =
          entries.at[a][b] + (area / Real(a == b ? 6 : 12)) * Broadcast<Value, Real>(sum.mass);
    }
  }
}

// The number of terms that are integrated one by one. The single layer's means serve the
// hypersingular operator too, and the adjoint's are the double layer's of the reversed pair.
inline constexpr int kLayerTerms = 3;

H2BEM_INLINE bool NeedsMeans(const KernelSum<double>& sum, Term term) {
  const Complex<double> weight = term == Term::kSingleLayer
                                     ? sum.single
                                     : (term == Term::kDoubleLayer ? sum.dipole : sum.adjoint);
  return weight.re != 0 || weight.im != 0 || (term == Term::kSingleLayer && sum.has_curls);
}

H2BEM_INLINE void AddMeans(const KernelSum<double>& sum, const ShapePair<double>& pair, Term term,
                           const LocalMatrix<Complex<double>>& means,
                           LocalMatrix<Complex<double>>& entries) {
  if (term == Term::kSingleLayer) {
    entries.Add(pair.areas * FactorOfValue<Complex<double>>(sum, pair), means);
    AddCurls(sum, pair, means.Sum(), entries);
  } else if (term == Term::kDoubleLayer) {
    entries.Add(pair.areas * sum.dipole, means);
  } else {
    entries.Add(pair.areas * sum.adjoint, means.Transposed());
  }
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_PAIR_ENTRIES_H_
