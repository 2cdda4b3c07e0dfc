#include "engine/multipoles/multipole_loops.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/quadrature/rules/triangle_rules.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/multipoles/multipole_loops.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

constexpr int kDegrees = kMostMultipoleDegree + 1;
constexpr int64_t kLongestRun = PadToLanes(HarmonicCount(kMostMultipoleDegree));
constexpr int kRadialTerms = 9;

template <class Real>
struct Constants {
  Constants() {
    for (int m = 0; m < kDegrees; ++m) {
      sectorial[m] = static_cast<Real>(SectorialStepFrom(m));
      for (int n = m; n < kDegrees; ++n) {
        of_last[m][n] = static_cast<Real>(VerticalStepFrom(n, m).of_last);
        of_earlier[m][n] = static_cast<Real>(VerticalStepFrom(n, m).of_earlier);
      }
    }
    for (int n = 0; n < kDegrees + 2; ++n) {
      downward[n] = static_cast<Real>(1.0 / ((2 * n + 3) * (2 * n + 5)));
      for (int k = 1; k <= kRadialTerms; ++k)
        of_series[n][k - 1] = static_cast<Real>(1.0 / (2 * k * (2 * (n + k) + 1)));
    }
    for (int octant = 0; octant < 8; ++octant)
      std::ranges::copy(ReflectionSigns(octant, kMostMultipoleDegree), signs[octant]);
  }

  static const Constants& Get() {
    static const Constants kConstants;
    return kConstants;
  }

  Real sectorial[kDegrees] = {};
  Real of_last[kDegrees][kDegrees] = {};
  Real of_earlier[kDegrees][kDegrees] = {};
  // f_n = f_(n+1) - z² downward[n] f_(n+2), and f_n's terms have the ratios -z² of_series[n].
  Real downward[kDegrees + 2] = {};
  Real of_series[kDegrees + 2][kRadialTerms] = {};
  Real signs[8][kLongestRun] = {};
};

// A number with its derivative along the normal. The compiler drops a slope that is never read.
template <class P>
struct Sloped {
  P value, slope;
};

template <class P>
HWY_INLINE Sloped<P> operator*(const Sloped<P>& a, const Sloped<P>& b) {
  return {a.value * b.value, a.value * b.slope + a.slope * b.value};
}

// first · a + second · b
template <class P, class Real>
HWY_INLINE Sloped<P> Mixed(Real first, const Sloped<P>& a, Real second, const Sloped<P>& b) {
  return {P(first) * a.value + P(second) * b.value, P(first) * a.slope + P(second) * b.slope};
}

template <class Real, bool kOfValue, bool kOfSlope, bool kHasRadialFactors>
class HarmonicIntegrator {
 public:
  HarmonicIntegrator(int degree, double square, const GroupMoments& moments)
      : degree_(degree),
        square_(static_cast<Real>(square)),
        of_value_(reinterpret_cast<Real*>(moments[0])),
        of_slope_(reinterpret_cast<Real*>(moments[1])) {}

  HWY_FLATTEN HWY_NOINLINE void AddPiece(const Real* piece, int lane,
                                         std::span<const RulePoint<Real>> rule) {
    const auto load = [&](PieceQuantity quantity) HWY_ATTR {
      const Real* x = piece + int64_t{3} * quantity * kMaxLanes + lane;
      return Vector3<P>{P::Load(x), P::Load(x + kMaxLanes), P::Load(x + int64_t{2} * kMaxLanes)};
    };
    const Vector3<P> normal = load(kPieceNormal);
    for (size_t first = 0; first < rule.size(); first += kPoints) {
      Point points[kPoints];
      H2BEM_UNROLL
      for (size_t i = 0; i < kPoints; ++i) {
        const auto& [b, c, weight] = rule[std::min(first + i, rule.size() - 1)];
        const Vector3<P> x =
            load(kFirstCorner) + P(b) * load(kToSecondCorner) + P(c) * load(kToThirdCorner);
        const P charge = P(first + i < rule.size() ? weight : 0) *
                         Dot(load(kAreaTimesValues), Vector3<P>{P(1 - b - c), P(b), P(c)});
        points[i] = {{x.x, normal.x}, {x.y, normal.y},
                     {x.z, normal.z}, {Dot(x, x), P(2) * Dot(x, normal)},
                     {charge, P(0)},  {P(0), P(0)}};
        if constexpr (kHasRadialFactors) FindRadialFactors(points[i].square, radial_[i]);
      }
      for (int m = 0; m <= degree_; ++m) AddOrder(m, lane, points);
    }
  }

