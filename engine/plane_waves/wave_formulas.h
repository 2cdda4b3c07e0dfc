// The arithmetic of plane waves for one direction, over any number type: a scalar, a SIMD pack of
// directions, or a CUDA thread's number.
//
// The waves in the directions k and -k share their cosine and sine, so points deal with those
// standing waves: exp(±iκ k·x) = cos(κ k·x) ± i sin(κ k·x).

#ifndef ENGINE_PLANE_WAVES_WAVE_FORMULAS_H_
#define ENGINE_PLANE_WAVES_WAVE_FORMULAS_H_

#include <array>
#include <numbers>
#include <type_traits>

#include "engine/base/number.h"
#include "engine/kernels/kernel.h"

namespace h2bem {

// The cosine and the sine, or what belongs to each.
template <class Value>
struct Standing {
  Value cosine, sine;
};

// Both are complex in a lossy medium. `lead` is k·x.
template <bool kIsLossy, class T>
H2BEM_INLINE auto StandingWaves(const Complex<T>& wavenumber, const T& lead) {
  const Complex<T> wave = CisPi((T(std::numbers::inv_pi) * wavenumber.re) * lead);
  if constexpr (kIsLossy) {
    const T rising = T(0.5) * Exp(wavenumber.im * lead);
    const T falling = T(0.25) / rising;
    const T cosh = rising + falling;
    const T sinh = rising - falling;
    return Standing<Complex<T>>{{wave.re * cosh, -(wave.im * sinh)},
                                {wave.im * cosh, wave.re * sinh}};
  } else {
    return Standing<T>{wave.re, wave.im};
  }
}

// sum + factor · value, in the order that fuses into multiply-adds.
template <class T>
H2BEM_INLINE Complex<T> PlusProduct(const Complex<T>& sum, const T& factor,
                                    const Complex<T>& value) {
  return {sum.re + factor * value.re, sum.im + factor * value.im};
}

template <class T>
H2BEM_INLINE Complex<T> PlusProduct(const Complex<T>& sum, const Complex<T>& factor,
                                    const Complex<T>& value) {
  return {sum.re + factor.re * value.re - factor.im * value.im,
          sum.im + factor.re * value.im + factor.im * value.re};
}

// What goes with the waves' value, and with their normal derivative over κ.
template <class T>
struct TracePair {
  Complex<T> value, derivative;
};

// Adds a source to the amplitudes of the standing waves. `slant` is k·n.
template <TraceKind kTraces, class Wave, class T>
H2BEM_INLINE void AddSource(const Standing<Wave>& waves, const T& slant,
                            const TracePair<T>& strengths, Standing<Complex<T>>& sums) {
  if constexpr (kTraces != TraceKind::kDerivative) {
    sums = {PlusProduct(sums.cosine, waves.cosine, strengths.value),
            PlusProduct(sums.sine, waves.sine, strengths.value)};
  }
  if constexpr (kTraces != TraceKind::kValue) {
    sums = {PlusProduct(sums.cosine, -slant * waves.sine, strengths.derivative),
            PlusProduct(sums.sine, slant * waves.cosine, strengths.derivative)};
  }
}

// The transpose of AddSource, which adds standing waves to the traces at a point.
template <TraceKind kTraces, class Wave, class T>
H2BEM_INLINE void AddTraces(const Standing<Wave>& waves, const T& slant,
                            const Standing<Complex<T>>& amplitudes, TracePair<T>& sums) {
  if constexpr (kTraces != TraceKind::kDerivative) {
    sums.value = PlusProduct(PlusProduct(sums.value, waves.cosine, amplitudes.cosine), waves.sine,
                             amplitudes.sine);
  }
  if constexpr (kTraces != TraceKind::kValue) {
    sums.derivative =
        PlusProduct(PlusProduct(sums.derivative, -slant * waves.sine, amplitudes.cosine),
                    slant * waves.cosine, amplitudes.sine);
  }
}

template <class T>
H2BEM_INLINE Complex<T> TimesI(const Complex<T>& value) {
  return {-value.im, value.re};
}

// Takes the values in the eight octants to eight times their even and odd parts, and those parts
// back to the values. Bit i of a part's number is set if it is odd in coordinate i.
template <class T>
H2BEM_INLINE void TransformParities(
    T (&values)[8]) {  // NOLINT(*-c-arrays): CUDA has no std::array.
  H2BEM_UNROLL
  for (int bit = 1; bit < 8; bit *= 2) {
    H2BEM_UNROLL
    for (int low = 0; low < 8; ++low) {
      if ((low & bit) != 0) continue;
      const T difference = values[low] - values[low | bit];
      values[low] = values[low] + values[low | bit];
      values[low | bit] = difference;
    }
  }
}

// The even and the odd terms of Σ coefficients[l] P_l(x), for several x at once, whose recurrences
// then overlap in time. `count` is even, and steps[l] is l/(l + 1).
template <int kWidth, class T>
H2BEM_INLINE void SumLegendre(const Complex<double>* coefficients, const double* steps, int count,
                              const T* x, Complex<T>* even, Complex<T>* odd) {
  T low[kWidth];
  T high[kWidth];
  H2BEM_UNROLL
  for (int i = 0; i < kWidth; ++i) {
    low[i] = T(1);
    high[i] = x[i];
    even[i] = odd[i] = {T(0), T(0)};
  }
  for (int l = 0; l < count; l += 2) {
    H2BEM_UNROLL
    for (int i = 0; i < kWidth; ++i) {
      even[i] = PlusProduct(even[i], low[i], Broadcast<Complex<T>, T>(coefficients[l]));
      odd[i] = PlusProduct(odd[i], high[i], Broadcast<Complex<T>, T>(coefficients[l + 1]));
      low[i] = x[i] * high[i] + T(steps[l + 1]) * (x[i] * high[i] - low[i]);
      high[i] = x[i] * low[i] + T(steps[l + 2]) * (x[i] * low[i] - high[i]);
    }
  }
}

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_FORMULAS_H_
