#include "engine/plane_waves/wave_loops.h"

#include <algorithm>
#include <vector>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/plane_waves/spherical_bessel.h"
#include "engine/plane_waves/wave_formulas.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/plane_waves/wave_loops.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/plane_waves/pattern-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
struct RoundedPoint {
  Vector3<Real> position, normal;
  TracePair<Real> strengths;
};

template <class Real>
Complex<Real> Rounded(std::complex<double> value) {
  return {static_cast<Real>(value.real()), static_cast<Real>(value.imag())};
}

template <class Real>
HWY_INLINE Complex<Pack<Real>> InLanes(const Complex<Real>& value) {
  return {Pack<Real>(value.re), Pack<Real>(value.im)};
}

template <class Real>
HWY_INLINE Vector3<Pack<Real>> LoadDirections(const WaveLevel& level, int64_t direction) {
  const Real* x = As<Real>(level.vectors.data()) + direction / kMaxLanes * 3 * kMaxLanes +
                  direction % kMaxLanes;
  using P = Pack<Real>;
  return {P::Load(x), P::Load(x + kMaxLanes), P::Load(x + int64_t{2} * kMaxLanes)};
}

// The scalar products of a vector with k in the four upper octants.
template <class P>
struct Projections {
  HWY_INLINE Projections(const Vector3<P>& k, const Vector3<P>& vector) {
    const P front = k.z * vector.z + k.y * vector.y;
    const P back = k.z * vector.z - k.y * vector.y;
    of[0] = front + k.x * vector.x;
    of[1] = front - k.x * vector.x;
    of[2] = back + k.x * vector.x;
    of[3] = back - k.x * vector.x;
  }

  P of[4];
};

template <class Real, TraceKind kTraces, bool kIsLossy>
HWY_FLATTEN HWY_NOINLINE void RadiateLoop(const WaveLevel& level,
                                          std::span<const RoundedPoint<Real>> sources,
                                          Real* outgoing) {
  using P = Pack<Real>;
  const Complex<P> wavenumber = InLanes(Rounded<Real>(level.wavenumber));
  for (int64_t direction = 0; direction < level.lanes(); direction += P::kLanes) {
    const Vector3<P> k = LoadDirections<Real>(level, direction);
    Standing<Complex<P>> sums[4];
    H2BEM_UNROLL
    for (auto& sum : sums) sum = {{P(0), P(0)}, {P(0), P(0)}};
    for (const RoundedPoint<Real>& source : sources) {
      const Projections<P> leads(k, Cast<P>(source.position));
      const Projections<P> slants(k, Cast<P>(source.normal));
      H2BEM_UNROLL
      for (int octant = 0; octant < 4; ++octant) {
        AddSource<kTraces>(StandingWaves<kIsLossy>(wavenumber, leads.of[octant]), slants.of[octant],
                           {InLanes(source.strengths.value), InLanes(source.strengths.derivative)},
                           sums[octant]);
      }
    }
    H2BEM_UNROLL
    for (int octant = 0; octant < 4; ++octant) {
      const auto& [cosine, sine] = sums[octant];
      StoreLanes(cosine - TimesI(sine), outgoing + PlaceInPattern(direction, octant));
      StoreLanes(cosine + TimesI(sine), outgoing + PlaceInPattern(direction, octant ^ 7));
    }
  }
}

// `standing` has the cosines' amplitudes in the upper octants, and the sines' in the lower ones.
template <class Real, TraceKind kTraces, bool kIsLossy>
HWY_FLATTEN HWY_NOINLINE void ReceiveLoop(const WaveLevel& level, const Real* standing,
                                          std::span<WavePoint> targets) {
  using P = Pack<Real>;
  const Complex<P> wavenumber = InLanes(Rounded<Real>(level.wavenumber));
  const int64_t lanes = level.lanes();
  for (WavePoint& target : targets) {
    const Vector3<P> position = Cast<P>(target.position);
    const Vector3<P> normal = Cast<P>(target.normal);
    TracePair<P> sums[2];
    H2BEM_UNROLL
    for (auto& sum : sums) sum = {{P(0), P(0)}, {P(0), P(0)}};
    for (uint64_t direction = 0; direction < static_cast<uint64_t>(lanes); direction += P::kLanes) {
      const Vector3<P> k = LoadDirections<Real>(level, direction);
      const Projections<P> leads(k, position);
      const Projections<P> slants(k, normal);
      const Real* cosines = standing + PlaceInPattern(direction, 0);
      H2BEM_UNROLL
      for (int octant = 0; octant < 4; ++octant) {
        AddTraces<kTraces>(StandingWaves<kIsLossy>(wavenumber, leads.of[octant]), slants.of[octant],
                           {LoadLanes(cosines + octant * kOctantReals),
                            LoadLanes(cosines + (octant ^ 7) * kOctantReals)},
                           sums[octant % 2]);
      }
    }
    const auto total = [](const Complex<P>& lanes_of_sum) {
      return std::complex<double>(lanes_of_sum.re.Sum(), lanes_of_sum.im.Sum());
    };
    if constexpr (kTraces != TraceKind::kDerivative)
      target.value = total(sums[0].value + sums[1].value);
    if constexpr (kTraces != TraceKind::kValue)
      target.derivative = level.wavenumber * total(sums[0].derivative + sums[1].derivative);
  }
}

