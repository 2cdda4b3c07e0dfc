// A set of triangles, seen as a Gaussian cloud of charge with their centre and their covariance.
// Unlike point charges, such clouds give a positive definite matrix however close they lie, and
// they keep the shape of a bundle of needles.

#ifndef ENGINE_PRECOND_GAUSSIAN_CELL_H_
#define ENGINE_PRECOND_GAUSSIAN_CELL_H_

#include <array>
#include <span>

#include "engine/base/vec3.h"
#include "engine/precond/patch_means.h"

namespace h2bem {

struct GaussianCell {
  double area = 0;
  Vec3 center = {};
  std::array<double, 6> covariance = {};  // xx, yy, zz, xy, yz, zx
};

GaussianCell CellOfTriangle(const Vec3& a, const Vec3& b, const Vec3& c, double area);
GaussianCell Merged(const GaussianCell& a, const GaussianCell& b);

// The mean of exp(-decay · r) / (4πr) between each two cells, within a few percent.
AnyPatchMeans MeansBetweenCells(std::span<const GaussianCell> cells, double decay, double unit);

}  // namespace h2bem

#endif  // ENGINE_PRECOND_GAUSSIAN_CELL_H_
