#include "engine/precond/gaussian_cell.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/base/box.h"

namespace h2bem {
namespace {

void AddOuterProduct(double weight, const Vec3& v, std::array<double, 6>& matrix) {
  const std::array products = {v.x * v.x, v.y * v.y, v.z * v.z, v.x * v.y, v.y * v.z, v.z * v.x};
  for (size_t i = 0; i < products.size(); ++i) matrix[i] += weight * products[i];
}

// Returns the mean of exp(-t² |z|²), where z is the difference of two points of the clouds.
double MeanOfGaussian(const GaussianCell& a, const GaussianCell& b, double t2) {
  const auto spread = [&](int i) { return 2 * t2 * (a.covariance[i] + b.covariance[i]); };
  const Vec3 first = {1 + spread(0), spread(3), spread(5)};
  const Vec3 second = {spread(3), 1 + spread(1), spread(4)};
  const Vec3 third = {spread(5), spread(4), 1 + spread(2)};
  const Vec3 z = a.center - b.center;
  const Vec3 cofactors = Cross(second, third);
  const double inverse = 1 / std::max(Dot(first, cofactors), 1.0);
  const Vec3 solved = z.x * cofactors + z.y * Cross(third, first) + z.z * Cross(first, second);
  const double exponent = t2 * inverse * Dot(z, solved);
  constexpr double kNegligible = 20;
  return exponent > kNegligible ? 0 : std::sqrt(inverse) * std::exp(-std::max(exponent, 0.0));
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

// exp(-λr) / r = 2/√π ∫ exp(-t² r² - λ² / 4t²) dt, by the trapezoidal rule in log t. Each node is a
// positive definite kernel. Beyond the last one, only a cell's own mean is left, and falls as 1/t².
std::vector<double> MeansBetweenCells(std::span<const GaussianCell> cells, double decay) {
  constexpr double kRatio = 2.3;
  Box box;
  double thinnest = Box::kInfinity;
  for (const GaussianCell& cell : cells) {
    const double radius = std::sqrt(cell.covariance[0] + cell.covariance[1] + cell.covariance[2]);
    box.Include(Box{cell.center, cell.center}.Enlarged(radius));
    thinnest = std::min({thinnest, radius, cell.area / (6 * radius)});
  }
  const double last = std::min(std::max(2 / thinnest, 2 * decay), 1e6 / box.diameter());
  const size_t size = cells.size();
  std::vector<double> means(size * size);
  // The first node stands for all below it too.
  double weight = std::log(kRatio) * kRatio / (kRatio - 1);
  for (int node = 0;; ++node) {
    const double t = std::pow(kRatio, node) / box.diameter();
    const double factor = weight * t * std::exp(-decay * decay / (4 * t * t)) *
                          std::numbers::inv_sqrtpi / (2 * std::numbers::pi);
    weight = std::log(kRatio);
    for (size_t i = 0; i < size; ++i) {
      for (size_t j = 0; j < i; ++j) {
        means[j * size + i] = means[i * size + j] +=
            factor * MeanOfGaussian(cells[i], cells[j], t * t);
      }
      const double tail = t >= last ? kRatio / (kRatio - 1) : 1;
      means[i * size + i] += tail * factor * MeanOfGaussian(cells[i], cells[i], t * t);
    }
    if (t >= last) return means;
  }
}

}  // namespace h2bem
