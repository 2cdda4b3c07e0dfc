#include "engine/formulations/neumann.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/both_faces.h"
#include "engine/formulations/coupling.h"
#include "engine/formulations/exact_constant.h"
#include "engine/formulations/free_constants.h"
#include "engine/formulations/kinks.h"
#include "engine/formulations/moments.h"
#include "engine/formulations/weak_scatterers.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

// In a bounded region a constant pressure meets only κ² times the volume, which the operators'
// error must stay below.
void HeedLowFrequency(SolveSetting& setting) {
  const Boundary& boundary = setting.boundary();
  if (setting.wavenumber() == 0.0 || (setting.is_exterior() && !boundary.has_cavities())) return;
  double least_area = Box::kInfinity;
  for (const std::vector<int32_t>& region : boundary.BoundedRegions(setting.is_exterior())) {
    double area = 0;
    for (const int32_t triangle : region) area += boundary.areas()[triangle];
    least_area = std::min(least_area, area);
  }
  const double stiffness = std::pow(std::abs(setting.wavenumber()) * RadiusOfArea(least_area), 2);
  if (stiffness == 0 || stiffness >= 1) return;
  setting.Tighten(stiffness);
  if (setting.tolerance() < 1e-2 * stiffness) return;
  setting.Warn(
      absl::StrFormat("The wavelength is %.2g times the size of an enclosed region. The mean of "
                      "the field in it needs a tolerance below %.1g.",
                      3 / std::sqrt(stiffness), 1e-2 * stiffness));
}

// Whether the constant in a room may be taken exactly, so that the operators need not tighten. Its
// size follows from the net flux, which the error of the flux's operator must then not rival.
bool MayTakeConstantExactly(const SolveSetting& setting, const MultiVector& t,
                            const MultiVector& incident_fluxes) {
  constexpr double kLeastNetPart = 0.3;
  const Boundary& boundary = setting.boundary();
  if (setting.is_exterior() || boundary.sheets().size() > 1 || boundary.has_screens()) return false;
  for (int64_t load = 0; load < t.count(); ++load) {
    Scalar net = 0;
    double gross = 0;
    for (int64_t i = 0; i < t.rows(); ++i) {
      net += boundary.areas()[i] * t(i, load) - incident_fluxes(i, load);
      gross += boundary.areas()[i] * std::abs(t(i, load));
    }
    if (std::abs(net) < kLeastNetPart * gross) return false;
  }
  return true;
}

// first + α second, with each row's own α.
OperatorSum Combined(const SolveSetting& setting, const Coupling& alpha, WeightedTerms first,
                     WeightedTerms second, SpaceKind rows, SpaceKind columns) {
  Weights sum = WeightedSum(first);
  if (!alpha.uniform) {
    return setting.Operator(sum, rows, columns) +
           Diagonal(alpha.by_vertex) * setting.Operator(WeightedSum(second), rows, columns);
  }
  for (const auto& [term, weight] : second) sum[term] += *alpha.uniform * weight;
  return setting.Operator(sum, rows, columns);
}

// It takes t to its part of the right side. The integrals are left out if t is 0 on all bodies.
OperatorSum FluxOperator(const SolveSetting& setting, const Coupling& alpha, const MassMatrix& mass,
                         bool has_flux_on_bodies) {
  const std::vector<double>& on_bodies = setting.boundary().closed();
  // A body has the jump of one side, and a screen that of both.
  std::vector<double> jumps;
  jumps.reserve(on_bodies.size());
  for (const double closed : on_bodies) jumps.push_back(setting.sigma() * (1 - closed / 2));
  OperatorSum local = mass.Moments() * Diagonal(std::move(jumps));
  if (!has_flux_on_bodies) return local;
  return local + Combined(setting, alpha, {{kAdjointDoubleLayer, -1}},
                          {{kSingleLayer, setting.sigma()}}, mass.linear_space(), kP0) *
                     Diagonal(on_bodies);
}

// It takes each triangle's mean of u to the part of t by which the walls yield, if any do.
absl::StatusOr<std::optional<SparseOperator>> Admittance(const Problem& problem,
                                                         const SolveSetting& setting) {
  if (problem.walls.empty()) return std::nullopt;
  H2BEM_ASSIGN_OR_RETURN(std::vector<Scalar> sums,
                         SumAdmittances(setting.boundary(), problem, setting.wavenumber()));
  for (Scalar& sum : sums) sum *= Scalar(0, setting.sigma()) * setting.wavenumber();
  return Diagonal(std::move(sums));
}

OperatorSum ChoosePreconditioner(const SolveSetting& setting, const MassMatrix& mass,
                                 const Coupling& alpha) {
  // From this κ times the radius on, it takes fewer steps than a real kernel.
  constexpr double kLeastPhase = 2;
  if (setting.is_exterior() && setting.has_waves() && alpha.uniform.value_or(0) != 0.0 &&
      (HasWaveForm(setting.FormAt(setting.wavenumber())) ||
       std::abs(setting.wavenumber()) * setting.boundary().radius() > kLeastPhase)) {
    return RadiationPreconditioner(mass, setting.wavenumber());
  }
  return CalderonPreconditioner(kSingleLayer, mass, setting.decay());
}

