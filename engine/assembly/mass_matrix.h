// The mass matrices of P0 and P1 functions, straight from the triangles.

#ifndef ENGINE_ASSEMBLY_MASS_MATRIX_H_
#define ENGINE_ASSEMBLY_MASS_MATRIX_H_

#include <memory>
#include <vector>

#include "engine/linalg/linear_operator.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/space/function_space.h"

namespace h2bem {

// The mesh must outlive it and its operators. Unknowns without a function get zeros.
class MassMatrix {
 public:
  static constexpr int kStepsToRounding = 30;

  // `linear` is one of the P1 spaces.
  MassMatrix(const SurfaceMesh& mesh, SpaceKind linear);

  SpaceKind linear_space() const { return linear_; }
  // The integrals of the functions of P0 and of P1.
  const std::vector<double>& triangle_areas() const { return areas_->of_triangles; }
  const std::vector<double>& vertex_areas() const { return areas_->of_vertices; }

  // It takes a P1 function to its mean on each triangle.
  SparseOperator Means() const;
  // It takes a P0 function to the integrals of that times each P1 function.
  SparseOperator Moments() const;
  // M⁻¹ for P1, with a relative error of 2 / 3^steps. It is linear and positive definite even so.
  SparseOperator Inverse(int steps = kStepsToRounding) const;

 private:
  struct Areas {
    std::vector<double> of_triangles;
    std::vector<double> of_vertices;
    std::vector<double> inverse_of_vertices;
  };

  void Solve(Component<const double> b, int steps, Component<double> x) const;

  const SurfaceMesh* mesh_;
  SpaceKind linear_;
  std::shared_ptr<const Areas> areas_;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_MASS_MATRIX_H_
