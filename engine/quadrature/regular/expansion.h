// The mean of the kernel over a distant pair, from Taylor's series about the centroids. It takes
// one evaluation, and meets the error allowed for the rule of degree 3, which takes 16.
//
// Write x - y = z + d, with z between the centroids, and r = |z|. With H_n as in derivatives.h,
//
//   g(|z + d|) = Σ H_n (-σ)ⁿ / n!,   σ = ζ · d + |d|² / (2 r²),   ζ = z / r²
//
// The mean needs the moments of d. A triangle with the spokes v_k from its centroid to its corners
// has the second moment Σ v_k ⊗ v_k / 12 and the third Σ v_k ⊗ v_k ⊗ v_k / 30. Its fourth is 0.8
// times a Gaussian's. So d's is taken as 0.9 times a Gaussian's, which is exact for triangles of
// one shape. The double layer is -n · ∇_z of the result.

#ifndef ENGINE_QUADRATURE_REGULAR_EXPANSION_H_
#define ENGINE_QUADRATURE_REGULAR_EXPANSION_H_

#include "engine/base/number.h"
#include "engine/base/vec3.h"
#include "engine/kernels/derivatives.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// The level of the rule that the expansion can replace.
inline constexpr int kExpandedLevel = 2;

template <class T>
struct SymmetricMatrix {
  Vector3<T> diagonal;
  Vector3<T> beside;  // yz, zx and xy.

  H2BEM_INLINE SymmetricMatrix operator+(const SymmetricMatrix& other) const {
    return {diagonal + other.diagonal, beside + other.beside};
  }

  H2BEM_INLINE Vector3<T> Times(const Vector3<T>& v) const {
    return {diagonal.x * v.x + beside.z * v.y + beside.y * v.z,
            diagonal.y * v.y + beside.x * v.z + beside.z * v.x,
            diagonal.z * v.z + beside.y * v.x + beside.x * v.y};
  }

  H2BEM_INLINE T SumOfSquares() const {
    return Dot(diagonal, diagonal) + T(2) * Dot(beside, beside);
  }
};

// The moments of d, the vector from the centroid to a point of the triangle.
template <class T>
struct TriangleMoments {
  Vector3<T> centroid;
  Vector3<T> spokes[2];       // The third is minus their sum.
  SymmetricMatrix<T> second;  // The mean of d ⊗ d.
  T spread;                   // The mean of |d|².
  Vector3<T> skew;            // The mean of |d|² d.
};

template <class T>
H2BEM_INLINE TriangleMoments<T> MomentsOf(const LocalTriangle<T>& triangle) {
  const Vector3<T> center = T(1.0 / 3) * (triangle.to_second + triangle.to_third);
  const Vector3<T> spokes[3] = {triangle.to_second - center, triangle.to_third - center,
                                T(-1) * center};
  TriangleMoments<T> moments = {triangle.first + center, {spokes[0], spokes[1]}, {}, T(0), {}};
  H2BEM_UNROLL
  for (const Vector3<T>& v : spokes) {
    const Vector3<T> w = T(1.0 / 12) * v;
    moments.second = moments.second + SymmetricMatrix<T>{{v.x * w.x, v.y * w.y, v.z * w.z},
                                                         {v.y * w.z, v.z * w.x, v.x * w.y}};
    moments.spread = moments.spread + Dot(v, w);
    moments.skew = moments.skew + (T(0.4) * Dot(v, w)) * v;
  }
  return moments;
}

template <class To, class From>
H2BEM_INLINE TriangleMoments<To> Cast(const TriangleMoments<From>& moments) {
  return {Cast<To>(moments.centroid),
          {Cast<To>(moments.spokes[0]), Cast<To>(moments.spokes[1])},
          {Cast<To>(moments.second.diagonal), Cast<To>(moments.second.beside)},
          To(moments.spread),
          Cast<To>(moments.skew)};
}

// `normal` is the column triangle's.
template <bool kIsDipole, class Green, class T>
H2BEM_INLINE Green::Result ExpandedMean(const Green& green, const TriangleMoments<T>& row,
                                        const TriangleMoments<T>& column,
                                        const Vector3<T>& normal) {
  constexpr double kOfGaussian = 0.9;
  const Vector3<T> z = row.centroid - column.centroid;
  const T r2 = Dot(z, z);
  const T inverse = InverseSqrt(r2) * InverseSqrt(r2);
  const Vector3<T> zeta = inverse * z;

  const SymmetricMatrix<T> second = row.second + column.second;
  const Vector3<T> skew = row.skew - column.skew;
  const Vector3<T> image = second.Times(zeta);
  const T square = Dot(zeta, image);  // The mean of (ζ · d)².
  const T spread = inverse * (row.spread + column.spread);
  const T a[2] = {Dot(zeta, row.spokes[0]), Dot(zeta, row.spokes[1])};
  const T b[2] = {Dot(zeta, column.spokes[0]), Dot(zeta, column.spokes[1])};
  const T cube =
      a[0] * a[1] * (a[0] + a[1]) - b[0] * b[1] * (b[0] + b[1]);  // -10 · the mean of (ζ · d)³.

  const T c1 = T(-0.5) * spread;
  const T c2 = T(0.5) * (square + inverse * Dot(zeta, skew)) +
               T(kOfGaussian / 4) * (inverse * second.SumOfSquares() * inverse - c1 * spread);
  const T c3 =
      T(1.0 / 60) * cube + T(kOfGaussian / 2) * (c1 * square - inverse * Dot(image, image));
  const T c4 = T(kOfGaussian / 8) * square * square;
  if constexpr (!kIsDipole) {
    return green.Derivatives(r2, DerivativeSum<T, 0, 5>{{T(1), c1, c2, c3, c4}});
  } else {
    // Each c_n changes along the normal by r⁻² times this. The column triangle has no extent there.
    const T slope = Dot(normal, image);
    const T cube_slope = Dot(normal, row.spokes[0]) * a[1] * (T(2) * a[0] + a[1]) +
                         Dot(normal, row.spokes[1]) * a[0] * (T(2) * a[1] + a[0]);
    const T d2 = slope + T(0.5) * inverse * Dot(normal, row.skew);
    const T d3 = T(1.0 / 60) * cube_slope +
                 T(kOfGaussian) * (c1 * slope - inverse * Dot(row.second.Times(normal), image));
    const T d4 = T(kOfGaussian / 2) * square * slope;
    const T h = Dot(normal, zeta);
    return green.Derivatives(
        r2, DerivativeSum<T, 1, 5>{
                {h, h * c1 - inverse * d2, h * c2 - inverse * d3, h * c3 - inverse * d4, h * c4}});
  }
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_REGULAR_EXPANSION_H_
