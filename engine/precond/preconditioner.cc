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

SparseOperator AsOperator(std::shared_ptr<const SingleLayerInverse> inverse, int64_t size) {
  return {{size, size}, [inverse = std::move(inverse)](const MultiVector& x, MultiVector& y) {
            inverse->Apply(x, y);
          }};
}

// Its factors belong to surfaces that no other solve has, and so pass the cache by.
absl::StatusOr<Preconditioner> RealizeBlocks(const BlockPreconditionerPlan& plan,
                                             FetchOperator fetch, Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const LinearOperator rest, Realize(plan.rest, fetch));
  std::vector<BlockPlace> places;
  std::vector<LinearOperator> blocks;
  int64_t size = 0;
  int64_t bytes = 0;
  for (const auto& [mesh, areas, decay] : plan.factors) {
    H2BEM_ASSIGN_OR_RETURN(SingleLayerInverse inverse,
                           SingleLayerInverse::Create(*mesh, areas, decay, progress));
    bytes += inverse.bytes();
    places.push_back({size, size});
    blocks.push_back(AsOperator(std::make_shared<const SingleLayerInverse>(std::move(inverse)),
                                std::ssize(areas)));
    size += std::ssize(areas);
  }
  return Preconditioner{rest + plan.spread *
                                   BlockOperator(size, size, std::move(places), std::move(blocks)) *
                                   plan.gather,
                        bytes};
}

}  // namespace

std::vector<AssemblyOptions> IntegralsOf(const PreconditionerPlan& plan) {
  if (const auto* sum = std::get_if<OperatorSum>(&plan)) return sum->Integrals();
  if (const auto* blocks = std::get_if<BlockPreconditionerPlan>(&plan))
    return blocks->rest.Integrals();
  return {};
}

int64_t FactorBytes(const PreconditionerPlan& plan) {
  int64_t triangles = 0;
  if (const auto* factor = std::get_if<InverseFactorPlan>(&plan))
    triangles = std::ssize(factor->areas);
  if (const auto* blocks = std::get_if<BlockPreconditionerPlan>(&plan)) {
    for (const InverseFactorPlan& factor : blocks->factors)
      triangles += std::ssize(factor.areas) - std::ranges::count(factor.areas, 0);
  }
  return triangles * SingleLayerInverse::kBytesPerTriangle;
}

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

OperatorSum RadiationPreconditioner(const MassMatrix& mass, Scalar wavenumber) {
  // The steps hardly change within a fifth of these parts of k.
  constexpr double kReal = 1.3;
  constexpr double kImaginary = 0.7;
  constexpr double kLoosest = 1e-2;
  const Scalar damped =
      std::abs(wavenumber) * Scalar(std::copysign(kReal, wavenumber.real()), kImaginary);
  const SpaceKind space = mass.linear_space();
  AssemblyOptions options = {kSingleLayer, damped, space, space, kLoosest, {}};
  options.form = OperatorForm::kNearPart;
  return mass.Inverse(kMassSteps) * OperatorSum(options) * mass.Inverse(kMassSteps);
}

OperatorSum CalderonPreconditioner(const std::shared_ptr<const SurfaceMesh>& surface,
                                   double decay) {
  OperatorSum sum =
      CalderonPreconditioner(kSingleLayer, MassMatrix(*surface, SpaceKind::kP1), decay);
  sum.summands.front().integral.value().surface = surface;
  return sum;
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
                                       PreconditionerCache& cache, Progress& progress,
                                       const std::optional<AssembledSingleLayer>& assembled) {
  if (const auto* sum = std::get_if<OperatorSum>(&plan)) {
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator matrix, Realize(*sum, fetch));
    return Preconditioner{matrix};
  }
  if (const auto* blocks = std::get_if<BlockPreconditionerPlan>(&plan))
    return RealizeBlocks(*blocks, fetch, progress);
  const auto& [mesh, areas, decay] = std::get<InverseFactorPlan>(plan);
  H2BEM_ASSIGN_OR_RETURN(const auto inverse, cache.Get(*mesh, areas, decay, assembled, progress));
  return Preconditioner{AsOperator(inverse, std::ssize(areas)), inverse->bytes()};
}

}  // namespace h2bem