const char* NameOf(const SolveSetting& setting) {
  if (setting.needs_coupling()) return "Burton-Miller";
  return setting.boundary().has_screens() ? "rigid screen" : "direct";
}

}  // namespace

absl::StatusOr<SystemPlan> FormulateNeumann(const Problem& problem, SolveSetting setting,
                                            const Progress& progress) {
  const double usual_tolerance = setting.tolerance();
  HeedLowFrequency(setting);
  const Boundary& boundary = setting.boundary();
  const Scalar wavenumber = setting.wavenumber();
  const double sigma = setting.sigma();
  const SpaceKind space = boundary.has_screens() ? kP1ZeroRim : kP1;
  const MassMatrix mass = space == kP1 ? boundary.mass() : MassMatrix(boundary.mesh(), space);
  const Coupling alpha =
      setting.needs_coupling() ? FindCoupling(boundary, wavenumber) : NoCoupling(boundary);
  const FreeConstants constants(setting);

  // The data.
  H2BEM_ASSIGN_OR_RETURN(Moments data, DataMoments(boundary, problem, wavenumber, progress));
  H2BEM_ASSIGN_OR_RETURN(Moments values, IncidentMoments(boundary, problem, wavenumber,
                                                         Condition::kDirichlet, progress));
  H2BEM_ASSIGN_OR_RETURN(Moments slopes, IncidentMoments(boundary, problem, wavenumber,
                                                         Condition::kNeumann, progress));
  H2BEM_ASSIGN_OR_RETURN(const std::optional<SparseOperator> admittance,
                         Admittance(problem, setting));
  MultiVector t = ScaleRows(Reciprocals(boundary.areas()), std::move(data.constant));
  if (const auto warning = BothFacesWarning(boundary, problem, t)) setting.Warn(*warning);
  H2BEM_RETURN_IF_ERROR(constants.Balance(slopes.constant, t, setting));
  std::optional<IncidentTraces> left_out = LeaveOutOnWeakScatterers(setting, mass, values, slopes);
  if (left_out) t -= left_out->t;
  if (left_out && admittance) t += (*admittance)(left_out->mean_u);

  // The equation.
  OperatorSum flux =
      FluxOperator(setting, alpha, mass, admittance || !ScaleRows(boundary.closed(), t).IsZero());
  OperatorSum matrix = Combined(setting, alpha, {{kHypersingular, 1}},
                                {{kMass, 0.5}, {kDoubleLayer, sigma}}, space, space);
  // Less tightening than this costs less than the exact constant's operator.
  constexpr double kLeastTightening = 10;
  if (usual_tolerance > kLeastTightening * setting.tolerance() &&
      MayTakeConstantExactly(setting, t, slopes.constant)) {
    flux = WithTolerance(std::move(flux), usual_tolerance);
    matrix = HypersingularWithExactConstant(setting, usual_tolerance);
  }
  if (admittance) matrix = matrix + flux * (-1.0 * *admittance * mass.Means());
  if (const double part = PartOfKinksToRemove(boundary, wavenumber); part > 0)
    matrix = matrix + KinkEnergy(boundary, mass.vertex_areas(), alpha.by_vertex, -part);
  if (!constants.empty()) matrix = matrix + constants.Penalty();
  const Method method =
      setting.needs_coupling() || setting.has_waves() ? Method::kGmres : Method::kCg;
  RightSide right_side = {
      ScaleRows(alpha.by_vertex, std::move(values.linear)) - sigma * std::move(slopes.linear), flux,
      t};

  // The way back.
  auto recover = [=, &boundary, t = std::move(t), left_out = std::move(left_out)](
                     MultiVector u, Solution& solution, Progress& /*progress*/) mutable {
    constants.SetMeansToZero(u);
    if (admittance) t += (*admittance)(mass.Means()(u));
    solution.layers.push_back({kP1, {0, -sigma}, u});
    solution.layers.push_back({kP0, {sigma, 0}, ScaleRows(boundary.closed(), t)});
    if (left_out) u += left_out->u;
    if (left_out) t += left_out->t;
    solution.arrays.push_back(
        {boundary.has_screens() ? "dirichlet_jump" : "dirichlet", kP1, std::move(u)});
    solution.arrays.push_back({"neumann", kP0, std::move(t)});
    return absl::OkStatus();
  };
  return SystemPlan{NameOf(setting),
                    setting,
                    {matrix,
                     method,
                     {space, Condition::kNeumann, mass.vertex_areas()},
                     ChoosePreconditioner(setting, mass, alpha)},
                    std::move(right_side),
                    std::move(recover)};
}

}  // namespace h2bem
