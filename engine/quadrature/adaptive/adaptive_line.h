// Adaptive quadrature on [0, 1], for integrands that are evaluated a batch of points at a time.

#ifndef ENGINE_QUADRATURE_ADAPTIVE_ADAPTIVE_LINE_H_
#define ENGINE_QUADRATURE_ADAPTIVE_ADAPTIVE_LINE_H_

#include <array>
#include <span>

#include "engine/base/number.h"
#include "engine/quadrature/local_matrix.h"

namespace h2bem {

inline constexpr int kBatch = 16;
using Batch = std::array<double, kBatch>;

struct ComplexBatch {
  Batch re, im;

  H2BEM_INLINE Complex<double> Get(int i) const { return {re[i], im[i]}; }
  H2BEM_INLINE void Set(int i, const Complex<double>& value) {
    re[i] = value.re;
    im[i] = value.im;
  }
};

// Along a line, the outer triangle's shape functions are a fixed mix of three: 1, 1 - t and t. An
// integrand has one part that goes with the first, and one that goes with the other two. Each part
// has one value for each shape function of the inner triangle. A constant one needs no parts.
template <int kShapes>
inline constexpr int kSampleSize = kShapes == 1 ? 1 : 2 * kShapes;
template <class T, int kShapes>
using Sample = std::array<Complex<T>, kSampleSize<kShapes>>;
template <int kShapes>
using SampleBatch = std::array<ComplexBatch, kSampleSize<kShapes>>;

template <int kShapes>
using Means = LocalMatrix<Complex<double>, kShapes>;

template <int kShapes>
struct Estimate {
  Means<kShapes> value = {};
  bool converged = true;
};

template <int kShapes>
struct Interval {
  double start;
  double length;
  double magnitude;  // ∫|f|, over all of a sample's values.
  double error;
  Means<kShapes> value;
};

// An interval that is still to be integrated, and where its result goes. `into` is null if there is
// nothing to do.
template <int kShapes>
struct Stretch {
  double start = 0;
  double length = 0;
  Interval<kShapes>* into = nullptr;
};

// Gauss's rule. Its error is estimated by the last two Legendre coefficients that it resolves.
struct BatchRule {
  Batch positions;
  Batch weights;
  std::array<Batch, 2> tails;  // The weights that give those two coefficients.

  template <int kShapes>
  H2BEM_INLINE double Position(const Stretch<kShapes>& stretch, int i) const {
    return stretch.start + stretch.length * positions[i];
  }

  // Integrates over a stretch. The error estimate is that of the sum of a sample's values, plus
  // `detail` times those of the single values.
  template <int kShapes>
  H2BEM_INLINE Interval<kShapes> Measure(const Stretch<kShapes>& stretch,
                                         const SampleBatch<kShapes>& samples, double detail) const {
    Interval<kShapes> interval = {stretch.start, stretch.length, 0, 0, {}};
    auto& means = interval.value.at;
    std::array<Complex<double>, 2> of_sum = {};
    H2BEM_UNROLL
    for (int part = 0; part < kSampleSize<kShapes>; ++part) {
      Complex<double> whole = {0, 0};
      Complex<double> toward_end = {0, 0};
      std::array<Complex<double>, 2> of_part = {};
      H2BEM_KEEP_LOOP
      for (int i = 0; i < kBatch; ++i) {
        const Complex<double> value = samples[part].Get(i);
        const double weight = stretch.length * weights[i];
        whole = whole + weight * value;
        toward_end = toward_end + (weight * Position(stretch, i)) * value;
        interval.magnitude += weight * (Abs(value.re) + Abs(value.im));
        of_part = {of_part[0] + tails[0][i] * value, of_part[1] + tails[1][i] * value};
      }
      if (part < kShapes) {
        means[0][part % kShapes] = whole;
      } else {
        means[1 % kShapes][part % kShapes] = whole - toward_end;
        means[2 % kShapes][part % kShapes] = toward_end;
      }
      of_sum = {of_sum[0] + of_part[0], of_sum[1] + of_part[1]};
      if (kShapes > 1) interval.error += detail * stretch.length * Size(of_part);
    }
    interval.error += stretch.length * Size(of_sum);
    return interval;
  }

  H2BEM_INLINE static double Size(const std::array<Complex<double>, 2>& tail) {
    const auto& [lower, upper] = tail;
    return Sqrt(lower.re * lower.re + lower.im * lower.im + upper.re * upper.re +
                upper.im * upper.im);
  }
};

const BatchRule& TheBatchRule();

// Points in (0, 1) at which the integrand may all but jump, in any order. 1 stands for none.
struct Breaks {
  std::array<double, 6> points = {1, 1, 1, 1, 1, 1};

  H2BEM_INLINE void Set(int index, double point) {
    // At the very ends, where triangles touch, a break would put points on the singularity.
    if (point > 1e-10 && point < 1 - 1e-10) points[index] = point;
  }

  H2BEM_INLINE double After(double start) const {
    double next = 1;
    H2BEM_UNROLL
    for (const double point : points) next = point > start ? Min(next, point) : next;
    return next;
  }
};

// Starts from the intervals between the breaks. Bisects the worst interval until the error is
// estimated below relative · ∫|f| or `absolute`, or `room` is full. `room` must hold at least seven
// intervals. measure(first, second) fills in two stretches, of which the second may be left out.
template <int kShapes, class Measure>
H2BEM_INLINE Estimate<kShapes> IntegrateLine(const Measure& measure, const Breaks& breaks,
                                             double relative, double absolute,
                                             std::span<Interval<kShapes>> room) {
  size_t size = 0;
  double covered = 0;
  const auto next_between_breaks = [&] {
    if (covered == 1) return Stretch<kShapes>();
    const double start = covered;
    covered = breaks.After(start);
    return Stretch<kShapes>{start, covered - start, &room[size++]};
  };
  for (;;) {
    Stretch<kShapes> first = next_between_breaks();
    Stretch<kShapes> second = next_between_breaks();
    if (first.into == nullptr) {
      double magnitude = 0;
      double error = 0;
      Interval<kShapes>* worst = room.data();
      for (Interval<kShapes>& interval : room.first(size)) {
        magnitude += interval.magnitude;
        error += interval.error;
        if (interval.error > worst->error) worst = &interval;
      }
      const bool converged = error <= Max(relative * magnitude, absolute);
      if (converged || size == room.size()) {
        Estimate<kShapes> sum = {{}, converged};
        H2BEM_KEEP_LOOP
        for (const Interval<kShapes>& interval : room.first(size))
          sum.value.Add(1.0, interval.value);
        return sum;
      }
      const double half = worst->length / 2;
      first = {worst->start, half, worst};
      second = {worst->start + half, half, &room[size++]};
    }
    measure(first, second);
  }
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_ADAPTIVE_ADAPTIVE_LINE_H_
