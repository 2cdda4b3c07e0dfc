#include <algorithm>
#include <span>
#include <type_traits>
#include <vector>

#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"
#include "engine/quadrature/regular/shape_expansion.h"
#include "engine/quadrature/singular/pair_moments.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/shape_tiles.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// Does the work of ToColumnPoint, with points that are placed once for all the rows of a tile.
template <class Real>
struct ToPlacedPoint {
  using P = Pack<Real>;

  const Real* points;

  Vector3<P> operator()(const Vector3<P>& x, size_t q) const {
    const Real* point = points + 3 * P::kLanes * q;
    return x -
           Vector3<P>{P::Load(point), P::Load(point + P::kLanes), P::Load(point + 2 * P::kLanes)};
  }
};

// Helmholtz's kernel at all pairs of a rule's points. In one loop, the root, the sine and the sums
// make a chain too long for a processor to overlap with the next, so each has a loop of its own.
template <bool kOfSlope, int kPoints, class Real, class P = Pack<Real>>
void Tabulate(const Helmholtz<P>& green, const TrianglePair<P>& pair, const RulePoint<Real>* rule,
              const ToPlacedPoint<Real>& difference, Complex<P>* table) {
  P distances[kPoints * kPoints];
  for (int p = 0; p < kPoints; ++p) {
    const Vector3<P> x = pair.row.At(P(rule[p].b), P(rule[p].c)) - pair.column.first;
    H2BEM_UNROLL
    for (int q = 0; q < kPoints; ++q) {
      const Vector3<P> z = difference(x, q);
      distances[p * kPoints + q] = Dot(z, z) * InverseSqrt(Dot(z, z));
      table[p * kPoints + q].re = RadialFactor<kOfSlope>(Laplace<P>(), z);
    }
  }
  for (int i = 0; i < kPoints * kPoints; ++i) {
    const Complex<P> value = table[i].re * green.template OverLaplace<kOfSlope>(distances[i]);
    table[i].re = value.re;
    table[i].im = value.im;
  }
}

// Stands for the kernel in AddFace, which asks in the table's order.
template <class P>
struct TabulatedKernel {
  using Result = Complex<P>;

  const Result** next;

  Result Value(const P& /*r2*/) const {
    const Result& value = *(*next)++;
    return {value.re, value.im};
  }
  Result Slope(const P& r2) const { return Value(r2); }
};

template <class Real>
class ShapeTileIntegrator {
 public:
  ShapeTileIntegrator(const Integrand& integrand, const Package& package, std::byte* results,
                      Scratch& scratch, const Progress& progress)
      : integrand_(integrand),
        package_(package),
        results_(reinterpret_cast<Real*>(results)),
        points_(scratch.Get<Real>(3 * P::kLanes * kRuleSizes.back().points)),
        progress_(progress),
        sum_(integrand.Sum<Real>()),
        expands_(std::ranges::any_of(package.tiles, &Tile::is_expanded)) {}

  template <TraceKind kTraces, class Green>
  void Run(const Green& green) {
    const Tile* previous = nullptr;
    for (const Tile& tile : package_.tiles) {
      if (previous == nullptr || previous->first_row != tile.first_row) GatherRows(tile);
      previous = &tile;
      for (int first = 0; first < tile.columns && !progress_.cancelled(); first += P::kLanes) {
        GatherColumns(tile, first);
        if (!tile.is_expanded) {
          PlacePoints(tile.level);
          Integrate<kTraces>(green, tile, first);
        } else if constexpr (Green::kIsComplex && kTraces != TraceKind::kBoth) {
          Expand<kTraces>(green, tile, first);
        }
      }
    }
  }

 private:
  using P = Pack<Real>;

  using Row = ShapeTriangle<Real>;

  void GatherRows(const Tile& tile) {
    origin_ = integrand_.shapes[package_.triangles[tile.first_row]].centroid;
    rows_.clear();
    expanded_rows_.clear();
    for (const int32_t triangle :
         std::span(package_.triangles).subspan(tile.first_row, tile.rows)) {
      rows_.push_back(Row::Of(integrand_.shapes[triangle], origin_));
      if (expands_) expanded_rows_.push_back(ExpandedTriangle<Real>::Of(rows_.back()));
    }
  }

  HWY_FLATTEN void GatherColumns(const Tile& tile, int first) {
    for (int lane = 0; lane < P::kLanes; ++lane) {
      const int64_t index = tile.first_column + std::min(first + lane, tile.columns - 1);
      const TriangleShape& shape = integrand_.shapes[package_.triangles[index]];
      const LocalTriangle<double> local = Localize(shape, origin_);
      columns_.Set(lane, local);
      normals_.Set(lane, shape.normal);
      areas_[lane] = Real(Area(local));
    }
  }

  HWY_FLATTEN void PlacePoints(int level) {
    const LocalTriangle<P> columns = columns_.Load();
    Real* out = points_;
    for (const RulePoint<Real>& point : TriangleRule<Real>(level)) {
      const Vector3<P> step = P(point.b) * columns.to_second + P(point.c) * columns.to_third;
      for (int axis = 0; axis < 3; ++axis, out += P::kLanes) step[axis].Store(out);
    }
  }

