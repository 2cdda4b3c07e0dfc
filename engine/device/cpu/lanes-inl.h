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
#include "engine/kernels/laplace.h"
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
    // This is Localize, with a point's coordinates side by side. The fourth is whatever follows it
    // in the shape, and is dropped when the lanes are turned.
    const hn::CappedTag<double, 4> wide;
    const hn::Rebind<Real, decltype(wide)> narrow;
    alignas(64) Real fours[7][4 * Pack<Real>::kLanes];
    for (int lane = 0; lane < Pack<Real>::kLanes; ++lane) {
      const ClosePair& next = pairs[std::min<size_t>(lane, pairs.size() - 1)];
      const TriangleShape& of_row = shapes[next.row_triangle];
      const TriangleShape& of_column = shapes[next.column_triangle];
      for (size_t axis = 0; axis < 4; axis += hn::MaxLanes(wide)) {
        const auto load = [&](const Vec3& point)
                              HWY_ATTR { return hn::LoadU(wide, &point.x + axis); };
        const auto put = [&](int index, auto vector) HWY_ATTR {
          if constexpr (std::is_same_v<Real, double>) {
            hn::StoreU(vector, narrow, &fours[index][4 * lane + axis]);
          } else {
            hn::StoreU(hn::DemoteTo(narrow, vector), narrow, &fours[index][4 * lane + axis]);
          }
        };
        const auto origin = load(of_row.corners[next.order.row[0]]);
        const auto first = load(of_column.corners[next.order.column[0]]);
        put(0, hn::Zero(wide));
        put(1, hn::Sub(load(of_row.corners[next.order.row[1]]), origin));
        put(2, hn::Sub(load(of_row.corners[next.order.row[2]]), origin));
        put(3, hn::Sub(first, origin));
        put(4, hn::Sub(load(of_column.corners[next.order.column[1]]), first));
        put(5, hn::Sub(load(of_column.corners[next.order.column[2]]), first));
        put(6, load(of_column.normal));
      }
    }
    VectorLanes<Real>* const vectors[7] = {&row.first,    &row.to_second,    &row.to_third,
                                           &column.first, &column.to_second, &column.to_third,
                                           &normal};
    H2BEM_UNROLL
    for (int index = 0; index < 7; ++index) {
      Pack<Real> parts[4];
      hn::LoadInterleaved4(typename Pack<Real>::Tag(), fours[index], parts[0].v, parts[1].v,
                           parts[2].v, parts[3].v);
      H2BEM_UNROLL
      for (int axis = 0; axis < 3; ++axis) parts[axis].Store(vectors[index]->coordinates[axis]);
    }
  }

  void Set(int lane, const TrianglePair<double>& pair) {
    row.Set(lane, pair.row);
    column.Set(lane, pair.column);
    normal.Set(lane, pair.normal);
  }

  TrianglePair<Pack<Real>> Load() const { return {row.Load(), column.Load(), normal.Load()}; }
};

// Σ weight · Value(r²), or Slope for a dipole.
template <bool kIsDipole, class Green, class P>
class RadialSum {
 public:
  void Add(const Green& green, const P& weight, const P& r2) {
    if constexpr (kIsFolded) {
      // This is Newton's step for the hardware's estimate e, or for e³, without its last factor.
      const P e(hn::ApproximateReciprocalSqrt(r2.v));
      sum_ = kIsDipole ? sum_ + (weight * e) * (e * e) * (P(5.0 / 3) - (r2 * e) * e)
                       : sum_ + (weight * e) * (P(3) - (r2 * e) * e);
    } else {
      sum_ = sum_ + weight * (kIsDipole ? green.Slope(r2) : green.Value(r2));
    }
  }

  // The sum is this factor times `scaled`.
  static constexpr float Factor() { return kIsFolded ? (kIsDipole ? 1.5F : 0.5F) : 1; }
  const Green::Result& scaled() const { return sum_; }

 private:
  static constexpr bool kIsFolded = std::is_same_v<Green, Laplace<Pack<float>>> && P::kLanes > 1;

  Green::Result sum_{};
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
