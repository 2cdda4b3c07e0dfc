// The matrix A_t of Green's quadrature: the fields of charges and of dipoles at P points z on a box
// around a cluster, averaged over the cluster's triangles or taken at points on them.
//
//   c = weight_ν · mean of g(y, z_ν),   d = mean of dipole_ν · ∇_z g(y, z_ν)
//   A[i, ν] = Re(c - i d),   A[i, P + ν] = -Im(c - i d)
//
// For a side that takes the normal derivative, that in y replaces g. For a real g the columns
// are c and d. With waves, the sources c - i d alone span all fields in the box, even at its
// resonances, as in Brakhage and Werner's equation. Their two parts make the interpolation real.

#ifndef ENGINE_DEVICE_GREEN_BOX_H_
#define ENGINE_DEVICE_GREEN_BOX_H_

#include <cmath>
#include <span>

#include "engine/base/number.h"
#include "engine/base/padding.h"
#include "engine/device/package.h"
#include "engine/kernels/kernel.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

template <class T>
struct GreenPoint {
  Vector3<T> position;
  Vector3<T> dipole;
  T weight;
};

// The midpoint rule on one face. Unlike Gauss points, these do not thin out in the middle of a
// face, where the cluster is nearest.
struct GreenFace {
  int across;  // The axis of its normal. The other two follow it cyclically.
  int cells_u, cells_v;
  Vec3 corner;  // Its coordinates are in that order of the axes.
  double weight;
  double dipole;

  template <class Real>
  H2BEM_INLINE GreenPoint<Real> At(int i, int j) const {
    const Vec3 position = {corner.x, corner.y * ((2 * i + 1.0) / cells_u - 1),
                           corner.z * ((2 * j + 1.0) / cells_v - 1)};
    return {Cast<Real>(Turn(position, 3 - across)), Cast<Real>(Turn({dipole, 0, 0}, 3 - across)),
            Real(weight)};
  }

  // Rotates the coordinates so that axis `first` becomes x.
  template <class T = double>
  H2BEM_INLINE static Vector3<T> Turn(const Vector3<T>& v, int first) {
    if (first == 1) return {v.y, v.z, v.x};
    if (first == 2) return {v.z, v.x, v.y};
    return v;
  }
};

template <class Real>
struct GreenRow {
  LocalTriangle<Real> triangle;
  Vector3<Real> normal;
  int level;
};

// A cluster's Green box. Its frame has the cluster's centre at 0 and the margin as its unit.
struct GreenBox {
  static constexpr int kFaceCount = 6;

  Vec3 center;
  double margin;
  // These lengths are in that frame.
  Vec3 half_extent;
  double dipole_length;  // Dipoles point outward if this is positive. It has the sign of Re κ.
  Vector3<int> cells;

  // The number P of Green points, including the padding.
  H2BEM_INLINE int points() const {
    return static_cast<int>(
        PadToLanes(2 * (cells.x * cells.y + cells.y * cells.z + cells.z * cells.x)));
  }
  H2BEM_INLINE int columns() const { return 2 * points(); }

  // The points run through the faces in order, and through each with j fastest.
  H2BEM_INLINE GreenFace Face(int face) const {
    const Vec3 half = GreenFace::Turn(half_extent, face / 2);
    const Vector3<int> count = GreenFace::Turn(cells, face / 2);
    const double weight = std::sqrt(half.y * half.z / (count.y * count.z));
    const Vec3 corner = {face % 2 == 0 ? half.x : -half.x, half.y, half.z};
    return {face / 2, count.y, count.z,
            corner,   weight,  std::copysign(weight, corner.x) * dipole_length};
  }

  // The points that pad them to whole SIMD vectors have no weight, and sit on a corner.
  template <class Real>
  H2BEM_INLINE GreenPoint<Real> Padding() const {
    return {Cast<Real>(half_extent), {0, 0, 0}, 0};
  }

  // The level of the rule for a triangle of the cluster, with sources outside the box.
  H2BEM_INLINE int Level(const TriangleShape& shape, const RuleChoice& choice) const {
    const Vec3 centroid = shape.centroid - center;
    const double distance = Min(
        margin * half_extent.x - Abs(centroid.x),
        Min(margin * half_extent.y - Abs(centroid.y), margin * half_extent.z - Abs(centroid.z)));
    return choice.LevelForPoints(shape.radius, distance, margin);
  }

  // A row of the Green matrix: the point's triangle for a P0 layer, and otherwise the point itself,
  // as a triangle without extent.
  template <class Real>
  H2BEM_INLINE GreenRow<Real> Row(const MeshPoint& point, bool is_p0_layer,
                                  const TriangleShape* shapes, const RuleChoice& choice) const {
    const TriangleShape& shape = shapes[point.triangle];
    const LocalTriangle<double> local = Localize(shape, center);
    const double scale = 1 / margin;
    const double extent = is_p0_layer ? scale : 0;
    return {Cast<Real>(LocalTriangle<double>{
                scale * (is_p0_layer ? local.first : local.At(point.b, point.c)),
                extent * local.to_second, extent * local.to_third}),
            Cast<Real>(shape.normal), is_p0_layer ? Level(shape, choice) : 0};
  }
};

template <class T>
struct GreenEntries {
  T first;
  T second;
};

// Returns A[i, ν] and A[i, P + ν]. node(q) is the position of the rule's point q on the triangle.
template <bool kIsDipole, class Green, class T, class Real, class Node>
H2BEM_INLINE GreenEntries<T> MeanFields(const Green& green, const GreenPoint<T>& point,
                                        std::span<const RulePoint<Real>> rule, const Node& node,
                                        const Vector3<T>& normal) {
  typename Green::Result of_charge{};
  typename Green::Result of_dipole{};
  for (size_t q = 0; q < rule.size(); ++q) {
    const Vector3<T> z = Cast<T>(node(q)) - point.position;
    const T r2 = Dot(z, z);
    const T weight(rule[q].weight);
    const auto here = AtDistance(green, r2);
    const auto slope = here.Slope(r2);
    if constexpr (kIsDipole) {
      of_charge = of_charge + weight * slope;
      of_dipole = of_dipole + (weight * Dot(point.dipole, z)) * here.Curvature(r2);
    } else {
      of_charge = of_charge + weight * here.Value(r2);
      of_dipole = of_dipole + (weight * Dot(point.dipole, z)) * slope;
    }
  }
  if constexpr (kIsDipole) {
    // n · (z - y) is the same all over the triangle.
    const T height = Dot(normal, point.position - Cast<T>(node(0)));
    of_dipole = Dot(point.dipole, normal) * of_charge + height * of_dipole;
    of_charge = height * of_charge;
  }
  if constexpr (Green::kIsComplex) {
    return {point.weight * of_charge.re + of_dipole.im, of_dipole.re - point.weight * of_charge.im};
  } else {
    return {point.weight * of_charge, of_dipole};
  }
}

}  // namespace h2bem

#endif  // ENGINE_DEVICE_GREEN_BOX_H_