 private:
  using P = Pack<Real>;
  // Their recurrences overlap in time.
  static constexpr size_t kPoints = 2;

  struct Point {
    Sloped<P> x, y, z, square;
    Sloped<P> cosine, sine;  // The harmonics with n = m, times the point's charge.
  };

  void FindRadialFactors(const Sloped<P>& square, Sloped<P>* factors) const {
    const P z2 = P(square_) * square.value;
    const auto by_series = [&](int n) HWY_ATTR {
      P sum(1);
      for (int k = kRadialTerms; k-- > 0;) sum = P(1) - (z2 * P(constants_.of_series[n][k])) * sum;
      return sum;
    };
    P above = by_series(degree_ + 2);
    P next = by_series(degree_ + 1);
    const P slope = P(-square_) * square.slope;
    for (int n = degree_; n >= 0; --n) {
      factors[n] = {next - (z2 * P(constants_.downward[n])) * above,
                    (slope * P(constants_.of_series[n][0])) * next};
      above = next;
      next = factors[n].value;
    }
  }

  void Add(int64_t place, const Sloped<P>& first, const Sloped<P>& second) const {
    if constexpr (kOfValue)
      (P::Load(of_value_ + place) + first.value + second.value).Store(of_value_ + place);
    if constexpr (kOfSlope)
      (P::Load(of_slope_ + place) + first.slope + second.slope).Store(of_slope_ + place);
  }

  void AddOrder(int m, int lane, Point* points) const {
    Sloped<P> earlier[kPoints];
    Sloped<P> last[kPoints];
    H2BEM_UNROLL
    for (size_t i = 0; i < kPoints; ++i) {
      earlier[i] = {P(0), P(0)};
      last[i] = {P(1), P(0)};
    }
    for (int n = m; n <= degree_; ++n) {
      Sloped<P> factors[kPoints];
      H2BEM_UNROLL
      for (size_t i = 0; i < kPoints; ++i) {
        const Sloped<P> current = last[i];
        factors[i] = kHasRadialFactors ? radial_[i][n] * current : current;
        last[i] = Mixed(constants_.of_last[m][n], points[i].z * current,
                        -constants_.of_earlier[m][n], points[i].square * earlier[i]);
        earlier[i] = current;
      }
      const int64_t place = int64_t{CosineHarmonic(n, m)} * kMaxLanes + lane;
      Add(place, factors[0] * points[0].cosine, factors[1] * points[1].cosine);
      if (m > 0) Add(place + kMaxLanes, factors[0] * points[0].sine, factors[1] * points[1].sine);
    }
    const Real step = constants_.sectorial[m];
    H2BEM_UNROLL
    for (size_t i = 0; i < kPoints; ++i) {
      Point& point = points[i];
      const Sloped<P> cosine = Mixed(step, point.x * point.cosine, -step, point.y * point.sine);
      point.sine = Mixed(step, point.x * point.sine, step, point.y * point.cosine);
      point.cosine = cosine;
    }
  }

  Sloped<P> radial_[kPoints][kDegrees];
  const Constants<Real>& constants_ = Constants<Real>::Get();
  int degree_;
  Real square_;
  Real* of_value_;
  Real* of_slope_;
};

