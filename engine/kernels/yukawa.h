#ifndef ENGINE_KERNELS_YUKAWA_H_
#define ENGINE_KERNELS_YUKAWA_H_

#include "engine/base/number.h"
#include "engine/kernels/laplace.h"

namespace h2bem {

// exp(-exponent), held above 4e-18: that is nothing beside the near field, and smaller factors
// would lead to subnormal numbers, which are slow.
template <class T>
H2BEM_INLINE T Damping(const T& exponent) {
  return Exp(-Min(exponent, T(40)));
}

// g = exp(-λr)/r, for the wavenumber iλ. See laplace.h for the members.
template <class T>
struct Yukawa {
  using Result = T;
  static constexpr bool kIsComplex = false;

  T decay;  // λ

  H2BEM_INLINE Yukawa InUnit(const T& unit) const { return {unit * decay}; }

  H2BEM_INLINE T Exponent(const T& r2) const { return decay * (r2 * InverseSqrt(r2)); }

  H2BEM_INLINE T Value(const T& r2) const { return Laplace<T>().Value(r2) * Damping(Exponent(r2)); }

  H2BEM_INLINE T Slope(const T& r2) const {
    const T s = Exponent(r2);
    return Laplace<T>().Slope(r2) * (T(1) + s) * Damping(s);
  }

  H2BEM_INLINE T Curvature(const T& r2) const {
    const T s = Exponent(r2);
    return Laplace<T>().Curvature(r2) * (T(1) + s + T(1.0 / 3) * s * s) * Damping(s);
  }

  template <class Sum>
  H2BEM_INLINE T Derivatives(const T& r2, const Sum& sum) const {
    return Value(r2) * sum.At(Exponent(r2));
  }
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_YUKAWA_H_