  template <TraceKind kTraces, class Green>
  void Integrate(const Green& green, const Tile& tile, int first) const {
    if constexpr (Green::kIsComplex && kTraces != TraceKind::kBoth) {
      if (tile.level == 2) return IntegrateRows<kTraces, kRuleSizes[2].points>(green, tile, first);
      if (tile.level == 3) return IntegrateRows<kTraces, kRuleSizes[3].points>(green, tile, first);
    }
    IntegrateRows<kTraces, 0>(green, tile, first);
  }

  // Unless kPoints is 0, the rule has that many points, and the kernel is tabulated.
  template <TraceKind kTraces, int kPoints, class Green>
  HWY_FLATTEN HWY_NOINLINE void IntegrateRows(const Green green, const Tile tile, int first) const {
    const std::span<const RulePoint<Real>> points = TriangleRule<Real>(tile.level);
    const auto rule = kPoints > 0 ? points.first(kPoints) : points;
    const ToPlacedPoint<Real> difference = {points_};
    const KernelSum<Real> sum = sum_;
    for (int i = std::max(0, first - tile.last_diagonal); i < tile.rows && !progress_.cancelled();
         ++i) {
      const Row& row = rows_[i];
      const ShapePair<P> pair = {{Cast<P>(row.triangle), columns_.Load(), normals_.Load()},
                                 Cast<P>(row.normal),
                                 P(row.area) * P::Load(areas_),
                                 P(1)};
      PairMoments<typename Green::Result> moments = {};
      if constexpr (kPoints > 0) {
        Complex<P> table[kPoints * kPoints];
        Tabulate<kTraces == TraceKind::kDerivative, kPoints>(green, pair.triangles, rule.data(),
                                                             difference, table);
        const Complex<P>* next = table;
        AddFace<kTraces>(TabulatedKernel<P>{&next}, sum, pair, FaceRule<Real>{rule, rule},
                         difference, moments);
      } else {
        AddFace<kTraces>(green, sum, pair, FaceRule<Real>{rule, rule}, difference, moments);
      }
      Store(EntriesFromMoments<kTraces>(sum, pair, moments), tile, i, first);
    }
  }

  template <TraceKind kTraces, class Green>
  HWY_FLATTEN HWY_NOINLINE void Expand(const Green green, const Tile tile, int first) const {
    const KernelSum<Real> sum = sum_;
    const auto columns =
        ExpandedTriangle<P>::Of({columns_.Load(), normals_.Load(), P::Load(areas_)});
    for (int i = std::max(0, first - tile.last_diagonal); i < tile.rows; ++i) {
      Store(ExpandedEntries<kTraces>(green, sum, expanded_rows_[i], columns), tile, i, first);
    }
  }

  template <class Value>
  void Store(const LocalMatrix<Value>& entries, const Tile& tile, int row, int column) const {
    Real* out = results_ + tile.target.offset + row * tile.row_stride + column;
    StoreLanes(entries, out, tile.target.part_stride);
    // Each real has a cache line of its own, and a processor foresees no such strides.
    if (row + 1 == tile.rows) return;
    H2BEM_UNROLL
    for (int entry = 0; entry < 9; ++entry) {
      constexpr int kParts = std::is_same_v<Value, P> ? 1 : 2;
      const Real* next = out + tile.row_stride + int64_t{entry} * kParts * tile.target.part_stride;
      __builtin_prefetch(next);
      if constexpr (kParts == 2) __builtin_prefetch(next + tile.target.part_stride);
    }
  }

  TriangleLanes<Real> columns_;
  VectorLanes<Real> normals_;
  Real areas_[P::kLanes] = {};
  const Integrand& integrand_;
  const Package& package_;
  Real* results_;
  Real* points_;
  const Progress& progress_;
  KernelSum<Real> sum_;
  bool expands_;
  Vec3 origin_ = {};
  std::vector<Row> rows_;
  std::vector<ExpandedTriangle<Real>> expanded_rows_;
};

template <class Real>
void IntegrateAs(const Integrand& integrand, const Package& package, std::byte* results,
                 Scratch& scratch, const Progress& progress) {
  ShapeTileIntegrator<Real> integrator(integrand, package, results, scratch, progress);
  WithTraces<ShapeTileIntegrator<Real>> task{integrand.traces(), integrator};
  WithGreen<Pack<Real>>(integrand.kernel, task);
}

void IntegrateShapeTilesOnTarget(const Integrand& integrand, const Package& package,
                                 std::byte* results, Scratch& scratch, const Progress& progress) {
  (integrand.precision == Precision::kSingle
       ? IntegrateAs<float>
       : IntegrateAs<double>)(integrand, package, results, scratch, progress);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(IntegrateShapeTilesOnTarget);

void IntegrateShapeTiles(const Integrand& integrand, const Package& package, std::byte* results,
                         Scratch& scratch, const Progress& progress) {
  HWY_DYNAMIC_DISPATCH(IntegrateShapeTilesOnTarget)(integrand, package, results, scratch, progress);
}

}  // namespace h2bem
#endif
