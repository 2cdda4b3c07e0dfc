#include "engine/potentials/surface_derivative.h"

#include <algorithm>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/potentials/field.h"

namespace h2bem {

absl::StatusOr<MultiVector> NormalDerivatives(const Boundary& boundary, const Solution& solution,
                                              Progress& progress) {
  const Box& bounds = boundary.checked().report.bounds;
  const double least_offset = 1e-14 * (bounds.diameter() + Norm(bounds.center()));
  std::vector<int64_t> triangles;
  std::vector<Vec3> points;
  for (int64_t i = 0; i < std::ssize(boundary.areas()); ++i) {
    if (boundary.areas()[i] == 0) continue;
    const TriangleShape shape = boundary.Piece(i).shape;
    const double offset = std::max(1e-6 * boundary.areas()[i] / shape.radius, least_offset);
    triangles.push_back(i);
    points.push_back(shape.centroid + (solution.is_exterior ? offset : -offset) * shape.normal);
  }
  MultiVector t(std::ssize(boundary.areas()), std::ssize(solution.incident),
                solution.wavenumber.real() != 0);
  size_t taken = 0;
  const auto take = [&](size_t load, std::span<const FieldSample> samples) {
    for (const FieldSample& sample : samples) {
      const int64_t triangle = triangles[taken++ % triangles.size()];
      t.Set(triangle, load, sample.Derivative(boundary.Piece(triangle).shape.normal));
    }
    return absl::OkStatus();
  };
  H2BEM_RETURN_IF_ERROR(
      StreamFieldInDomain(boundary, solution, points, {.has_gradient = true}, take, progress));
  return t;
}

}  // namespace h2bem
