#include <algorithm>
#include <span>
#include <vector>

#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/point_tiles.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
struct PointTask {
  using P = Pack<Real>;

  const Integrand& integrand;
  const Package& package;
  Real* results;

  template <bool kIsDipole, class Green>
  void Run(const Green& green) const {
    Evaluate(green);
  }

  template <class Green>
  HWY_FLATTEN HWY_NOINLINE void Evaluate(const Green green) const {
    const KernelSum<Real> sum = integrand.Sum<Real>();
    const TriangleShape* shapes = integrand.shapes.data();
    std::vector<SurfacePoint<Real>> rows;
    int64_t first_row = -1;
    for (const Tile& tile : package.tiles) {
      const Vec3& origin = shapes[package.points[tile.first_row].triangle].centroid;
      if (first_row != tile.first_row) {
        first_row = tile.first_row;
        rows.clear();
        for (const MeshPoint& point : std::span(package.points).subspan(first_row, tile.rows)) {
          rows.push_back(Cast<Real>(Locate(point, shapes, origin)));
        }
      }
      for (int first = 0; first < tile.columns; first += P::kLanes) {
        VectorLanes<Real> positions;
        VectorLanes<Real> normals;
        for (int lane = 0; lane < P::kLanes; ++lane) {
          const int64_t index = tile.first_column + std::min(first + lane, tile.columns - 1);
          const SurfacePoint<double> point = Locate(package.points[index], shapes, origin);
          positions.Set(lane, point.position);
          normals.Set(lane, point.normal);
        }
        const SurfacePoint<P> columns = {positions.Load(), normals.Load()};
        Real* out = results + tile.target.offset + first;
        for (const SurfacePoint<Real>& row : rows) {
          StoreColumns(KernelAtPoints(green, sum, Cast<P>(row), columns), tile, first, out);
          out += tile.row_stride;
        }
      }
    }
  }
};

template <class Real>
void EvaluateAs(const Integrand& integrand, const Package& package, std::byte* results) {
  PointTask<Real> task{integrand, package, reinterpret_cast<Real*>(results)};
  WithGreen<Pack<Real>>(integrand.kernel, task);
}

void EvaluatePointTilesOnTarget(const Integrand& integrand, const Package& package,
                                std::byte* results) {
  (integrand.precision == Precision::kSingle ? EvaluateAs<float>
                                             : EvaluateAs<double>)(integrand, package, results);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(EvaluatePointTilesOnTarget);

void EvaluatePointTiles(const Integrand& integrand, const Package& package, std::byte* results) {
  HWY_DYNAMIC_DISPATCH(EvaluatePointTilesOnTarget)(integrand, package, results);
}

}  // namespace h2bem
#endif
