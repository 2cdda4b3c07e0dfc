// The entries of pair_entries.h by a fixed rule. Each kernel evaluation serves all nine, through
// its moments with 1, b and c on both triangles.

#ifndef ENGINE_QUADRATURE_SINGULAR_PAIR_MOMENTS_H_
#define ENGINE_QUADRATURE_SINGULAR_PAIR_MOMENTS_H_

#include <numbers>
#include <span>
#include <type_traits>

#include "engine/quadrature/pair_entries.h"
#include "engine/quadrature/singular/radial_passes.h"
#include "engine/quadrature/singular/sauter_schwab.h"

namespace h2bem {

template <class Value>
struct PairMoments {
  // The moments of Value, of m·z Slope, or of the whole weighted sum, depending on the traces.
  LocalMatrix<Value> of_kernel;
  Value of_value;  // The mean of Value, which only TraceKind::kBoth needs.
};

// x - y for the column's point q of a rule, where x is measured from the column's first corner.
template <class T, class Real>
struct ToColumnPoint {
  const LocalTriangle<T>& column;
  std::span<const RulePoint<Real>> rule;

  H2BEM_INLINE Vector3<T> operator()(const Vector3<T>& x, size_t q) const {
    return x - T(rule[q].b) * column.to_second - T(rule[q].c) * column.to_third;
  }
};

// The inner loop of AddFace for the combined equations without loss, where it takes most of a
// solve. Their kernel is (of_value + of_slope (1/r² - iκ/r)) exp(iκr)/r, and both factors are
// constant here.
template <class T, class Real, class Difference>
H2BEM_INLINE void SumCombinedWaves(const T& wavenumber, const Complex<T>& of_value,
                                   const Complex<T>& of_slope, const Vector3<T>& x,
                                   std::span<const RulePoint<Real>> rule,
                                   const Difference& difference, Complex<T>* inner,
                                   Complex<T>& inner_value) {
  const Complex<T> of_inverse = {wavenumber * of_slope.im, -(wavenumber * of_slope.re)};
  const T half_turns = T(std::numbers::inv_pi) * wavenumber;
  for (size_t q = 0; q < rule.size(); ++q) {
    const Vector3<T> z = difference(x, q);
    const T inverse = InverseSqrt(Dot(z, z));
    const Complex<T> value =
        (T(rule[q].weight) * inverse) * CisPi((half_turns * Dot(z, z)) * inverse);
    const Complex<T> term = (of_value + inverse * (of_inverse + inverse * of_slope)) * value;
    inner_value = inner_value + value;
    inner[0] = inner[0] + term;
    inner[1] = inner[1] + T(rule[q].b) * term;
    inner[2] = inner[2] + T(rule[q].c) * term;
  }
}

template <TraceKind kTraces, class Green, class T, class Real, class Difference>
H2BEM_INLINE void AddFace(const Green& green, const KernelSum<Real>& sum, const ShapePair<T>& pair,
                          const FaceRule<Real>& face, const Difference& difference,
                          PairMoments<typename Green::Result>& moments) {
  using Result = Green::Result;
  const TrianglePair<T>& triangles = pair.triangles;
  for (const RulePoint<Real>& p : face.row) {
    const Vector3<T> x = triangles.row.At(T(p.b), T(p.c)) - triangles.column.first;
    const T height = Dot(triangles.normal, x);
    Result inner[3] = {};
    Result inner_value{};
    bool is_summed = false;
    // A GPU has no registers to spare for a second form of the loop.
    if constexpr (kTraces == TraceKind::kBoth && std::is_same_v<Green, Helmholtz<T>> &&
                  std::is_class_v<T>) {
      is_summed = sum.adjoint.re == 0 && sum.adjoint.im == 0 && !green.is_damped;
      if (is_summed) {
        SumCombinedWaves(green.wavenumber.re, FactorOfValue<Result>(sum, pair),
                         height * Broadcast<Result, T>(sum.dipole), x, face.column, difference,
                         inner, inner_value);
      }
    }
    for (size_t q = 0; q < face.column.size() && !is_summed; ++q) {
      const Vector3<T> z = difference(x, q);
      const T weight(face.column[q].weight);
      const auto here = AtDistance(green, Dot(z, z));
      Result term = weight * RadialFactor<kTraces != TraceKind::kValue>(here, z);
      if constexpr (kTraces == TraceKind::kBoth) {
        const Result value = weight * here.Value(Dot(z, z));
        inner_value = inner_value + value;
        term = FactorOfValue<Result>(sum, pair) * value +
               (height * Broadcast<Result, T>(sum.dipole) -
                Dot(pair.row_normal, z) * Broadcast<Result, T>(sum.adjoint)) *
                   term;
      }
      inner[0] = inner[0] + term;
      inner[1] = inner[1] + T(face.column[q].b) * term;
      inner[2] = inner[2] + T(face.column[q].c) * term;
    }
    const T weight = kTraces == TraceKind::kDerivative ? T(p.weight) * height : T(p.weight);
    auto& at = moments.of_kernel.at;
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      at[0][b] = at[0][b] + weight * inner[b];
      at[1][b] = at[1][b] + (weight * T(p.b)) * inner[b];
      at[2][b] = at[2][b] + (weight * T(p.c)) * inner[b];
    }
    if constexpr (kTraces == TraceKind::kBoth)
      moments.of_value = moments.of_value + weight * inner_value;
  }
}

