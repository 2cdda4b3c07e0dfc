// A SIMD vector as a number type (see number.h), once for each Highway target.
//
// A formula is compiled for no particular target, and so cannot inline these functions. It is
// itself inlined into a caller that is marked HWY_FLATTEN, which then can.

#if defined(ENGINE_BASE_PACK_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef ENGINE_BASE_PACK_INL_H_
#undef ENGINE_BASE_PACK_INL_H_
#else
#define ENGINE_BASE_PACK_INL_H_
#endif

#include <cstring>
#include <limits>
#include <numbers>
#include <type_traits>

#include "engine/base/number.h"
#include "engine/base/simd.h"
// These must follow simd.h, which chooses the targets.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Real>
struct Pack {
  using Tag = hn::ScalableTag<Real>;
  static constexpr int kLanes = hn::MaxLanes(Tag());

  Pack() = default;
  template <class Scalar>
    requires std::is_arithmetic_v<Scalar>
  explicit Pack(Scalar value) : v(hn::Set(Tag(), static_cast<Real>(value))) {}
  explicit Pack(hn::Vec<Tag> vector) : v(vector) {}

  // Loads numbers of this precision or a lower one. A pack of doubles also loads 16-bit integers.
  template <class Stored>
  static Pack Load(const Stored* from) {
    if constexpr (std::is_same_v<Stored, Real>) {
      return Pack(hn::LoadU(Tag(), from));
    } else if constexpr (std::is_same_v<Stored, int16_t>) {
      const auto shorts = hn::LoadU(hn::Rebind<int16_t, Tag>(), from);
      return Pack(hn::PromoteTo(Tag(), hn::PromoteTo(hn::Rebind<int32_t, Tag>(), shorts)));
    } else {
      return Pack(hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<Stored, Tag>(), from)));
    }
  }

  void Store(Real* to) const { hn::StoreU(v, Tag(), to); }

  // Writes min(count, kLanes) numbers, and touches nothing behind them.
  void StoreFirst(int count, Real* to) const {
    if (count >= kLanes) {
      Store(to);
    } else if (count > 0) {
      Real lanes[kLanes];
      Store(lanes);
      std::memcpy(to, lanes, count * sizeof(Real));
    }
  }

  Real Sum() const { return hn::GetLane(hn::SumOfLanes(Tag(), v)); }

  hn::Vec<Tag> v;
};

template <class Real>
struct Condition {
  hn::Mask<typename Pack<Real>::Tag> mask;
};

#define H2BEM_PACK_FUNCTION(name, implementation)           \
  template <class R>                                        \
  inline Pack<R> name(const Pack<R>& a, const Pack<R>& b) { \
    return Pack<R>(hn::implementation(a.v, b.v));           \
  }
H2BEM_PACK_FUNCTION(operator+, Add)
H2BEM_PACK_FUNCTION(operator-, Sub)
H2BEM_PACK_FUNCTION(operator*, Mul)
H2BEM_PACK_FUNCTION(operator/, Div)
H2BEM_PACK_FUNCTION(Min, Min)
H2BEM_PACK_FUNCTION(Max, Max)
#undef H2BEM_PACK_FUNCTION

template <class R>
inline Pack<R> operator-(const Pack<R>& a) {
  return Pack<R>(hn::Neg(a.v));
}

template <class R>
inline Condition<R> operator<(const Pack<R>& a, const Pack<R>& b) {
  return {hn::Lt(a.v, b.v)};
}

template <class R>
inline Condition<R> operator<=(const Pack<R>& a, const Pack<R>& b) {
  return {hn::Le(a.v, b.v)};
}

template <class R>
inline bool All(const Condition<R>& condition) {
  return hn::AllTrue(typename Pack<R>::Tag(), condition.mask);
}

template <class R>
inline Pack<R> Select(const Condition<R>& condition, const Pack<R>& yes, const Pack<R>& no) {
  return Pack<R>(hn::IfThenElse(condition.mask, yes.v, no.v));
}

template <class R>
inline Pack<R> Abs(const Pack<R>& a) {
  return Pack<R>(hn::Abs(a.v));
}

