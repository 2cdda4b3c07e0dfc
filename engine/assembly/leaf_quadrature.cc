#include "engine/assembly/leaf_quadrature.h"

#include <variant>

namespace h2bem {

LeafQuadrature::LeafQuadrature(const Unknowns& unknowns, const ScaledSurface& surface,
                               const GreenBox& box, const RuleChoice& choice)
    : unknown_count_(std::ssize(unknowns.numbers)) {
  const PatchSide side = MakePatchSide(unknowns, surface.unit);
  std::vector<int32_t> first_points = {0};
  std::vector<double> weights;
  for (const int32_t triangle : side.triangles) {
    const TriangleShape& shape = surface.shapes[triangle];
    const double area = Area(Localize(shape, shape.centroid));
    for (const auto& [b, c, weight] : TriangleRule<double>(box.Level(shape, choice))) {
      points_.push_back({triangle, b, c});
      weights.push_back(area * weight);
    }
    first_points.push_back(static_cast<int32_t>(points_.size()));
  }
  for (int32_t unknown = 0; unknown < side.size(); ++unknown) {
    for (int32_t k = side.starts[unknown]; k < side.starts[unknown + 1]; ++k) {
      const int32_t index = side.shapes[k] / 3;
      for (int32_t point = first_points[index]; point < first_points[index + 1]; ++point) {
        const Vec3 shapes = {1 - points_[point].b - points_[point].c, points_[point].b,
                             points_[point].c};
        summands_.push_back(
            {unknown, point,
             side.inverse_integrals[unknown] * weights[point] * shapes[side.shapes[k] % 3]});
      }
    }
  }
}

void LeafQuadrature::Average(AnyInterpolation& interpolation) const {
  const auto average = [&]<class Real>(Interpolation<Real>& typed) {
    const int64_t rank = std::ssize(typed.pivots);
    std::vector<double> sums(unknown_count_ * rank);
    for (const auto& [unknown, point, weight] : summands_) {
      for (int64_t pivot = 0; pivot < rank; ++pivot) {
        sums[pivot * unknown_count_ + unknown] +=
            weight * typed.weights[pivot * std::ssize(points_) + point];
      }
    }
    typed.weights = std::vector<Real>(sums.begin(), sums.end());
  };
  std::visit(average, interpolation);
}

}  // namespace h2bem