template <TraceKind kTraces, class Green, class T, class Real>
H2BEM_INLINE void AddFace(const Green& green, const KernelSum<Real>& sum, const ShapePair<T>& pair,
                          const FaceRule<Real>& face,
                          PairMoments<typename Green::Result>& moments) {
  AddFace<kTraces>(green, sum, pair, face,
                   ToColumnPoint<T, Real>{pair.triangles.column, face.column}, moments);
}

// Adds what a pass found on the faces to the moments of the whole pair: see radial_passes.h.
template <class T, class Real, class Value>
H2BEM_INLINE void AddPass(Adjacency adjacency, const RadialWeights<Real>& weights,
                          const PairMoments<Value>& on_faces, PairMoments<Value>& moments) {
  const int common = static_cast<int>(adjacency);
  const Real u[3] = {1, common > 1 ? Real(1) / Real(common) : 0, common > 2 ? Real(1.0 / 3) : 0};
  LocalMatrix<Value> faces = on_faces.of_kernel;
  // Identical triangles have three more faces, which mirror these.
  if (adjacency == Adjacency::kIdentical) {
    faces = {};
    faces.Add(T(0.5), on_faces.of_kernel);
    faces.Add(T(0.5), on_faces.of_kernel.Transposed());
  }
  const auto& face = faces.at;
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) {
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      // The mean of u u' over the product of their means.
      const Real spread = a == 0 || b == 0 ? 1 : Real((a == b ? 2 : 1) * common) / Real(common + 1);
      Value& moment = moments.of_kernel.at[a][b];
      moment = moment + T(weights.common * spread * u[a] * u[b]) * face[0][0] +
               T(weights.mixed * u[a]) * face[0][b] + T(weights.mixed * u[b]) * face[a][0] +
               T(weights.apart) * face[a][b];
    }
  }
  moments.of_value =
      moments.of_value + T(weights.common + 2 * weights.mixed + weights.apart) * on_faces.of_value;
}

// Turns the moments into the nine entries, without the mass matrix.
template <TraceKind kTraces, class T, class Real, class Value>
H2BEM_INLINE LocalMatrix<Value> EntriesFromMoments(const KernelSum<Real>& sum,
                                                   const ShapePair<T>& pair,
                                                   const PairMoments<Value>& moments) {
  LocalMatrix<Value> entries = moments.of_kernel;
  auto& at = entries.at;
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) at[a][0] = at[a][0] - at[a][1] - at[a][2];
  H2BEM_UNROLL
  for (int b = 0; b < 3; ++b) at[0][b] = at[0][b] - at[1][b] - at[2][b];
  const Value factor =
      pair.areas * (kTraces == TraceKind::kValue ? FactorOfValue<Value>(sum, pair)
                                                 : Broadcast<Value, T>(sum.dipole));
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) {
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      at[a][b] = kTraces == TraceKind::kBoth ? pair.areas * at[a][b] : factor * at[a][b];
    }
  }
  if constexpr (kTraces != TraceKind::kDerivative) {
    AddCurls(sum, pair, kTraces == TraceKind::kBoth ? moments.of_value : moments.of_kernel.at[0][0],
             entries);
  }
  return entries;
}

// The `on_faces` of SumPasses, where one thread has all of a rule.
template <TraceKind kTraces, class T, class Real>
struct OnAllFaces {
  const KernelSum<Real>& sum;
  const ShapePair<T>& pair;
  std::span<const FaceRule<Real>> rule;

  template <class Green>
  H2BEM_INLINE PairMoments<typename Green::Result> operator()(const Green& green) const {
    PairMoments<typename Green::Result> moments = {};
    for (const FaceRule<Real>& face : rule) AddFace<kTraces>(green, sum, pair, face, moments);
    return moments;
  }
};

// Calls task.Run<traces>(green), for SumPasses. For a pair that touches, `green` is a RadialSeries
// without coefficients.
template <class T, class Real, class Task>
H2BEM_HOST_INLINE void WithPasses(const Kernel& kernel, TraceKind traces, Adjacency adjacency,
                                  Task& task) {
  WithTraces<Task> with_traces{traces, task};
  if (adjacency == Adjacency::kDisjoint) {
    WithGreen<T>(kernel, with_traces);
  } else if (kernel.is_complex()) {
    WithLayer(kernel, RadialSeries<T, Real, true>{}, with_traces);
  } else {
    WithLayer(kernel, RadialSeries<T, Real, false>{}, with_traces);
  }
}

// The moments of a whole pair. on_faces(green) gives those on its faces.
template <class T, class Green, class Real, class OnFaces>
H2BEM_INLINE PairMoments<typename Green::Result> SumPasses(const Green& green,
                                                           const RadialPasses<Real>* passes,
                                                           Adjacency adjacency,
                                                           const OnFaces& on_faces) {
  if constexpr (requires { green.series; }) {
    PairMoments<typename Green::Result> moments = {};
    for (int pass = 0; pass < passes->count; ++pass) {
      AddPass<T>(adjacency, passes->weights[pass], on_faces(Green{&passes->series[pass]}), moments);
    }
    return moments;
  } else {
    return on_faces(green);
  }
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_PAIR_MOMENTS_H_
