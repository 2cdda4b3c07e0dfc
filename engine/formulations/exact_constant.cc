#include "engine/formulations/exact_constant.h"

#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// The normal jumps at edges, so the single layer is tested on each triangle's own corners.
std::shared_ptr<const SurfaceMesh> WithOwnCorners(const SurfaceMesh& mesh) {
  auto apart = std::make_shared<SurfaceMesh>();
  for (const Triangle& triangle : mesh.triangles) {
    const auto first = static_cast<int32_t>(apart->vertices.size());
    for (const int32_t vertex : triangle) apart->vertices.push_back(mesh.vertices[vertex]);
    apart->triangles.push_back({first, first + 1, first + 2});
  }
  return apart;
}

absl::StatusOr<MultiVector> ProductWithOnes(const Boundary& boundary, Scalar wavenumber,
                                            const LinearOperator& single_layer) {
  const SurfaceMesh& mesh = boundary.mesh();
  MultiVector normals(std::ssize(mesh.triangles), 3);
  for (int32_t i = 0; i < normals.rows(); ++i) {
    if (boundary.areas()[i] == 0) continue;
    const auto& [a, b, c] = CornersOf(mesh, i);
    const Vec3 normal = UnitNormal(b - a, c - a);
    for (int axis = 0; axis < 3; ++axis) normals.Set(i, axis, normal[axis]);
  }
  MultiVector potentials;
  H2BEM_RETURN_IF_ERROR(single_layer.Apply(normals, potentials, Progress()));
  MultiVector w(std::ssize(mesh.vertices), 1);
  for (int64_t corner = 0; corner < potentials.rows(); ++corner) {
    for (int axis = 0; axis < 3; ++axis) {
      w.Add(mesh.triangles[corner / 3][corner % 3], 0,
            -wavenumber * wavenumber * normals(corner / 3, axis) * potentials(corner, axis));
    }
  }
  return w;
}

// With the mean eᵀ u and P = I - 1 eᵀ, W = Pᵀ (W P + w eᵀ) + e wᵀ.
LinearOperator Deflated(const Boundary& boundary, const LinearOperator& hypersingular,
                        absl::StatusOr<MultiVector> of_ones) {
  std::vector<double> e = boundary.mass().vertex_areas();
  const double area = std::accumulate(e.begin(), e.end(), 0.0);
  for (double& entry : e) entry /= area;
  const auto product = [=, w = std::move(of_ones)](const MultiVector& x, MultiVector& y,
                                                   const Progress& progress) -> absl::Status {
    H2BEM_RETURN_IF_ERROR(w.status());
    MultiVector rest = x;
    std::vector<Scalar> means(x.count());
    for (int64_t k = 0; k < x.count(); ++k) {
      for (int64_t i = 0; i < x.rows(); ++i) means[k] += e[i] * x(i, k);
      for (int64_t i = 0; i < x.rows(); ++i) rest.Add(i, k, -means[k]);
    }
    H2BEM_RETURN_IF_ERROR(hypersingular.Apply(rest, y, progress));
    for (int64_t k = 0; k < x.count(); ++k) {
      Scalar missing = 0;
      for (int64_t i = 0; i < x.rows(); ++i) missing += (*w)(i, 0) * rest(i, k) - y(i, k);
      for (int64_t i = 0; i < x.rows(); ++i) y.Add(i, k, means[k] * (*w)(i, 0) + missing * e[i]);
    }
    return absl::OkStatus();
  };
  return {hypersingular.shape(), product};
}

}  // namespace

OperatorSum HypersingularWithExactConstant(const SolveSetting& setting, double tolerance) {
  using enum SpaceKind;
  OperatorSum single_layer =
      WithTolerance(setting.Operator(Term::kSingleLayer, kP1, kP0), tolerance);
  single_layer.summands.front().integral.value().surface =
      WithOwnCorners(setting.boundary().mesh());
  OperatorSum sum;
  sum.summands.emplace_back().composite =
      std::make_shared<OperatorSum::Composite>(OperatorSum::Composite{
          {WithTolerance(setting.Operator(Term::kHypersingular, kP1, kP1), tolerance),
           std::move(single_layer)},
          [&boundary = setting.boundary(),
           wavenumber = setting.wavenumber()](const std::vector<LinearOperator>& parts) {
            return Deflated(boundary, parts[0], ProductWithOnes(boundary, wavenumber, parts[1]));
          }});
  return sum;
}

OperatorSum WithTolerance(OperatorSum sum, double tolerance) {
  for (OperatorSum::Summand& summand : sum.summands) {
    if (summand.integral) summand.integral->tolerance = tolerance;
  }
  return sum;
}

}  // namespace h2bem
