// Every Green's function is a small type like this one, over a number type T. It leaves out the
// factor 1/(4π), and takes the squared distance r² = |x - y|². With z = x - y:
//
//   Value        g(r)
//   Slope        -g'(r)/r        so ∇_y g = Slope · z
//   Curvature    -Slope'(r)/r    so ∇_x ∇_yᵀ g = Slope · I - Curvature · z zᵀ
//   Derivatives  a DerivativeSum (derivatives.h) of these and the next three
//   InUnit       the same function of lengths that are measured in another unit

#ifndef ENGINE_KERNELS_LAPLACE_H_
#define ENGINE_KERNELS_LAPLACE_H_

#include "engine/base/number.h"

namespace h2bem {

// g = 1/r.
template <class T>
struct Laplace {
  using Result = T;
  static constexpr bool kIsComplex = false;

  H2BEM_INLINE Laplace InUnit(const T& /*unit*/) const { return {}; }

  H2BEM_INLINE T Value(const T& r2) const { return InverseSqrt(r2); }

  H2BEM_INLINE T Slope(const T& r2) const {
    const T inverse = InverseSqrt(r2);
    return inverse * inverse * inverse;
  }

  H2BEM_INLINE T Curvature(const T& r2) const {
    const T inverse = InverseSqrt(r2);
    return T(3) * (inverse * inverse) * Slope(r2);
  }

  template <class Sum>
  H2BEM_INLINE T Derivatives(const T& r2, const Sum& sum) const {
    return Value(r2) * sum.Coefficient(0);
  }
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_LAPLACE_H_
