#include "engine/problems/preconditioner.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/problems/boundary.h"
#include "engine/solve/matrix_map.h"

namespace h2bem {
namespace {

using enum Term;

absl::StatusOr<Term> LeadingTerm(const AssemblyOptions& of) {
  if (of.row_space != of.column_space) {
    return absl::FailedPreconditionError(
        "the operator has no preconditioner: its rows and columns have different spaces");
  }
  if (of.weights.HasAny(kHypersingular)) return kHypersingular;
  if (of.weights.HasAny(kMass)) return kMass;
  if (!of.weights.HasAny(kDoubleLayer, kAdjointDoubleLayer)) return kSingleLayer;
  return absl::FailedPreconditionError(
      "the operator has no preconditioner: a double layer needs a mass matrix beside it, as in "
      "0.5 * mass + double layer");
}

double PowerOfTwoBelow(double value) { return std::exp2(std::ilogb(value)); }

}  // namespace

double PreconditionerDecay(const MeshReport& mesh, Scalar wavenumber) {
  const double size = std::abs(wavenumber);
  return size * MeanRadius(mesh) < 0.5 ? 0 : PowerOfTwoBelow(size);
}

AssemblyOptions OppositeOperator(Term term, SpaceKind space, double decay) {
  constexpr double kTolerance = 3e-3;
  return {term, {0, decay}, space, space, kTolerance, {}};
}

absl::StatusOr<Block> ApplyCalderon(const LinearMap& opposite, const MassMatrix& mass,
                                    const Block& residuals) {
  H2BEM_ASSIGN_OR_RETURN(const Block product,
                         opposite(mass.Solve(residuals, kPreconditionerMassSteps)));
  return mass.Solve(product, kPreconditionerMassSteps);
}

Preconditioner::Preconditioner(const SurfaceMesh& mesh, SpaceKind space)
    : space_(space), mass_(mesh, space == SpaceKind::kP0 ? SpaceKind::kP1 : space) {}

absl::StatusOr<Preconditioner> Preconditioner::Create(const CheckedMesh& mesh,
                                                      const AssemblyOptions& of,
                                                      const OperatorSource& source,
                                                      Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const Term leading, LeadingTerm(of));
  Preconditioner made(mesh.ForSpaces(of.row_space, of.row_space), of.row_space);
  made.factor_ = 1.0 / of.weights[leading];
  if (leading == kMass) return made;

  const double decay = PreconditionerDecay(mesh.report, of.wavenumber);
  if (of.row_space == SpaceKind::kP0) {
    H2BEM_ASSIGN_OR_RETURN(
        made.inverse_,
        source.preconditioners.Get(mesh.surface, made.mass_.triangle_areas(), decay, progress));
    return made;
  }
  // Without a decay, W would annihilate constants.
  const AssemblyOptions opposite =
      leading == kHypersingular
          ? OppositeOperator(kSingleLayer, of.row_space, decay)
          : OppositeOperator(kHypersingular, of.row_space,
                             std::max(decay, PowerOfTwoBelow(2 / MeanRadius(mesh.report))));
  H2BEM_ASSIGN_OR_RETURN(AssembledOperator assembled,
                         source.assemble(opposite, OperatorRole::kPreconditioner, progress));
  made.opposite_ = std::move(assembled.matrix);
  made.factor_ *= 4;
  return made;
}

absl::StatusOr<Block> Preconditioner::Apply(const Block& residuals, bool conjugate,
                                            const Progress& progress) const {
  Block x;
  if (inverse_ != nullptr) {
    x = inverse_->Apply(residuals);
  } else if (opposite_ != nullptr) {
    H2BEM_ASSIGN_OR_RETURN(x, ApplyCalderon(MatrixMap(opposite_, progress), mass_, residuals));
  } else if (space_ == SpaceKind::kP0) {
    x = Scaled(Reciprocals(mass_.triangle_areas()), residuals);
  } else {
    x = mass_.Solve(residuals, kPreconditionerMassSteps);
  }
  const Scalar factor = conjugate ? std::conj(factor_) : factor_;
  for (Vector& vector : x) {
    for (Scalar& value : vector) value *= factor;
  }
  return x;
}

}  // namespace h2bem
