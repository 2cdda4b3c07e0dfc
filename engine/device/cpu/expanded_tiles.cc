#include "engine/device/cpu/expanded_tiles.h"

#include <algorithm>
#include <span>
#include <vector>

#include "engine/base/simd.h"
#include "engine/quadrature/regular/expansion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/expanded_tiles.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
struct ExpansionTask {
  using P = Pack<Real>;

  const Integrand& integrand;
  const Package& package;
  Real* entries;
  const Progress& progress;
  // Coordinates are local to the rows, which the tiles of one panel share.
  Vec3 origin = {};
  std::vector<TriangleMoments<Real>> rows = {};

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    const Tile* previous = nullptr;
    for (const Tile& tile : package.tiles) {
      if (progress.cancelled()) return;
      if (!tile.is_expanded) continue;
      if (previous == nullptr || previous->first_row != tile.first_row) GatherRows(tile);
      previous = &tile;
      Expand<kIsDipole>(green, tile);
    }
  }

  HWY_FLATTEN void GatherRows(const Tile& tile) {
    origin = integrand.shapes[package.triangles[tile.first_row]].centroid;
    rows.clear();
    for (const int32_t triangle : std::span(package.triangles).subspan(tile.first_row, tile.rows)) {
      rows.push_back(MomentsOf(Cast<Real>(Localize(integrand.shapes[triangle], origin))));
    }
  }

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Expand(const Green green, const Tile tile) const {
    TriangleLanes<Real, kTileColumns> columns;
    VectorLanes<Real, kTileColumns> normals;
    for (int j = 0; j < DivideRoundingUp(tile.columns, P::kLanes) * P::kLanes; ++j) {
      const TriangleShape& shape =
          integrand.shapes[package.triangles[tile.first_column + std::min(j, tile.columns - 1)]];
      columns.Set(j, Localize(shape, origin));
      if constexpr (kIsDipole) normals.Set(j, shape.normal);
    }
    for (int j = 0; j < tile.columns; j += P::kLanes) {
      const TriangleMoments<P> column = MomentsOf(columns.Load(j));
      const Vector3<P> normal = kIsDipole ? normals.Load(j) : Vector3<P>{};
      for (int i = std::max(0, j - tile.last_diagonal); i < tile.rows; ++i) {
        Real* out = entries + tile.target.offset + i * tile.row_stride + j;
        StoreColumns(ExpandedMean<kIsDipole>(green, Cast<P>(rows[i]), column, normal), tile, j,
                     out);
      }
    }
  }
};

template <class Real>
void ExpandAs(const Integrand& integrand, const Package& package, std::byte* entries,
              const Progress& progress) {
  ExpansionTask<Real> task{integrand, package, reinterpret_cast<Real*>(entries), progress};
  WithGreen<Pack<Real>>(integrand.kernel, task);
}

void ExpandTilesOnTarget(const Integrand& integrand, const Package& package, std::byte* entries,
                         const Progress& progress) {
  (integrand.precision == Precision::kSingle ? ExpandAs<float> : ExpandAs<double>)(integrand,
                                                                                   package, entries,
                                                                                   progress);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(ExpandTilesOnTarget);

void ExpandTiles(const Integrand& integrand, const Package& package, std::byte* entries,
                 const Progress& progress) {
  HWY_DYNAMIC_DISPATCH(ExpandTilesOnTarget)(integrand, package, entries, progress);
}

}  // namespace h2bem
#endif