template <class Real, bool kOfValue, bool kOfSlope, bool kHasRadialFactors>
void IntegrateGroup(int degree, double square, const MultipoleSide& side,
                    const FunctionGroup& group, const GroupMoments& moments) {
  HarmonicIntegrator<Real, kOfValue, kOfSlope, kHasRadialFactors> integrator(degree, square,
                                                                             moments);
  const Real* pieces =
      reinterpret_cast<const Real*>(side.pieces.data()) + group.first_piece * kPieceReals;
  for (int lane = 0; lane < kMaxLanes && group.unknowns[lane] != FunctionGroup::kNoUnknown;
       lane += Pack<Real>::kLanes) {
    for (int64_t piece = 0; piece < group.pieces; ++piece)
      integrator.AddPiece(pieces + piece * kPieceReals, lane, TriangleRule<Real>(group.rule));
  }
}

template <class Real>
void IntegrateAs(int degree, double square, const MultipoleSide& side, const FunctionGroup& group,
                 const GroupMoments& moments) {
  auto integrate = IntegrateGroup<Real, true, true, true>;
  if (moments[1] == nullptr) {
    integrate = square == 0 ? IntegrateGroup<Real, true, false, false>
                            : IntegrateGroup<Real, true, false, true>;
  } else if (moments[0] == nullptr) {
    integrate = square == 0 ? IntegrateGroup<Real, false, true, false>
                            : IntegrateGroup<Real, false, true, true>;
  }
  integrate(degree, square, side, group, moments);
}

void IntegrateOnTarget(const SeriesShape& shape, double square, const MultipoleSide& side,
                       const FunctionGroup& group, const GroupMoments& moments) {
  for (std::byte* of_trace : moments) {
    if (of_trace != nullptr) std::memset(of_trace, 0, shape.moment_bytes());
  }
  (shape.precision == Precision::kSingle
       ? IntegrateAs<float>
       : IntegrateAs<double>)(shape.degree, square, side, group, moments);
}

template <class Real>
HWY_FLATTEN void SumAs(const SeriesShape& shape, std::span<const GroupMoments> moments,
                       std::span<const GroupValues> strengths, std::byte* series) {
  using P = Pack<Real>;
  const int64_t count = HarmonicCount(shape.degree);
  thread_local Scratch scratch;
  Real* sums = scratch.Get<Real>(count * P::kLanes);
  for (int part = 0; part < shape.parts; ++part) {
    std::fill_n(sums, count * P::kLanes, 0);
    for (size_t index = 0; index < 2 * moments.size(); ++index) {
      const auto* integrals = reinterpret_cast<const Real*>(moments[index / 2][index % 2]);
      if (integrals == nullptr) continue;
      Real lanes[kMaxLanes];
      for (int lane = 0; lane < kMaxLanes; ++lane) {
        const std::complex<double> strength = strengths[index / 2][index % 2][lane];
        lanes[lane] = static_cast<Real>(part == 0 ? strength.real() : strength.imag());
      }
      for (int64_t i = 0; i < count; ++i) {
        P sum = P::Load(sums + i * P::kLanes);
        H2BEM_UNROLL
        for (int lane = 0; lane < kMaxLanes; lane += P::kLanes)
          sum = sum + P::Load(lanes + lane) * P::Load(integrals + i * kMaxLanes + lane);
        sum.Store(sums + i * P::kLanes);
      }
    }
    Real* run = reinterpret_cast<Real*>(series) + part * shape.run();
    for (int64_t i = 0; i < shape.run(); ++i)
      run[i] = i < count ? P::Load(sums + i * P::kLanes).Sum() : 0;
  }
}

void SumOnTarget(const SeriesShape& shape, std::span<const GroupMoments> moments,
                 std::span<const GroupValues> strengths, std::byte* series) {
  (shape.precision == Precision::kSingle ? SumAs<float> : SumAs<double>)(shape, moments, strengths,
                                                                         series);
}

