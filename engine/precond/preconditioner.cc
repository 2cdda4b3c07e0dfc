#include "engine/precond/preconditioner.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

using enum Term;

// The steps of MassMatrix::Inverse, and the tolerance of the opposite operator.
constexpr int kMassSteps = 3;
constexpr double kTolerance = 3e-3;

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

OperatorSum MassPreconditioner(const MassMatrix& mass) { return mass.Inverse(kMassSteps); }

OperatorSum CalderonPreconditioner(Term opposite, const MassMatrix& mass, double decay) {
  const SpaceKind space = mass.linear_space();
  const AssemblyOptions options = {opposite, {0, decay}, space, space, kTolerance, {}};
  return mass.Inverse(kMassSteps) * OperatorSum(options) * mass.Inverse(kMassSteps);
}

absl::StatusOr<ScaledPreconditioner> PlanPreconditioner(const CheckedMesh& mesh,
                                                        const AssemblyOptions& of) {
  H2BEM_ASSIGN_OR_RETURN(const Term leading, LeadingTerm(of));
  const Scalar factor = 1.0 / of.weights[leading];
  const double decay = PreconditionerDecay(mesh.report, of.wavenumber);
  if (of.row_space.kind() == SpaceKind::kP0) {
    const std::vector<double> areas = FunctionSpace(SpaceKind::kP0, mesh.surface).integrals();
    if (leading == kMass)
      return ScaledPreconditioner{OperatorSum(Diagonal(Reciprocals(areas))), factor};
    return ScaledPreconditioner{InverseFactorPlan{&mesh.surface, areas, decay}, factor};
  }
  const MassMatrix mass(mesh.conforming(), of.row_space.kind());
  if (leading == kMass) return ScaledPreconditioner{MassPreconditioner(mass), factor};
  if (leading == kHypersingular)
    return ScaledPreconditioner{CalderonPreconditioner(kSingleLayer, mass, decay), 4.0 * factor};
  // Without a decay, W would annihilate constants.
  const double least_decay = PowerOfTwoBelow(2 / MeanRadius(mesh.report));
  return ScaledPreconditioner{
      CalderonPreconditioner(kHypersingular, mass, std::max(decay, least_decay)), 4.0 * factor};
}

absl::StatusOr<Preconditioner> Realize(const PreconditionerPlan& plan, FetchOperator fetch,
                                       PreconditionerCache& cache, Progress& progress) {
  if (const auto* sum = std::get_if<OperatorSum>(&plan)) {
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator matrix, Realize(*sum, fetch));
    return Preconditioner{matrix};
  }
  const auto& [mesh, areas, decay] = std::get<InverseFactorPlan>(plan);
  H2BEM_ASSIGN_OR_RETURN(const auto inverse, cache.Get(*mesh, areas, decay, progress));
  const SparseOperator matrix(
      {std::ssize(areas), std::ssize(areas)},
      [inverse](const MultiVector& x, MultiVector& y) { inverse->Apply(x, y); });
  return Preconditioner{matrix, inverse->bytes()};
}

}  // namespace h2bem