template <class R>
inline Pack<R> Sqrt(const Pack<R>& a) {
  return Pack<R>(hn::Sqrt(a.v));
}

// The hardware's estimate e has 12 bits or more. With the residual ρ = 1 - a e², the root is
// e (1 + ρ/2 + 3ρ²/8 + ...). a must lie in the range of float.
template <class R>
inline Pack<R> InverseSqrt(const Pack<R>& a) {
  using P = Pack<R>;
  if constexpr (P::kLanes == 1) {
    return P(1) / Sqrt(a);
  } else if constexpr (std::is_same_v<R, float>) {
    const P e(hn::ApproximateReciprocalSqrt(a.v));
    return (P(0.5) * e) * (P(3) - (a * e) * e);
  } else {
    const auto rounded = hn::DemoteTo(hn::Rebind<float, typename P::Tag>(), a.v);
    const P e(hn::PromoteTo(typename P::Tag(), hn::ApproximateReciprocalSqrt(rounded)));
    const P residual = P(1) - (a * e) * e;
    return e + (e * residual) * (P(0.5) + P(0.375) * residual);
  }
}

template <class R>
inline Pack<R> Exp(const Pack<R>& a) {
  return Pack<R>(hn::Exp(typename Pack<R>::Tag(), a.v));
}

template <class R>
inline Pack<R> Log(const Pack<R>& a) {
  return Pack<R>(hn::Log(typename Pack<R>::Tag(), a.v));
}

template <class R>
inline Pack<R> Atan2(const Pack<R>& y, const Pack<R>& x) {
  using P = Pack<R>;
  const P larger = Max(Max(Abs(x), Abs(y)), P(std::numeric_limits<R>::min()));
  P angle(hn::Atan(typename P::Tag(), (Min(Abs(x), Abs(y)) / larger).v));
  angle = Select(Abs(x) < Abs(y), P(std::numbers::pi / 2) - angle, angle);
  angle = Select(x < P(0), P(std::numbers::pi) - angle, angle);
  return P(hn::CopySignToAbs(angle.v, y.v));
}

template <class R, class... Lower>
inline Pack<R> Horner(const Pack<R>& x, double highest, Lower... lower) {
  Pack<R> sum(highest);
  ((sum = sum * x + Pack<R>(lower)), ...);
  return sum;
}

// With a = k + f, k whole and |f| <= 1/2: exp(iπa) = (-1)^k exp(iπf). The polynomials interpolate
// cos(πf) and sin(πf)/f at Chebyshev points in f².
template <class R>
inline Complex<Pack<R>> CisPi(const Pack<R>& a) {
  using P = Pack<R>;
  constexpr bool kSingle = std::is_same_v<R, float>;
  // Adding this rounds to a whole number, and leaves its parity in the last bit.
  const P shift(kSingle ? 0x1.8p23 : 0x1.8p52);
  const P shifted = a + shift;
  const auto bits = hn::BitCast(hn::RebindToUnsigned<typename P::Tag>(), shifted.v);
  const auto sign = hn::BitCast(typename P::Tag(), hn::ShiftLeft<8 * sizeof(R) - 1>(bits));
  const P f = a - (shifted - shift);
  const P f2 = f * f;
  P cosine;
  P sine;
  if constexpr (kSingle) {
    cosine = Horner(f2, 0.219682424, -1.33187297, 4.05841079, -4.9347928, 0.999999953);
    sine = f * Horner(f2, 0.0776559123, -0.598290411, 2.55007739, -5.16771008, 3.14159264);
  } else {
    cosine = Horner(f2, -0.00010041646419263886, 0.0019278700523689431, -0.025806531975692455,
                    0.23533058831311743, -1.3352627661817558, 4.0587121263332939,
                    -4.934802200543686, 0.99999999999999811);
    sine = f * Horner(f2, -2.1133644323403868e-05, 0.00046598703108327046, -0.007370364331947701,
                      0.08214587881726669, -0.59926452882531189, 2.5501640398618717,
                      -5.1677127800497855, 3.1415926535897927);
  }
  return {P(hn::Xor(cosine.v, sign)), P(hn::Xor(sine.v, sign))};
}

}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // ENGINE_BASE_PACK_INL_H_
