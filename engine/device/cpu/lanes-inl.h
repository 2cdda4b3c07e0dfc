// Turns triangles into packs with one triangle in each lane.

#if defined(ENGINE_DEVICE_CPU_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef ENGINE_DEVICE_CPU_LANES_INL_H_
#undef ENGINE_DEVICE_CPU_LANES_INL_H_
#else
#define ENGINE_DEVICE_CPU_LANES_INL_H_
#endif

#include <algorithm>
#include <span>
#include <type_traits>

#include "engine/base/pack-inl.h"
#include "engine/device/package.h"
#include "engine/quadrature/local_matrix.h"
#include "engine/quadrature/triangle_pair.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {

// kCount vectors, with each coordinate contiguous.
template <class Real, int kCount = Pack<Real>::kLanes>
struct VectorLanes {
  alignas(64) Real coordinates[3][kCount];

  void Set(int index, const Vec3& vector) {
    coordinates[0][index] = Real(vector.x);
    coordinates[1][index] = Real(vector.y);
    coordinates[2][index] = Real(vector.z);
  }

  Vector3<Pack<Real>> Load(int first = 0) const {
    return {Pack<Real>::Load(coordinates[0] + first), Pack<Real>::Load(coordinates[1] + first),
            Pack<Real>::Load(coordinates[2] + first)};
  }
};

template <class Real, int kCount = Pack<Real>::kLanes>
struct TriangleLanes {
  VectorLanes<Real, kCount> first, to_second, to_third;

  void Set(int index, const LocalTriangle<double>& triangle) {
    first.Set(index, triangle.first);
    to_second.Set(index, triangle.to_second);
    to_third.Set(index, triangle.to_third);
  }

  LocalTriangle<Pack<Real>> Load(int index = 0) const {
    return {first.Load(index), to_second.Load(index), to_third.Load(index)};
  }
};

// A pack's worth of pairs, from the front of `pairs`. If they are too few, the last is repeated.
template <class Real>
struct PairLanes {
  TriangleLanes<Real> row, column;
  VectorLanes<Real> normal;

  PairLanes() = default;
  PairLanes(std::span<const TriangleShape> shapes, std::span<const ClosePair> pairs) {
    for (int lane = 0; lane < Pack<Real>::kLanes; ++lane) {
      const ClosePair& next = pairs[std::min<size_t>(lane, pairs.size() - 1)];
      Set(lane, Localize(shapes[next.row_triangle], shapes[next.column_triangle], next.order));
    }
  }

  void Set(int lane, const TrianglePair<double>& pair) {
    row.Set(lane, pair.row);
    column.Set(lane, pair.column);
    normal.Set(lane, pair.normal);
  }

  TrianglePair<Pack<Real>> Load() const { return {row.Load(), column.Load(), normal.Load()}; }
};

// Writes as many of `values` as the tile has columns from `column` on. `out` is that column's
// place.
template <class Value, class Real>
HWY_INLINE void StoreColumns(const Value& values, const Tile& tile, int column, Real* out) {
  const Complex<Pack<Real>> parts = AsComplex(values);
  parts.re.StoreFirst(tile.columns - column, out);
  if constexpr (!std::is_same_v<Value, Pack<Real>>) {
    parts.im.StoreFirst(tile.columns - column, out + tile.target.part_stride);
  }
}

// Stores the nine entries row by row, with each real `stride` after the last.
template <class Value, class Real>
void StoreLanes(const LocalMatrix<Value>& entries, Real* out, int64_t stride) {
  constexpr bool kIsComplex = !std::is_same_v<Value, Pack<Real>>;
  H2BEM_UNROLL
  for (int i = 0; i < 9; ++i, out += kIsComplex ? 2 * stride : stride) {
    const Complex<Pack<Real>> entry = AsComplex(entries.at[i / 3][i % 3]);
    entry.re.Store(out);
    if constexpr (kIsComplex) entry.im.Store(out + stride);
  }
}

}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // ENGINE_DEVICE_CPU_LANES_INL_H_
