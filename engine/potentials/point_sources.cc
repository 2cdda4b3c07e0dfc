#include "engine/potentials/point_sources.h"

#include <numbers>

#include "engine/base/simd.h"
#include "engine/kernels/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/potentials/point_sources.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using P = Pack<double>;
using Ranges = std::span<const PointSources::Range>;
static_assert(PointSources::kLanes % P::kLanes == 0);

struct SourceLanes {
  SourceLanes(const double* entry, size_t load) {
    const auto column = [&](size_t index) { return P::Load(entry + index * PointSources::kLanes); };
    position = {column(0), column(1), column(2)};
    normal = {column(3), column(4), column(5)};
    strength = {column(PointSources::kGeometry + 2 * load),
                column(PointSources::kGeometry + 2 * load + 1)};
  }

  Vector3<P> position, normal;
  Complex<P> strength;
};

Complex<P> Lanes(std::complex<double> value) { return {P(value.real()), P(value.imag())}; }
std::complex<double> Sum(const Complex<P>& lanes) { return {lanes.re.Sum(), lanes.im.Sum()}; }

struct FieldTask {
  const PointSources& sources;
  const PointSources::Kernel& kernel;
  Ranges ranges;
  size_t load;
  const Vec3& x;
  FieldSample field = {};

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    kernel.has_gradient ? Evaluate<kIsDipole, true>(green) : Evaluate<kIsDipole, false>(green);
  }

  // See laplace.h: ∇_x g = -Slope · z.
  template <bool kIsDipole, bool kHasGradient, class Green>
  HWY_FLATTEN HWY_NOINLINE void Evaluate(const Green green) {
    const Complex<P> zero = {P(0), P(0)};
    Complex<P> value = zero;
    Complex<P> gradient[3] = {zero, zero, zero};
    for (const PointSources::Range& range : ranges) {
      for (int64_t i = range.begin; i < range.end; i += P::kLanes) {
        const SourceLanes source(sources.entry(i), load);
        const Vector3<P> z = Cast<P>(x) - source.position;
        const P r2 = Dot(z, z);
        const auto here = AtDistance(green, r2);
        const Complex<P> charge = Lanes(kernel.weights.single) * source.strength;
        value = value + here.Value(r2) * charge;
        Complex<P> inward = here.Slope(r2) * charge;
        Complex<P> along_normal = zero;
        if constexpr (kIsDipole) {
          const Complex<P> dipole = Lanes(kernel.weights.dipole) * source.strength;
          const P height = Dot(source.normal, z);
          along_normal = here.Slope(r2) * dipole;
          value = value + height * along_normal;
          inward = inward + (height * here.Curvature(r2)) * dipole;
        }
        if constexpr (kHasGradient) {
          H2BEM_UNROLL
          for (int axis = 0; axis < 3; ++axis) {
            gradient[axis] = gradient[axis] + source.normal[axis] * along_normal - z[axis] * inward;
          }
        }
      }
    }
    field = {Sum(value), {Sum(gradient[0]), Sum(gradient[1]), Sum(gradient[2])}};
  }
};

FieldSample FieldOnTarget(const PointSources& sources, const PointSources::Kernel& kernel,
                          Ranges ranges, size_t load, const Vec3& x) {
  FieldTask task{sources, kernel, ranges, load, x};
  WithGreen<P>({kernel.weights.dipole != 0.0 ? Layer::kDouble : Layer::kSingle, kernel.wavenumber},
               task);
  return task.field;
}

// Far away, g r exp(-iκr) = exp(-iκ direction · y).
HWY_FLATTEN std::complex<double> FarFieldOnTarget(const PointSources& sources,
                                                  const PointSources::Kernel& kernel, Ranges ranges,
                                                  size_t load, const Vec3& direction) {
  const Complex<P> single = Lanes(kernel.weights.single);
  const Complex<P> dipole =
      Lanes(std::complex<double>(0, -1) * kernel.wavenumber * kernel.weights.dipole);
  Complex<P> sum = {P(0), P(0)};
  for (const PointSources::Range& range : ranges) {
    for (int64_t i = range.begin; i < range.end; i += P::kLanes) {
      const SourceLanes source(sources.entry(i), load);
      const P lead = Dot(Cast<P>(direction), source.position);
      const Complex<P> wave = Exp(P(kernel.wavenumber.imag()) * lead) *
                              CisPi(P(-std::numbers::inv_pi * kernel.wavenumber.real()) * lead);
      sum = sum +
            (wave * source.strength) * (single + Dot(Cast<P>(direction), source.normal) * dipole);
    }
  }
  return Sum(sum);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(FieldOnTarget);
HWY_EXPORT(FarFieldOnTarget);

PointSources::Range PointSources::Close(int64_t begin) {
  while (size_ % kLanes != 0) {
    double* copy = Append();
    for (size_t column = 0; column < columns_; ++column) {
      copy[column * kLanes] = column < kGeometry ? (copy - 1)[column * kLanes] : 0;
    }
  }
  return {begin, size_};
}

FieldSample PointSources::Field(const Kernel& kernel, std::span<const Range> ranges, size_t load,
                                const Vec3& x) const {
  return HWY_DYNAMIC_DISPATCH(FieldOnTarget)(*this, kernel, ranges, load, x);
}

std::complex<double> PointSources::FarField(const Kernel& kernel, std::span<const Range> ranges,
                                            size_t load, const Vec3& direction) const {
  return HWY_DYNAMIC_DISPATCH(FarFieldOnTarget)(*this, kernel, ranges, load, direction);
}

}  // namespace h2bem
#endif
