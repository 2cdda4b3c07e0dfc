// Approximate inverses of square operators. The term of the highest order decides:
//
//   W on P1   4 M⁻¹ V M⁻¹, since V W = I/4 - K² (Calderón's identity)
//   M         M⁻¹, for the equations of the second kind
//   V on P1   4 M⁻¹ W M⁻¹
//   V on P0   single_layer_inverse.h
//
// V and W in these take Yukawa's kernel, so each is symmetric and positive definite before it is
// divided by its term's weight.

#ifndef ENGINE_PROBLEMS_PRECONDITIONER_H_
#define ENGINE_PROBLEMS_PRECONDITIONER_H_

#include <cstdint>
#include <memory>

#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "engine/mesh/check.h"
#include "engine/problems/operator_source.h"
#include "engine/solve/block.h"
#include "engine/solve/mass_matrix.h"

namespace h2bem {

// Immutable, and so thread-safe. The mesh must outlive it.
class Preconditioner {
 public:
  // FAILED_PRECONDITION if the operator has none.
  static absl::StatusOr<Preconditioner> Create(const CheckedMesh& mesh, const AssemblyOptions& of,
                                               const OperatorSource& source, Progress& progress);

  // It is its own transpose, and `conjugate` gives its adjoint.
  absl::StatusOr<Block> Apply(const Block& residuals, bool conjugate,
                              const Progress& progress) const;

 private:
  Preconditioner(const SurfaceMesh& mesh, SpaceKind space);

  SpaceKind space_;
  MassMatrix mass_;
  Scalar factor_ = 1;
  // At most one of these.
  std::shared_ptr<const SingleLayerInverse> inverse_;
  std::shared_ptr<const H2Matrix> opposite_;
};

// Of Yukawa's kernel in a preconditioner: |κ|, rounded so that a sweep needs few of them.
double PreconditionerDecay(const MeshReport& mesh, Scalar wavenumber);

// V or W for Calderón's preconditioner.
AssemblyOptions OppositeOperator(Term term, SpaceKind space, double decay);

// M⁻¹ A M⁻¹ r, for that operator A.
absl::StatusOr<Block> ApplyCalderon(const LinearMap& opposite, const MassMatrix& mass,
                                    const Block& residuals);

// Of MassMatrix::Solve in a preconditioner.
inline constexpr int kPreconditionerMassSteps = 3;

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_PRECONDITIONER_H_
