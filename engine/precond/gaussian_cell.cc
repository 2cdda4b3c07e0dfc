#include "engine/precond/gaussian_cell.h"

#include "engine/base/portable.h"

namespace h2bem {
namespace {

std::array<double, 6> OuterProduct(const Vec3& v) {
  return {v.x * v.x, v.y * v.y, v.z * v.z, v.x * v.y, v.y * v.z, v.z * v.x};
}

}  // namespace

GaussianCell CellOfTriangle(const Vec3& a, const Vec3& b, const Vec3& c, double area) {
  GaussianCell cell = {area, a + (1.0 / 3) * ((b - a) + (c - a))};
  const std::array spokes = {OuterProduct(a - cell.center), OuterProduct(b - cell.center),
                             OuterProduct(c - cell.center)};
  H2BEM_UNROLL
  for (int i = 0; i < 6; ++i)
    cell.covariance[i] = (1.0 / 12) * (spokes[0][i] + spokes[1][i] + spokes[2][i]);
  return cell;
}

GaussianCell Merged(const GaussianCell& a, const GaussianCell& b) {
  if (a.area == 0) return b;
  const double share = b.area / (a.area + b.area);
  GaussianCell cell = {a.area + b.area, a.center + share * (b.center - a.center)};
  const std::array<double, 6> apart = OuterProduct(b.center - a.center);
  H2BEM_UNROLL
  for (int i = 0; i < 6; ++i)
    cell.covariance[i] =
        (1 - share) * (a.covariance[i] + share * apart[i]) + share * b.covariance[i];
  return cell;
}

}  // namespace h2bem
