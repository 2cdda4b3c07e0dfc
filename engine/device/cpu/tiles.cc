#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "engine/base/padding.h"
#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"
#include "engine/quadrature/regular/expansion.h"
#include "engine/quadrature/singular/sauter_schwab.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/tiles.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
class TileIntegrator {
 public:
  TileIntegrator(const Integrand& integrand, const Package& package, std::byte* entries,
                 Scratch& scratch, const Progress& progress)
      : integrand_(integrand),
        package_(package),
        entries_(reinterpret_cast<Real*>(entries)),
        scratch_(scratch),
        progress_(progress) {}

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    // These are the first rows of the tiles that rows_ and row_moments_ were gathered for.
    int64_t rows_of = -1;
    int64_t moments_of = -1;
    for (const Tile& tile : package_.tiles) {
      if (progress_.cancelled()) return;
      origin_ = Shape(tile.first_row, tile.rows, 0).centroid;
      if (tile.is_expanded) {
        if (std::exchange(moments_of, tile.first_row) != tile.first_row) GatherMoments(tile);
        Expand<kIsDipole>(green, tile);
        continue;
      }
      if (std::exchange(rows_of, tile.first_row) != tile.first_row) GatherRows(tile);
      rule_ = TriangleRule<Real>(tile.level);
      const int64_t row_packs = DivideRoundingUp(tile.rows, P::kLanes);
      row_points_ = scratch_.Get<Real>(3 * P::kLanes * rule_.size() * (row_packs + kPacks));
      column_points_ = row_points_ + 3 * P::kLanes * rule_.size() * row_packs;
      for (int64_t i = 0; i < row_packs; ++i) {
        PlacePoints(rows_[i], row_points_ + 3 * P::kLanes * rule_.size() * i, P::kLanes);
      }
      for (int first = 0; first < tile.columns; first += kPacks * P::kLanes) {
        GatherColumns(tile, first);
        Integrate<kIsDipole>(green, tile, first);
      }
    }
  }

 private:
  using P = Pack<Real>;
  // Packs of columns that are computed together, to overlap their latencies.
  static constexpr int kPacks = 2;
  static constexpr int kWidth = kPacks * P::kLanes;

  const TriangleShape& Shape(int64_t first, int count, int index) const {
    return integrand_.shapes[package_.triangles[first + std::min(index, count - 1)]];
  }

  void GatherRows(const Tile& tile) {
    rows_.resize(DivideRoundingUp(tile.rows, P::kLanes));
    for (int i = 0; i < std::ssize(rows_) * P::kLanes; ++i) {
      rows_[i / P::kLanes].Set(i % P::kLanes,
                               Localize(Shape(tile.first_row, tile.rows, i), origin_));
    }
  }

  HWY_FLATTEN void GatherMoments(const Tile& tile) {
    row_moments_.clear();
    for (const int32_t triangle :
         std::span(package_.triangles).subspan(tile.first_row, tile.rows)) {
      row_moments_.push_back(MomentsOf(Cast<Real>(Localize(integrand_.shapes[triangle], origin_))));
    }
  }

  HWY_FLATTEN void GatherColumns(const Tile& tile, int first) {
    for (int j = 0; j < kWidth; ++j) {
      const TriangleShape& shape = Shape(tile.first_column, tile.columns, first + j);
      columns_[j / P::kLanes].Set(j % P::kLanes, Localize(shape, origin_));
      if (integrand_.kernel.is_dipole()) normals_.Set(j, shape.normal);
    }
    for (int pack = 0; pack < kPacks; ++pack) {
      PlacePoints(columns_[pack], column_points_ + pack * P::kLanes, kWidth);
    }
  }

  // Coordinate `axis` of the rule's point q goes to (3 q + axis) * stride.
  HWY_FLATTEN void PlacePoints(const TriangleLanes<Real>& lanes, Real* out, int stride) const {
    const LocalTriangle<P> triangles = lanes.Load();
    for (const RulePoint<Real>& point : rule_) {
      const Vector3<P> position = triangles.At(P(point.b), P(point.c));
      position.x.Store(out);
      position.y.Store(out + stride);
      position.z.Store(out + 2 * stride);
      out += 3 * stride;
    }
  }

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Integrate(const Green green, const Tile tile, int first) const {
    using Result = Green::Result;
    using Sum = RadialSum<kIsDipole, Green, P>;
    const std::span<const RulePoint<Real>> rule = rule_;
    for (int i = std::max(0, first - tile.last_diagonal); i < tile.rows && !progress_.cancelled();
         ++i) {
      const Real* row_point =
          row_points_ + 3 * P::kLanes * rule.size() * (i / P::kLanes) + i % P::kLanes;
      Result means[kPacks] = {};
      for (const RulePoint<Real>& p : rule) {
        const Vector3<P> x = {P(row_point[0]), P(row_point[P::kLanes]),
                              P(row_point[2 * P::kLanes])};
        row_point += 3 * P::kLanes;
        Sum inner[kPacks];
        const Real* column_point = column_points_;
        for (const RulePoint<Real>& q : rule) {
          H2BEM_UNROLL
          for (int k = 0; k < kPacks; ++k) {
            const Vector3<P> z = x - LoadPoint(column_point + k * P::kLanes);
            inner[k].Add(green, P(q.weight), Dot(z, z));
          }
          column_point += 3 * kWidth;
        }
        H2BEM_UNROLL
        for (int k = 0; k < kPacks; ++k) {
          P weight(p.weight);
          if constexpr (kIsDipole) {
            weight = weight * Dot(normals_.Load(k * P::kLanes),
                                  x - LoadPoint(column_points_ + k * P::kLanes));
          }
          means[k] = means[k] + weight * inner[k].scaled();
        }
      }
      H2BEM_UNROLL
      for (int k = 0; k < kPacks; ++k) {
        const int column = first + k * P::kLanes;
        Real* out = entries_ + tile.target.offset + i * tile.row_stride + column;
        StoreColumns(P(Sum::Factor()) * means[k], tile, column, out);
      }
    }
  }

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Expand(const Green green, const Tile tile) const {
    TriangleLanes<Real, kTileColumns> columns;
    VectorLanes<Real, kTileColumns> normals;
    for (int j = 0; j < DivideRoundingUp(tile.columns, P::kLanes) * P::kLanes; ++j) {
      const TriangleShape& shape = Shape(tile.first_column, tile.columns, j);
      columns.Set(j, Localize(shape, origin_));
      if constexpr (kIsDipole) normals.Set(j, shape.normal);
    }
    for (int j = 0; j < tile.columns; j += P::kLanes) {
      const TriangleMoments<P> column = MomentsOf(columns.Load(j));
      const Vector3<P> normal = kIsDipole ? normals.Load(j) : Vector3<P>{};
      for (int i = std::max(0, j - tile.last_diagonal); i < tile.rows; ++i) {
        Real* out = entries_ + tile.target.offset + i * tile.row_stride + j;
        StoreColumns(ExpandedMean<kIsDipole>(green, Cast<P>(row_moments_[i]), column, normal), tile,
                     j, out);
      }
    }
  }

  static Vector3<P> LoadPoint(const Real* point) {
    return {P::Load(point), P::Load(point + kWidth), P::Load(point + 2 * kWidth)};
  }

  TriangleLanes<Real> columns_[kPacks];
  VectorLanes<Real, kWidth> normals_;
  const Integrand& integrand_;
  const Package& package_;
  Real* entries_;
  Scratch& scratch_;
  const Progress& progress_;
  // Coordinates are local to the rows, which the tiles of one panel share.
  Vec3 origin_ = {};
  std::vector<TriangleLanes<Real>> rows_;
  std::vector<TriangleMoments<Real>> row_moments_;
  std::span<const RulePoint<Real>> rule_;
  Real* row_points_ = nullptr;
  Real* column_points_ = nullptr;
};

template <class Real>
void IntegrateAs(const Integrand& integrand, const Package& package, std::byte* entries,
                 Scratch& scratch, const Progress& progress) {
  TileIntegrator<Real> integrator(integrand, package, entries, scratch, progress);
  WithGreen<Pack<Real>>(integrand.kernel, integrator);
}

void IntegrateTilesOnTarget(const Integrand& integrand, const Package& package, std::byte* entries,
                            Scratch& scratch, const Progress& progress) {
  (integrand.precision == Precision::kSingle
       ? IntegrateAs<float>
       : IntegrateAs<double>)(integrand, package, entries, scratch, progress);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(IntegrateTilesOnTarget);

void IntegrateTiles(const Integrand& integrand, const Package& package, std::byte* entries,
                    Scratch& scratch, const Progress& progress) {
  HWY_DYNAMIC_DISPATCH(IntegrateTilesOnTarget)(integrand, package, entries, scratch, progress);
}

}  // namespace h2bem
#endif
