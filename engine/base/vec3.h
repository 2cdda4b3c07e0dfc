// Points and directions in space, over any number type: a scalar, or a SIMD pack of them.

#ifndef ENGINE_BASE_VEC3_H_
#define ENGINE_BASE_VEC3_H_

#include <cmath>

#include "engine/base/portable.h"

namespace h2bem {

template <class T>
struct Vector3 {
  T x, y, z;

  H2BEM_INLINE T& operator[](int axis) { return axis == 0 ? x : (axis == 1 ? y : z); }
  H2BEM_INLINE const T& operator[](int axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }
  friend bool operator==(const Vector3&, const Vector3&) = default;
};

using Vec3 = Vector3<double>;

template <class T>
H2BEM_INLINE Vector3<T> operator+(const Vector3<T>& a, const Vector3<T>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class T>
H2BEM_INLINE Vector3<T> operator-(const Vector3<T>& a, const Vector3<T>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class T>
H2BEM_INLINE Vector3<T> operator*(const T& factor, const Vector3<T>& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

template <class T>
H2BEM_INLINE T Dot(const Vector3<T>& a, const Vector3<T>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class T>
H2BEM_INLINE Vector3<T> Cross(const Vector3<T>& a, const Vector3<T>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

H2BEM_INLINE double Norm(const Vec3& a) { return std::sqrt(Dot(a, a)); }

// The unit normal of the triangle with the edges b - a and c - a. A sliver's cross product cancels
// and so tilts at random. Taking out the tilt along the sliver keeps its corners in its plane.
H2BEM_INLINE Vec3 UnitNormal(const Vec3& to_b, const Vec3& to_c) {
  const Vec3 along = Dot(to_b, to_b) > Dot(to_c, to_c) ? to_b : to_c;
  const Vec3 cross = Cross(to_b, to_c);
  const Vec3 normal = cross - (Dot(cross, along) / Dot(along, along)) * along;
  return (1 / Norm(normal)) * normal;
}

// Rounds to another scalar type, or broadcasts to a pack.
template <class To, class From>
H2BEM_INLINE Vector3<To> Cast(const Vector3<From>& a) {
  return {To(a.x), To(a.y), To(a.z)};
}

}  // namespace h2bem

#endif  // ENGINE_BASE_VEC3_H_
