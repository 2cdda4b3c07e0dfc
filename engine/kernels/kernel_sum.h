// A weighted sum of the terms of weights.h, as the formulas take it. See laplace.h for the
// notation. With the normals n at x and m at y, its kernel at two distinct points is
//
//   single · Value + (dipole · m·z - adjoint · n·z) Slope
//                  + hypersingular · (n·z m·z Curvature - n·m Slope)
//
// The last part is -∂²g/∂n∂m. It equals the hypersingular operator's form by parts for two
// functions whose supports lie apart, if both vanish on the edge of their support.

#ifndef ENGINE_KERNELS_KERNEL_SUM_H_
#define ENGINE_KERNELS_KERNEL_SUM_H_

#include <complex>

#include "engine/base/number.h"
#include "engine/base/vec3.h"
#include "engine/kernels/kernel.h"
#include "engine/kernels/weights.h"

namespace h2bem {

template <class Real>
struct KernelSum {
  Complex<Real> single, dipole, adjoint, hypersingular, mass;
  Complex<Real> normals;  // -κ² hypersingular
  bool has_curls;
};

template <class Real>
KernelSum<Real> MakeKernelSum(const Weights& weights, std::complex<double> wavenumber) {
  const auto round = [](std::complex<double> value) {
    return Complex<Real>{Real(value.real()), Real(value.imag())};
  };
  return {.single = round(weights[Term::kSingleLayer]),
          .dipole = round(weights[Term::kDoubleLayer]),
          .adjoint = round(weights[Term::kAdjointDoubleLayer]),
          .hypersingular = round(weights[Term::kHypersingular]),
          .mass = round(weights[Term::kMass]),
          .normals = round(-wavenumber * wavenumber * weights[Term::kHypersingular]),
          .has_curls = weights.HasAny(Term::kHypersingular)};
}

// The traces of the Green's function that a pair of triangles needs. kDerivative means the
// derivative along the column's normal alone.
inline TraceKind PairTraces(const Weights& weights) {
  using enum Term;
  if (!weights.HasAny(kDoubleLayer, kAdjointDoubleLayer)) return TraceKind::kValue;
  return weights.HasAny(kSingleLayer, kAdjointDoubleLayer, kHypersingular) ? TraceKind::kBoth
                                                                           : TraceKind::kDerivative;
}

// The kernel whose Green's function and rules serve those traces.
inline Kernel PairKernel(const Weights& weights, std::complex<double> wavenumber) {
  return {PairTraces(weights) == TraceKind::kValue ? Layer::kSingle : Layer::kDouble, wavenumber,
          weights.is_complex()};
}

// The traces of a far row's field that the column bases must interpolate.
inline TraceKind ColumnTraces(const Weights& weights) {
  using enum Term;
  if (!weights.HasAny(kDoubleLayer, kHypersingular)) return TraceKind::kValue;
  return weights.HasAny(kSingleLayer, kAdjointDoubleLayer) ? TraceKind::kBoth
                                                           : TraceKind::kDerivative;
}

// A task for WithGreen and WithSeries with a PairKernel, which calls task.Run<traces>(green).
template <class Task>
struct WithTraces {
  TraceKind traces;
  Task& task;

  template <bool kIsDipole, class Green>
  H2BEM_HOST_INLINE void Run(const Green& green) {
    if constexpr (!kIsDipole) {
      task.template Run<TraceKind::kValue>(green);
    } else if (traces == TraceKind::kDerivative) {
      task.template Run<TraceKind::kDerivative>(green);
    } else {
      task.template Run<TraceKind::kBoth>(green);
    }
  }
};

template <class T>
struct SurfacePoint {
  Vector3<T> position;
  Vector3<T> normal;
};

template <class To, class From>
H2BEM_INLINE SurfacePoint<To> Cast(const SurfacePoint<From>& point) {
  return {Cast<To>(point.position), Cast<To>(point.normal)};
}

template <class Green, class T, class Real>
H2BEM_INLINE Green::Result KernelAtPoints(const Green& green, const KernelSum<Real>& sum,
                                          const SurfacePoint<T>& x, const SurfacePoint<T>& y) {
  using Result = Green::Result;
  const Vector3<T> z = x.position - y.position;
  const T r2 = Dot(z, z);
  const T row_height = Dot(x.normal, z);
  const T column_height = Dot(y.normal, z);
  const auto here = AtDistance(green, r2);
  const Result slope = here.Slope(r2);
  const Result layers = Broadcast<Result, T>(sum.single) * here.Value(r2) +
                        (column_height * Broadcast<Result, T>(sum.dipole) -
                         row_height * Broadcast<Result, T>(sum.adjoint)) *
                            slope;
  if (!sum.has_curls) return layers;
  return layers +
         Broadcast<Result, T>(sum.hypersingular) *
             ((row_height * column_height) * here.Curvature(r2) - Dot(x.normal, y.normal) * slope);
}

}  // namespace h2bem

#endif  // ENGINE_KERNELS_KERNEL_SUM_H_
