// Two triangles, and how they touch. The row triangle is ABC and carries x. The column triangle is
// DEF and carries y.

#ifndef ENGINE_QUADRATURE_TRIANGLE_PAIR_H_
#define ENGINE_QUADRATURE_TRIANGLE_PAIR_H_

#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include "engine/base/vec3.h"
#include "engine/quadrature/triangle_shape.h"

namespace h2bem {

// The Sauter-Schwab case of a pair. Its value is the number of common corners.
enum class Adjacency : std::uint8_t {
  kDisjoint,
  kVertex,     // A = D
  kEdge,       // A = D, B = E
  kIdentical,  // A = D, B = E, C = F
};
inline constexpr int kAdjacencies = 4;

// Which of their corners are A, B, C and D, E, F.
struct CornerOrder {
  std::array<uint8_t, 3> row = {0, 1, 2};
  std::array<uint8_t, 3> column = {0, 1, 2};
};

struct Meeting {
  Adjacency adjacency = Adjacency::kDisjoint;
  CornerOrder order;
};

// Bit 3 i + j of an index says that the row's corner i is the column's corner j.
inline constexpr std::array<Meeting, 512> kMeetings = [] {
  std::array<Meeting, 512> meetings;
  for (unsigned equal = 0; equal < meetings.size(); ++equal) {
    auto& [adjacency, order] = meetings[equal];
    int common = 0;
    for (int i = 0; i < 3; ++i) {
      for (int j = common; j < 3; ++j) {
        if ((equal >> (3 * i + order.column[j]) & 1) == 0) continue;
        std::swap(order.row[common], order.row[i]);
        std::swap(order.column[common], order.column[j]);
        ++common;
        break;
      }
    }
    adjacency = static_cast<Adjacency>(common);
  }
  return meetings;
}();

// Compares coordinates, and moves the common corners to the front of `order`.
H2BEM_INLINE Adjacency FindAdjacency(const TriangleShape& row, const TriangleShape& column,
                                     CornerOrder& order) {
  // This has no branch, since none could be predicted.
  unsigned equal = 0;
  H2BEM_UNROLL
  for (int bit = 0; bit < 9; ++bit) {
    const Vec3 gap = row.corners[bit / 3] - column.corners[bit % 3];
    equal |= static_cast<unsigned>(std::abs(gap.x) + std::abs(gap.y) + std::abs(gap.z) <= 0) << bit;
  }
  const Meeting& meeting = PortableTable<kMeetings>()[equal];
  order = meeting.order;
  return meeting.adjacency;
}

// A triangle in local coordinates, which keep their digits in single precision.
template <class T>
struct LocalTriangle {
  Vector3<T> first;
  Vector3<T> to_second;
  Vector3<T> to_third;

  H2BEM_INLINE Vector3<T> At(const T& b, const T& c) const {
    return first + b * to_second + c * to_third;
  }

  H2BEM_INLINE Vector3<T> OppositeEdge(int corner) const {
    if (corner == 0) return to_third - to_second;
    return corner == 1 ? T(-1) * to_third : to_second;
  }
};

H2BEM_INLINE double Area(const LocalTriangle<double>& triangle) {
  return Norm(Cross(triangle.to_second, triangle.to_third)) / 2;
}

template <class T>
struct TrianglePair {
  LocalTriangle<T> row;
  LocalTriangle<T> column;
  Vector3<T> normal;  // The normal of the column triangle.
};

template <class To, class From>
H2BEM_INLINE LocalTriangle<To> Cast(const LocalTriangle<From>& triangle) {
  return {Cast<To>(triangle.first), Cast<To>(triangle.to_second), Cast<To>(triangle.to_third)};
}

template <class To>
H2BEM_INLINE TrianglePair<To> Cast(const TrianglePair<double>& pair) {
  return {Cast<To>(pair.row), Cast<To>(pair.column), Cast<To>(pair.normal)};
}

H2BEM_INLINE LocalTriangle<double> Localize(const TriangleShape& shape, const Vec3& origin,
                                            const std::array<uint8_t, 3>& order = {0, 1, 2}) {
  const Vec3& first = shape.corners[order[0]];
  return {first - origin, shape.corners[order[1]] - first, shape.corners[order[2]] - first};
}

// The pair in coordinates whose origin is A.
H2BEM_INLINE TrianglePair<double> Localize(const TriangleShape& row, const TriangleShape& column,
                                           const CornerOrder& order) {
  const Vec3& origin = row.corners[order.row[0]];
  return {Localize(row, origin, order.row), Localize(column, origin, order.column), column.normal};
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_TRIANGLE_PAIR_H_