template <class Real>
HWY_FLATTEN GroupValues TestAs(const SeriesShape& shape, const GroupMoments& moments,
                               const std::byte* series) {
  using P = Pack<Real>;
  const int64_t count = HarmonicCount(shape.degree);
  GroupValues values = {};
  for (int trace = 0; trace < 2; ++trace) {
    const auto* integrals = reinterpret_cast<const Real*>(moments[trace]);
    if (integrals == nullptr) continue;
    Real lanes[2][kMaxLanes] = {};
    for (int part = 0; part < shape.parts; ++part) {
      const Real* run = reinterpret_cast<const Real*>(series) + part * shape.run();
      for (int lane = 0; lane < kMaxLanes; lane += P::kLanes) {
        const auto term = [&](int64_t i) HWY_ATTR {
          return P(run[i]) * P::Load(integrals + i * kMaxLanes + lane);
        };
        // The small terms come first.
        P sum(0);
        int64_t i = count;
        for (; i >= 4; i -= 4) sum = sum + (term(i - 1) + term(i - 2) + term(i - 3) + term(i - 4));
        while (i-- > 0) sum = sum + term(i);
        sum.Store(lanes[part] + lane);
      }
    }
    for (int lane = 0; lane < kMaxLanes; ++lane)
      values[trace][lane] = {lanes[0][lane], lanes[1][lane]};
  }
  return values;
}

GroupValues TestOnTarget(const SeriesShape& shape, const GroupMoments& moments,
                         const std::byte* series) {
  return (shape.precision == Precision::kSingle ? TestAs<float> : TestAs<double>)(shape, moments,
                                                                                  series);
}

// A table multiplies so many runs at once, and has their sums in registers.
constexpr int kRuns = 6;
constexpr int kMostPacks = Pack<float>::kLanes == 16 ? 4 : 2;

template <class Real>
struct TableProduct {
  const Real* entries;
  int64_t stride;
  int64_t inner;
  // The columns and the inputs of the imaginary parts begin so far behind those of the real ones.
  int parts;
  int64_t to_imaginary;
  const Real* inputs;  // The runs are 2 · kLongestRun apart.
  Real* outputs[kRuns];
  const Real* signs[kRuns];
};

template <class Real, int kPacks>
HWY_FLATTEN HWY_NOINLINE void AddRows(const TableProduct<Real>& product, int64_t first) {
  using P = Pack<Real>;
  P sums[kRuns][kPacks];
  H2BEM_UNROLL
  for (int i = 0; i < kRuns * kPacks; ++i) sums[i / kPacks][i % kPacks] = P(0);
  for (int part = product.parts; part-- > 0;) {
    const int64_t begin = part * product.to_imaginary;
    const Real* column = product.entries + first + (begin + product.inner) * product.stride;
    // The small terms come first.
    for (const Real* input = product.inputs + begin + product.inner;
         input != product.inputs + begin;) {
      --input;
      column -= product.stride;
      P entries[kPacks];
      H2BEM_UNROLL
      for (int k = 0; k < kPacks; ++k) entries[k] = P::Load(column + k * P::kLanes);
      H2BEM_UNROLL
      for (int run = 0; run < kRuns; ++run) {
        const P factor(input[2 * kLongestRun * run]);
        H2BEM_UNROLL
        for (int k = 0; k < kPacks; ++k) sums[run][k] = sums[run][k] + factor * entries[k];
      }
    }
  }
  H2BEM_UNROLL
  for (int i = 0; i < kRuns * kPacks; ++i) {
    const int64_t row = first + i % kPacks * P::kLanes;
    Real* output = product.outputs[i / kPacks] + row;
    (P::Load(output) + P::Load(product.signs[i / kPacks] + row) * sums[i / kPacks][i % kPacks])
        .Store(output);
  }
}

