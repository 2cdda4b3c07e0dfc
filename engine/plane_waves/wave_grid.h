// The grid of cubic cells that parts the near field from the far field of plane waves or
// multipoles.

#ifndef ENGINE_PLANE_WAVES_WAVE_GRID_H_
#define ENGINE_PLANE_WAVES_WAVE_GRID_H_

#include <cmath>
#include <complex>
#include <cstdint>
#include <vector>

#include "engine/base/precision.h"
#include "engine/base/vec3.h"
#include "engine/mesh/mirrors.h"

namespace h2bem {

// The numbers of a cube along the three axes.
using Cell = Vector3<int32_t>;

// A body lies within so many cells of the origin, which keeps squared distances in range.
inline constexpr int32_t kMostCells = 1 << 28;

inline int64_t SquaredDistance(const Cell& a, const Cell& b) {
  const Vector3<int64_t> offset = Cast<int64_t>(a - b);
  return Dot(offset, offset);
}

struct WaveGrid {
  Cell CellOf(const Vec3& point) const {
    const Vec3 place = InCells(point);
    return Cast<int32_t>(Vec3{std::floor(place.x), std::floor(place.y), std::floor(place.z)});
  }
  Vec3 InCells(const Vec3& point) const { return (1 / width) * (point - origin); }

  // Puts the origin beside the lowest corner of a body, so that its flat sides pass through the
  // centres of their cells, and on the mirrors.
  void PlaceAt(const Vec3& low) {
    origin = low - (width / 2) * Vec3{1, 1, 1};
    for (const Plane& mirror : mirrors) origin[mirror.axis] = mirror.position;
  }

  // The axes that an image is reflected along, with a bit for each.
  int AxesOf(int image) const {
    int axes = 0;
    for (size_t i = 0; i < mirrors.size(); ++i) axes |= (image >> i & 1) << mirrors[i].axis;
    return axes;
  }
  // The mirrors pass through the origin, so this holds for the cubes of every level.
  Cell ImageOf(Cell cell, int image) const {
    for (size_t i = 0; i < mirrors.size(); ++i) {
      if ((image >> i & 1) != 0) cell[mirrors[i].axis] = -1 - cell[mirrors[i].axis];
    }
    return cell;
  }

  // Whether plane waves carry the field from one cell to the other.
  bool AreApart(const Cell& a, const Cell& b) const { return SquaredDistance(a, b) >= separation2; }

  std::complex<double> wavenumber;  // It is in the inverse of the mesh's unit.
  Vec3 origin = {};
  double width = 1;
  // The least squared distance of two cells that are apart, in widths.
  int separation2 = 4;
  // A cell's functions reach beyond it, so it counts as wider by this part of its width.
  double overhang = 0;
  // The root mean square of the error of exp(iκr)/r, relative to 1/r.
  double error = 1e-4;
  // A level may have this precision, if that keeps the error.
  Precision least_precision = Precision::kDouble;
  std::vector<Plane> mirrors;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_GRID_H_
