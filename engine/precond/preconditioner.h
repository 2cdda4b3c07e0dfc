// Approximate inverses of square operators. The term of the highest order decides:
//
//   W on P1   4 M⁻¹ V M⁻¹, since V W = I/4 - K² (Calderón's identity)
//   M         M⁻¹, for the equations of the second kind
//   V on P1   4 M⁻¹ W M⁻¹
//   V on P0   single_layer_inverse.h
//
// V and W in these take Yukawa's kernel, so each is symmetric and positive definite before it is
// divided by its term's weight.

#ifndef ENGINE_PRECOND_PRECONDITIONER_H_
#define ENGINE_PRECOND_PRECONDITIONER_H_

#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/mass_matrix.h"
#include "engine/assembly/operator_sum.h"
#include "engine/mesh/check/check.h"
#include "engine/precond/preconditioner_cache.h"

namespace h2bem {

// The arguments of SingleLayerInverse::Create.
struct InverseFactorPlan {
  const SurfaceMesh* mesh = nullptr;
  std::vector<double> areas;
  double decay = 0;
};

// For unknowns of several kinds: rest + spread · diag(factors) · gather.
struct BlockPreconditionerPlan {
  OperatorSum rest;
  SparseOperator spread;
  std::vector<InverseFactorPlan> factors;
  SparseOperator gather;
};

// A preconditioner that is described, but not yet made.
using PreconditionerPlan = std::variant<OperatorSum, InverseFactorPlan, BlockPreconditionerPlan>;

// The integral operators that it needs.
std::vector<AssemblyOptions> IntegralsOf(const PreconditionerPlan& plan);
// The most that its inverse factors take.
int64_t FactorBytes(const PreconditionerPlan& plan);

// The decay of Yukawa's kernel in a preconditioner: |κ|, rounded so that a sweep needs few of them.
double PreconditionerDecay(const MeshReport& mesh, Scalar wavenumber);

// M⁻¹ for P1, roughly.
OperatorSum MassPreconditioner(const MassMatrix& mass);
// M⁻¹ A M⁻¹, where A is the operator of the opposite order: V or W.
OperatorSum CalderonPreconditioner(Term opposite, const MassMatrix& mass, double decay);

// For Burton and Miller's W + α (M/2 ∓ K) outside a body of many wavelengths. On a plane, that
// multiplies a wave of the number ξ by (√(ξ² - κ²) - iκ)/2, where the root is the on-surface
// radiation condition. V with a larger and damped wavenumber k multiplies it by 1/(2 √(ξ² - k²)),
// which is nearly a multiple of the inverse for all ξ. Its kernel dies out within a wavelength, so
// the matrix is sparse.
OperatorSum RadiationPreconditioner(const MassMatrix& mass, Scalar wavenumber);

// CalderonPreconditioner with V, on a surface of its own, which the result keeps.
OperatorSum CalderonPreconditioner(const std::shared_ptr<const SurfaceMesh>& surface, double decay);

// `factor` times the planned preconditioner is near the inverse of an operator.
struct ScaledPreconditioner {
  PreconditionerPlan plan;
  Scalar factor;
};

// It follows the table above. FAILED_PRECONDITION if the operator has none. The spaces must be
// whole, and the mesh must outlive it.
absl::StatusOr<ScaledPreconditioner> PlanPreconditioner(const CheckedMesh& mesh,
                                                        const AssemblyOptions& of);

struct Preconditioner {
  LinearOperator matrix;  // It is its own transpose.
  int64_t own_bytes = 0;  // The operators that were fetched do not count.
};

absl::StatusOr<Preconditioner> Realize(
    const PreconditionerPlan& plan, FetchOperator fetch, PreconditionerCache& cache,
    Progress& progress, const std::optional<AssembledSingleLayer>& assembled = std::nullopt);

}  // namespace h2bem

#endif  // ENGINE_PRECOND_PRECONDITIONER_H_