template <class Real>
HWY_FLATTEN void ApplyAs(const SeriesTable& table, int degree, std::span<const Transfer> transfers,
                         const LevelSeries& sources, const LevelSeries& targets) {
  using P = Pack<Real>;
  const Constants<Real>& constants = Constants<Real>::Get();
  thread_local Scratch scratch;
  Real* inputs = scratch.Get<Real>((2 * kRuns + 1) * kLongestRun);
  Real* spare = inputs + int64_t{2} * kRuns * kLongestRun;
  const int rows = std::min(table.rows, HarmonicCount(std::min(degree, targets.shape.degree)));
  const int columns =
      std::min(table.columns, HarmonicCount(std::min(degree, sources.shape.degree)));
  std::fill_n(spare, PadToLanes(rows), 0);
  const int parts = sources.shape.parts;
  TableProduct<Real> product = {reinterpret_cast<const Real*>(table.entries.data()),
                                PadToLanes(table.rows),
                                columns,
                                table.is_complex ? 2 : 1,
                                table.columns,
                                inputs,
                                {},
                                {}};
  const int64_t runs = std::ssize(transfers) * parts;
  for (int64_t first = 0; first < runs; first += kRuns) {
    for (int run = 0; run < kRuns; ++run) {
      const int64_t index = std::min(first + run, runs - 1);
      const Transfer transfer = transfers[parts == 1 ? index : index / 2];
      const int64_t part = parts == 1 ? 0 : index % 2;
      const auto gather = [&](int64_t of_part, Real factor, Real* to) HWY_ATTR {
        const Real* from = reinterpret_cast<const Real*>(sources.of_box(transfer.source)) +
                           of_part * sources.shape.run();
        const Real* signs = constants.signs[transfer.source_octant];
        for (int i = 0; i < columns; i += P::kLanes)
          (P(factor) * P::Load(signs + i) * P::Load(from + i)).Store(to + i);
      };
      Real* input = inputs + 2 * kLongestRun * run;
      gather(part, 1, input);
      if (table.is_complex) gather(1 - part, part == 0 ? -1 : 1, input + table.columns);
      product.outputs[run] = first + run < runs
                                 ? reinterpret_cast<Real*>(targets.of_box(transfer.target)) +
                                       part * targets.shape.run()
                                 : spare;
      product.signs[run] = constants.signs[transfer.target_octant];
    }
    int64_t row = 0;
    for (; rows - row > (kMostPacks - 1) * P::kLanes; row += kMostPacks * P::kLanes)
      AddRows<Real, kMostPacks>(product, row);
    for (; rows - row > P::kLanes; row += 2 * P::kLanes) AddRows<Real, 2>(product, row);
    if (row < rows) AddRows<Real, 1>(product, row);
  }
}

void ApplyOnTarget(const SeriesTable& table, int degree, std::span<const Transfer> transfers,
                   const LevelSeries& sources, const LevelSeries& targets) {
  (sources.shape.precision == Precision::kSingle
       ? ApplyAs<float>
       : ApplyAs<double>)(table, degree, transfers, sources, targets);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(IntegrateOnTarget);
HWY_EXPORT(SumOnTarget);
HWY_EXPORT(TestOnTarget);
HWY_EXPORT(ApplyOnTarget);

void IntegrateHarmonics(const SeriesShape& shape, double square, const MultipoleSide& side,
                        const FunctionGroup& group, const GroupMoments& moments) {
  HWY_DYNAMIC_DISPATCH(IntegrateOnTarget)(shape, square, side, group, moments);
}

void SumMoments(const SeriesShape& shape, std::span<const GroupMoments> moments,
                std::span<const GroupValues> strengths, std::byte* series) {
  HWY_DYNAMIC_DISPATCH(SumOnTarget)(shape, moments, strengths, series);
}

GroupValues TestSeries(const SeriesShape& shape, const GroupMoments& moments,
                       const std::byte* series) {
  return HWY_DYNAMIC_DISPATCH(TestOnTarget)(shape, moments, series);
}

void ApplyTable(const SeriesTable& table, int degree, std::span<const Transfer> transfers,
                const LevelSeries& sources, const LevelSeries& targets) {
  HWY_DYNAMIC_DISPATCH(ApplyOnTarget)(table, degree, transfers, sources, targets);
}

}  // namespace h2bem
#endif