template <class Real>
struct RadiateTask {
  template <TraceKind kTraces, bool kIsLossy>
  void Run() const {
    thread_local Scratch scratch;
    auto* rounded = scratch.Get<RoundedPoint<Real>>(std::ssize(sources));
    for (size_t i = 0; i < sources.size(); ++i) {
      const auto& [position, normal, charge, dipole] = sources[i];
      rounded[i] = {Cast<Real>(position),
                    Cast<Real>(normal),
                    {Rounded<Real>(charge), Rounded<Real>(level.wavenumber * dipole)}};
    }
    RadiateLoop<Real, kTraces, kIsLossy>(level, {rounded, sources.size()}, As<Real>(outgoing));
  }

  const WaveLevel& level;
  std::span<const WavePoint> sources;
  std::byte* outgoing;
};

template <class Real>
struct ReceiveTask {
  template <TraceKind kTraces, bool kIsLossy>
  void Run() const {
    ReceiveLoop<Real, kTraces, kIsLossy>(level, StandingAmplitudes(), targets);
  }

  HWY_FLATTEN HWY_NOINLINE const Real* StandingAmplitudes() const {
    thread_local Scratch scratch;
    Real* standing = scratch.Get<Real>(level.pattern_reals());
    for (int64_t direction = 0; direction < level.lanes(); direction += Pack<Real>::kLanes) {
      for (int octant = 0; octant < 4; ++octant) {
        const int64_t up = PlaceInPattern(direction, octant);
        const int64_t down = PlaceInPattern(direction, octant ^ 7);
        const auto forward = LoadLanes(As<Real>(incoming) + up);
        const auto backward = LoadLanes(As<Real>(incoming) + down);
        StoreLanes(forward + backward, standing + up);
        StoreLanes(TimesI(forward - backward), standing + down);
      }
    }
    return standing;
  }

  const WaveLevel& level;
  const std::byte* incoming;
  std::span<WavePoint> targets;
};

// A lossy medium always takes both traces, which spares the compiler two more loops.
template <class Task>
void RunFor(const WaveLevel& level, TraceKind traces, const Task& task) {
  if (level.wavenumber.imag() != 0) {
    task.template Run<TraceKind::kBoth, true>();
  } else if (traces == TraceKind::kValue) {
    task.template Run<TraceKind::kValue, false>();
  } else if (traces == TraceKind::kDerivative) {
    task.template Run<TraceKind::kDerivative, false>();
  } else {
    task.template Run<TraceKind::kBoth, false>();
  }
}

void RadiateOnTarget(const WaveLevel& level, std::span<const WavePoint> sources, TraceKind traces,
                     std::byte* outgoing) {
  if (level.precision == Precision::kSingle) {
    RunFor(level, traces, RadiateTask<float>{level, sources, outgoing});
  } else {
    RunFor(level, traces, RadiateTask<double>{level, sources, outgoing});
  }
}

void ReceiveOnTarget(const WaveLevel& level, const std::byte* incoming, TraceKind traces,
                     std::span<WavePoint> targets) {
  if (level.precision == Precision::kSingle) {
    RunFor(level, traces, ReceiveTask<float>{level, incoming, targets});
  } else {
    RunFor(level, traces, ReceiveTask<double>{level, incoming, targets});
  }
}

// Four octants at a time keep their sums in registers on every instruction set.
template <class Real>
HWY_FLATTEN void TranslateLoop(std::span<const Translation> translations, int64_t pattern_reals,
                               const Real* tables, const Real* outgoing, Real* incoming) {
  using P = Pack<Real>;
  for (int first = 0; first < 8; first += 4) {
    for (int lane = 0; lane < kMaxLanes; lane += P::kLanes) {
      Complex<P> sums[4];
      H2BEM_UNROLL
      for (int i = 0; i < 4; ++i) sums[i] = LoadLanes(incoming + (first + i) * kOctantReals + lane);
      for (const Translation translation : translations) {
        const Real* table = tables + translation.table * pattern_reals + lane;
        const Real* source = outgoing + translation.source * pattern_reals + lane;
        const int64_t of_table = (first ^ translation.table_octant) * kOctantReals;
        const int64_t of_source = (first ^ translation.source_octant) * kOctantReals;
        H2BEM_UNROLL
        for (int i = 0; i < 4; ++i) {
          sums[i] = PlusProduct(sums[i], LoadLanes(table + (of_table ^ i * kOctantReals)),
                                LoadLanes(source + (of_source ^ i * kOctantReals)));
        }
      }
      H2BEM_UNROLL
      for (int i = 0; i < 4; ++i) StoreLanes(sums[i], incoming + (first + i) * kOctantReals + lane);
    }
  }
}

