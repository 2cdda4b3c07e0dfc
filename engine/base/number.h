// The functions that a formula may use on its number type, here for scalars. pack-inl.h has the
// same for SIMD vectors. Beside these there are + - * /, comparisons and T(constant).

#ifndef ENGINE_BASE_NUMBER_H_
#define ENGINE_BASE_NUMBER_H_

#include <cmath>
#include <concepts>
#include <numbers>

#include "engine/base/portable.h"

namespace h2bem {

// Unlike std::complex, this may hold packs.
template <class T>
struct Complex {
  T re, im;
};

template <class T>
H2BEM_INLINE Complex<T> operator+(const Complex<T>& a, const Complex<T>& b) {
  return {a.re + b.re, a.im + b.im};
}

template <class T>
H2BEM_INLINE Complex<T> operator-(const Complex<T>& a, const Complex<T>& b) {
  return {a.re - b.re, a.im - b.im};
}

template <class T>
H2BEM_INLINE Complex<T> operator*(const T& a, const Complex<T>& b) {
  return {a * b.re, a * b.im};
}

template <class T>
H2BEM_INLINE Complex<T> operator*(const Complex<T>& a, const Complex<T>& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

template <class T>
H2BEM_INLINE Complex<T> AsComplex(const T& a) {
  return {a, T(0)};
}

template <class T>
H2BEM_INLINE Complex<T> AsComplex(const Complex<T>& a) {
  return a;
}

// A constant as a T, which takes its real part, or as a Complex<T>.
template <class Value, class T, class Real>
H2BEM_INLINE Value Broadcast(const Complex<Real>& constant) {
  if constexpr (std::same_as<Value, T>) {
    return T(constant.re);
  } else {
    return {T(constant.re), T(constant.im)};
  }
}

template <std::floating_point T>
H2BEM_INLINE T Select(bool condition, T yes, T no) {
  return condition ? yes : no;
}

template <std::floating_point T>
H2BEM_INLINE T Min(T a, T b) {
  return a < b ? a : b;
}

template <std::floating_point T>
H2BEM_INLINE T Max(T a, T b) {
  return a > b ? a : b;
}

template <std::floating_point T>
H2BEM_INLINE T Abs(T a) {
  return std::abs(a);
}

template <std::floating_point T>
H2BEM_INLINE T Sqrt(T a) {
  return std::sqrt(a);
}

// This may trade digits for speed. It is within 4e-7 in single precision and 3e-10 in double.
template <std::floating_point T>
H2BEM_INLINE T InverseSqrt(T a) {
#ifdef __CUDA_ARCH__
  return rsqrt(a);  // It is within 2 ulp.
#else
  return 1 / std::sqrt(a);
#endif
}

template <std::floating_point T>
H2BEM_INLINE T Exp(T a) {
  return std::exp(a);
}

template <std::floating_point T>
H2BEM_INLINE T Log(T a) {
  return std::log(a);
}

template <std::floating_point T>
H2BEM_INLINE T Atan2(T y, T x) {
  return std::atan2(y, x);
}

// exp(iπa).
template <std::floating_point T>
H2BEM_INLINE Complex<T> CisPi(T a) {
#ifdef __CUDA_ARCH__
  // Not __sincosf, whose error is absolute and would swamp the sine at low frequencies.
  Complex<T> result;
  sincospi(a, &result.im, &result.re);
  return result;
#else
  return {std::cos(std::numbers::pi_v<T> * a), std::sin(std::numbers::pi_v<T> * a)};
#endif
}

// Whether a comparison holds in every lane.
H2BEM_INLINE bool All(bool condition) { return condition; }

}  // namespace h2bem

#endif  // ENGINE_BASE_NUMBER_H_
