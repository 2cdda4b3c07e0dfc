// Access to the lanes of a pattern (directions.h), once for each Highway target.

#if defined(ENGINE_PLANE_WAVES_PATTERN_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef ENGINE_PLANE_WAVES_PATTERN_INL_H_
#undef ENGINE_PLANE_WAVES_PATTERN_INL_H_
#else
#define ENGINE_PLANE_WAVES_PATTERN_INL_H_
#endif

#include <cstddef>

#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {

template <class Real>
HWY_INLINE const Real* As(const std::byte* bytes) {
  return reinterpret_cast<const Real*>(bytes);
}

template <class Real>
HWY_INLINE Real* As(std::byte* bytes) {
  return reinterpret_cast<Real*>(bytes);
}

template <class Real>
HWY_INLINE Complex<Pack<Real>> LoadLanes(const Real* real_parts) {
  return {Pack<Real>::Load(real_parts), Pack<Real>::Load(real_parts + kMaxLanes)};
}

template <class Real>
HWY_INLINE void StoreLanes(const Complex<Pack<Real>>& value, Real* real_parts) {
  value.re.Store(real_parts);
  value.im.Store(real_parts + kMaxLanes);
}

}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // ENGINE_PLANE_WAVES_PATTERN_INL_H_