void TranslateOnTarget(const WaveLevel& level, std::span<const Translation> translations,
                       const std::byte* tables, const std::byte* outgoing, int64_t begin,
                       int64_t end, std::byte* incoming) {
  for (int64_t at = begin * kBlockReals; at < end * kBlockReals; at += kBlockReals) {
    if (level.precision == Precision::kSingle) {
      TranslateLoop(translations, level.pattern_reals(), As<float>(tables) + at,
                    As<float>(outgoing) + at, As<float>(incoming) + at);
    } else {
      TranslateLoop(translations, level.pattern_reals(), As<double>(tables) + at,
                    As<double>(outgoing) + at, As<double>(incoming) + at);
    }
  }
}

HWY_FLATTEN void TabulateOnTarget(const Directions& directions, const Vec3& axis,
                                  std::span<const Complex<double>> coefficients,
                                  const double* steps, double* table) {
  using P = Pack<double>;
  for (int64_t direction = 0; direction < std::ssize(directions.weights); direction += P::kLanes) {
    const double* x =
        &directions.vectors[direction / kMaxLanes * 3 * kMaxLanes + direction % kMaxLanes];
    const Projections<P> cosines(
        {P::Load(x), P::Load(x + kMaxLanes), P::Load(x + int64_t{2} * kMaxLanes)}, Cast<P>(axis));
    Complex<P> even[4];
    Complex<P> odd[4];
    SumLegendre<4>(coefficients.data(), steps, static_cast<int>(coefficients.size()), cosines.of,
                   even, odd);
    const P weight = P::Load(&directions.weights[direction]);
    H2BEM_UNROLL
    for (int i = 0; i < 4; ++i) {
      StoreLanes(weight * (even[i] + odd[i]), table + PlaceInPattern(direction, i));
      StoreLanes(weight * (even[i] - odd[i]), table + PlaceInPattern(direction, i ^ 7));
    }
  }
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(RadiateOnTarget);
HWY_EXPORT(ReceiveOnTarget);
HWY_EXPORT(TranslateOnTarget);
HWY_EXPORT(TabulateOnTarget);

void Radiate(const WaveLevel& level, std::span<const WavePoint> sources, TraceKind traces,
             std::byte* outgoing) {
  HWY_DYNAMIC_DISPATCH(RadiateOnTarget)(level, sources, traces, outgoing);
}

void Receive(const WaveLevel& level, const std::byte* incoming, TraceKind traces,
             std::span<WavePoint> targets) {
  HWY_DYNAMIC_DISPATCH(ReceiveOnTarget)(level, incoming, traces, targets);
}

void Translate(const WaveLevel& level, std::span<const Translation> translations,
               const std::byte* tables, const std::byte* outgoing, int64_t begin, int64_t end,
               std::byte* incoming) {
  HWY_DYNAMIC_DISPATCH(TranslateOnTarget)
  (level, translations, tables, outgoing, begin, end, incoming);
}

void Tabulate(const WaveLevel& level, const Vec3& offset, double sign, std::byte* table) {
  constexpr std::complex<double> kI(0, 1);
  const double distance = Norm(offset);
  std::vector<Complex<double>> coefficients;
  std::complex<double> factor = sign * kI * level.wavenumber;
  for (const auto hankel : SphericalHankel(level.degree + 1, level.wavenumber * distance)) {
    const std::complex<double> term = (2.0 * coefficients.size() + 1) * factor * hankel;
    coefficients.push_back({term.real(), term.imag()});
    factor *= kI;
  }
  if (coefficients.size() % 2 != 0) coefficients.push_back({0, 0});
  std::vector<double> steps;
  for (size_t l = 0; l <= coefficients.size(); ++l) steps.push_back(l / (l + 1.0));
  thread_local Scratch scratch;
  auto* exact = scratch.Get<double>(level.pattern_reals());
  HWY_DYNAMIC_DISPATCH(TabulateOnTarget)
  (level.directions, (1 / distance) * offset, coefficients, steps.data(), exact);
  WithReal(level.precision, [&]<class Real>(Real) {
    std::copy_n(exact, level.pattern_reals(), reinterpret_cast<Real*>(table));
  });
}

}  // namespace h2bem
#endif
