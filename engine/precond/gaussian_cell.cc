#include "engine/precond/gaussian_cell.h"

#include <cstddef>

namespace h2bem {
namespace {

void AddOuterProduct(double weight, const Vec3& v, std::array<double, 6>& matrix) {
  const std::array products = {v.x * v.x, v.y * v.y, v.z * v.z, v.x * v.y, v.y * v.z, v.z * v.x};
  for (size_t i = 0; i < products.size(); ++i) matrix[i] += weight * products[i];
}

}  // namespace

GaussianCell CellOfTriangle(const Vec3& a, const Vec3& b, const Vec3& c, double area) {
  GaussianCell cell = {area, a + (1.0 / 3) * ((b - a) + (c - a))};
  for (const Vec3& corner : {a, b, c})
    AddOuterProduct(1.0 / 12, corner - cell.center, cell.covariance);
  return cell;
}

GaussianCell Merged(const GaussianCell& a, const GaussianCell& b) {
  if (a.area == 0) return b;
  const double share = b.area / (a.area + b.area);
  GaussianCell cell = {a.area + b.area, a.center + share * (b.center - a.center)};
  for (size_t i = 0; i < cell.covariance.size(); ++i) {
    cell.covariance[i] = (1 - share) * a.covariance[i] + share * b.covariance[i];
  }
  AddOuterProduct(share * (1 - share), b.center - a.center, cell.covariance);
  return cell;
}

}  // namespace h2bem
