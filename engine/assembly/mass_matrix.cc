#include "engine/assembly/mass_matrix.h"

#include <utility>

#include "engine/base/threads.h"

namespace h2bem {

MassMatrix::MassMatrix(const SurfaceMesh& mesh, SpaceKind linear) : mesh_(&mesh), linear_(linear) {
  Areas areas;
  ParallelFor(2, [&](int64_t is_linear) {
    (is_linear != 0 ? areas.of_vertices : areas.of_triangles) =
        FunctionSpace(is_linear != 0 ? linear : SpaceKind::kP0, mesh).integrals();
  });
  areas.inverse_of_vertices = Reciprocals(areas.of_vertices);
  areas_ = std::make_shared<const Areas>(std::move(areas));
}

SparseOperator MassMatrix::Means() const {
  const auto product = [*this](const MultiVector& linear, MultiVector& means) {
    for (int64_t k = 0; k < linear.components(); ++k) {
      const Component<const double> x = linear.component(k);
      const Component<double> mean = means.component(k);
      for (int64_t i = 0; i < means.rows(); ++i) {
        const auto& [a, b, c] = mesh_->triangles[i];
        if (triangle_areas()[i] > 0) mean[i] = (x[a] + x[b] + x[c]) / 3;
      }
    }
  };
  return {{std::ssize(triangle_areas()), std::ssize(vertex_areas())}, product};
}

SparseOperator MassMatrix::Moments() const {
  const auto product = [*this](const MultiVector& constant, MultiVector& moments) {
    for (int64_t k = 0; k < constant.components(); ++k) {
      const Component<const double> x = constant.component(k);
      const Component<double> moment = moments.component(k);
      for (int64_t i = 0; i < constant.rows(); ++i) {
        for (const int32_t vertex : mesh_->triangles[i]) {
          if (vertex_areas()[vertex] > 0) moment[vertex] += triangle_areas()[i] / 3 * x[i];
        }
      }
    }
  };
  return {{std::ssize(vertex_areas()), std::ssize(triangle_areas())}, product};
}

SparseOperator MassMatrix::Inverse(int steps) const {
  const auto product = [*this, steps](const MultiVector& b, MultiVector& x) {
    ParallelFor(b.components(), [&](int64_t k) { Solve(b.component(k), steps, x.component(k)); });
  };
  return {{std::ssize(vertex_areas()), std::ssize(vertex_areas())}, product};
}

// Chebyshev's iteration. Divided by its row sums, M has its eigenvalues from 1/4 to 1 on any mesh,
// since each triangle's matrix has.
void MassMatrix::Solve(Component<const double> b, int steps, Component<double> x) const {
  constexpr double kCenter = 5.0 / 8;
  constexpr double kRadius = 3.0 / 8;
  const int64_t size = std::ssize(vertex_areas());
  std::vector<double> sum_of_changes(size);
  std::vector<double> change(size);
  std::vector<double> r(size);
  for (int64_t i = 0; i < size; ++i) r[i] = b[i];
  double rho = kRadius / kCenter;
  for (int step = 0; step < steps; ++step) {
    double of_change = 0;
    double of_residual = 1 / kCenter;
    if (step > 0) {
      for (size_t i = 0; i < mesh_->triangles.size(); ++i) {
        const Triangle& corners = mesh_->triangles[i];
        const double sum = change[corners[0]] + change[corners[1]] + change[corners[2]];
        const double entry = triangle_areas()[i] / 12;
        for (const int32_t vertex : corners) r[vertex] -= entry * (sum + change[vertex]);
      }
      const double next = 1 / (2 * kCenter / kRadius - rho);
      of_change = next * rho;
      of_residual = 2 * next / kRadius;
      rho = next;
    }
    for (int64_t i = 0; i < size; ++i) {
      change[i] = of_change * change[i] + of_residual * areas_->inverse_of_vertices[i] * r[i];
      sum_of_changes[i] += change[i];
    }
  }
  // Two threads may share the cache lines of x, so it is written only once.
  for (int64_t i = 0; i < size; ++i) x[i] = sum_of_changes[i];
}

}  // namespace h2bem
