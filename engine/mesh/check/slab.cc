#include "engine/mesh/check/slab.h"

#include <algorithm>
#include <array>

#include "engine/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/mesh/check/slab.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using h2bem::Max;
using h2bem::Sqrt;
using P = Pack<double>;

// This part of a triangle's longest edge forgives a rounded hanging vertex.
constexpr double kMargin = 1e-4;

template <class T>
struct Wall {
  Vector3<T> inward;
  T offset;

  HWY_INLINE T Depth(const Vector3<T>& point) const { return Dot(inward, point) - offset; }
};

// The walls of a triangle's slab, as seen from its first corner.
template <class T>
HWY_INLINE std::array<Wall<T>, 5> WallsOf(const std::array<Vector3<T>, 3>& corners) {
  const Vector3<T> cross = Cross(corners[1] - corners[0], corners[2] - corners[0]);
  const Vector3<T> normal = (T(1) / Sqrt(Dot(cross, cross))) * cross;
  std::array<Wall<T>, 5> walls;
  T size(0);
  for (int i = 0; i < 3; ++i) {
    const Vector3<T> edge = corners[(i + 1) % 3] - corners[i];
    const T length = Sqrt(Dot(edge, edge));
    size = Max(size, length);
    walls[i].inward = (T(1) / length) * Cross(normal, edge);
  }
  for (int i = 0; i < 3; ++i)
    walls[i].offset = Dot(walls[i].inward, corners[i] - corners[0]) + T(kMargin) * size;
  walls[3] = {normal, T(-kSlabThickness) * size};
  walls[4] = {T(-1) * normal, T(-kSlabThickness) * size};
  return walls;
}

// A convex polygon gains a corner at each wall. Rounding may add more, which are dropped.
struct Polygon {
  std::array<Vec3, 10> corners;
  size_t size;

  void Add(const Vec3& corner) {
    if (size < corners.size()) corners[size++] = corner;
  }
};

HWY_NOINLINE bool SurvivesClipping(const Corners& own, const Corners& other) {
  Polygon polygon = {{other[0] - own[0], other[1] - own[0], other[2] - own[0]}, 3};
  for (const Wall<double>& wall : WallsOf(own)) {
    Polygon inside = {{}, 0};
    for (size_t i = 0; i < polygon.size; ++i) {
      const Vec3& from = polygon.corners[i];
      const Vec3& to = polygon.corners[(i + 1) % polygon.size];
      const double a = wall.Depth(from);
      const double b = wall.Depth(to);
      if (a >= 0) inside.Add(from);
      if ((a < 0) != (b < 0)) inside.Add(from + (a / (a - b)) * (to - from));
    }
    if (inside.size == 0) return false;
    polygon = inside;
  }
  return true;
}

// Each lane has a slab. Nearly every other triangle lies wholly beyond one of its walls, or
// beyond the plane through a corner in which the depths of two walls sum to zero.
HWY_FLATTEN std::vector<std::pair<int32_t, int32_t>> FindOnTarget(std::span<const Corners> own,
                                                                  std::span<const Corners> others) {
  std::vector<std::pair<int32_t, int32_t>> pairs;
  const auto count = static_cast<int32_t>(own.size());
  for (int32_t first = 0; first < count; first += P::kLanes) {
    double lanes[9][P::kLanes];
    for (int i = 0; i < P::kLanes; ++i) {
      for (int k = 0; k < 9; ++k) lanes[k][i] = own[std::min(first + i, count - 1)][k / 3][k % 3];
    }
    std::array<Vector3<P>, 3> corners;
    for (int k = 0; k < 9; ++k) corners[k / 3][k % 3] = P::Load(lanes[k]);
    const std::array<Wall<P>, 5> walls = WallsOf(corners);
    for (int32_t other = 0; other < std::ssize(others); ++other) {
      const Vector3<P> a = Cast<P>(others[other][0]) - corners[0];
      const Vector3<P> b = Cast<P>(others[other][1]) - corners[0];
      const Vector3<P> c = Cast<P>(others[other][2]) - corners[0];
      Vector3<P> of_corners[5];
      H2BEM_UNROLL
      for (int i = 0; i < 5; ++i)
        of_corners[i] = {walls[i].Depth(a), walls[i].Depth(b), walls[i].Depth(c)};
      P least(0);
      H2BEM_UNROLL
      for (int i = 0; i < 8; ++i) {
        const Vector3<P> depth =
            i < 5 ? of_corners[i] : of_corners[i - 5] + of_corners[(i - 4) % 3];
        least = Min(least, Max(Max(depth.x, depth.y), depth.z));
      }
      if (All(least < P(0))) continue;
      double depths[P::kLanes];
      least.Store(depths);
      for (int32_t i = first; i < std::min(first + P::kLanes, count); ++i) {
        if (depths[i - first] < 0 || &own[i] == &others[other]) continue;
        if (SurvivesClipping(own[i], others[other])) pairs.emplace_back(i, other);
      }
    }
  }
  return pairs;
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(FindOnTarget);

std::vector<std::pair<int32_t, int32_t>> FindInSlabs(std::span<const Corners> own,
                                                     std::span<const Corners> others) {
  return HWY_DYNAMIC_DISPATCH(FindOnTarget)(own, others);
}

}  // namespace h2bem
#endif
