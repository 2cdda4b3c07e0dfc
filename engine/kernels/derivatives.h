// The scaled derivatives H_n = r²ⁿ (-d/(r dr))ⁿ g of g = exp(-s)/r, where s is a multiple of r.
// They are g θ_n(s), with the reverse Bessel polynomials 1, 1 + s, 3 + 3s + s², and so on.

#ifndef ENGINE_KERNELS_DERIVATIVES_H_
#define ENGINE_KERNELS_DERIVATIVES_H_

#include <type_traits>

#include "engine/base/number.h"

namespace h2bem {

// The factors c_n of a sum Σ c_n H_n, for kCount values of n from kFirst on.
template <class T, int kFirst, int kCount>
struct DerivativeSum {
  static constexpr int kLast = kFirst + kCount - 1;

  T factors[kCount];

  // The coefficient of s^k in Σ c_n θ_n.
  H2BEM_INLINE T Coefficient(int k) const {
    T sum = T(Bessel(kLast, k)) * factors[kCount - 1];
    H2BEM_UNROLL
    for (int n = kLast - 1; n >= kFirst; --n) {
      if (n >= k) sum = sum + T(Bessel(n, k)) * factors[n - kFirst];
    }
    return sum;
  }

  // Σ c_n θ_n(s), where s is a T or a Complex<T>.
  template <class Value>
  H2BEM_INLINE Value At(const Value& s) const {
    static_assert(kLast > 0);
    Value sum = Coefficient(kLast) * s;
    H2BEM_UNROLL
    for (int k = kLast - 1; k >= 0; --k) {
      if constexpr (std::is_same_v<Value, T>) {
        sum = sum + Coefficient(k);
      } else {
        sum.re = sum.re + Coefficient(k);
      }
      if (k > 0) sum = sum * s;
    }
    return sum;
  }

 private:
  // (2n - k)! / (2^(n - k) k! (n - k)!).
  H2BEM_INLINE static constexpr int Bessel(int n, int k) {
    constexpr int kTable[6][6] = {
        {1}, {1, 1}, {3, 3, 1}, {15, 15, 6, 1}, {105, 105, 45, 10, 1}, {945, 945, 420, 105, 15, 1}};
    static_assert(kLast < 6);
    return kTable[n][k];
  }
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_DERIVATIVES_H_
