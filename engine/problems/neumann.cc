#include "engine/problems/neumann.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/problems/both_faces.h"
#include "engine/problems/coupling.h"
#include "engine/problems/free_constants.h"
#include "engine/problems/groups.h"
#include "engine/problems/moments.h"
#include "engine/problems/weak_scatterers.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

// In a bounded region a constant pressure meets only κ² times the volume, which the operators'
// error must stay below.
void HeedLowFrequency(SolveRun& run) {
  const Boundary& boundary = run.boundary();
  if (run.wavenumber() == 0.0 || (run.solution().is_exterior && !boundary.has_cavities())) return;
  double least_area = Box::kInfinity;
  for (const std::vector<int32_t>& region : boundary.BoundedRegions(run.solution().is_exterior)) {
    double area = 0;
    for (const int32_t triangle : region) area += boundary.areas()[triangle];
    least_area = std::min(least_area, area);
  }
  const double stiffness = std::pow(std::abs(run.wavenumber()) * RadiusOfArea(least_area), 2);
  if (stiffness == 0 || stiffness >= 1) return;
  run.Tighten(stiffness);
  if (run.solution().summary.tolerance < 1e-2 * stiffness) return;
  run.Warn(
      absl::StrFormat("The wavelength is %.2g times the size of an enclosed region. The mean of "
                      "the field in it needs a tolerance below %.1g.",
                      3 / std::sqrt(stiffness), 1e-2 * stiffness));
}

class NeumannSolver {
 public:
  NeumannSolver(const Problem& problem, SolveRun& run)
      : problem_(problem),
        run_(run),
        boundary_(run.boundary()),
        space_(boundary_.has_screens() ? kP1ZeroRim : kP1),
        mass_(boundary_.mesh(), space_),
        alpha_{Vector(boundary_.mesh().vertices.size()), 0} {
    if (run.needs_coupling()) alpha_ = FindCoupling(boundary_, run.wavenumber());
  }

  const char* formulation() const {
    if (run_.needs_coupling()) return "Burton-Miller";
    return boundary_.has_screens() ? "rigid screen" : "direct";
  }

  absl::Status Solve() {
    H2BEM_ASSIGN_OR_RETURN(const Moments data,
                           DataMoments(boundary_, problem_, run_.wavenumber(), run_.progress()));
    H2BEM_ASSIGN_OR_RETURN(Moments values, Incident(Condition::kDirichlet));
    H2BEM_ASSIGN_OR_RETURN(Moments slopes, Incident(Condition::kNeumann));
    Block t = Means(data.constant);
    if (const auto warning = BothFacesWarning(boundary_, problem_, t)) run_.Warn(*warning);
    const FreeConstants constants(run_);
    H2BEM_RETURN_IF_ERROR(constants.Balance(slopes.constant, t));
    H2BEM_ASSIGN_OR_RETURN(const Vector admittances, Admittances());
    const std::optional<Traces> left_out = LeaveOutIncident(admittances, values, slopes, t);

    LinearMap of_t;
    if (!admittances.empty() || !AreZero(Scaled(boundary_.closed(), t))) {
      H2BEM_ASSIGN_OR_RETURN(
          of_t, Combined({{kAdjointDoubleLayer, -1}}, {{kSingleLayer, run_.side()}}, kP0));
    }
    Block b = Scaled(alpha_.by_vertex, std::move(values.linear));
    AddScaled(-run_.side(), slopes.linear, b);
    values = slopes = {};
    H2BEM_RETURN_IF_ERROR(AddFlux(of_t, 1, t, b));
    H2BEM_ASSIGN_OR_RETURN(Block u, Iterate(of_t, admittances, constants, b));

    constants.SetMeansToZero(u);
    if (!admittances.empty()) AddScaled(1, Scaled(admittances, mass_.Means(u)), t);
    Solution& solution = run_.solution();
    solution.layers = {{kP1, {0, -run_.side()}, u},
                       {kP0, {run_.side(), 0}, Scaled(boundary_.closed(), t)}};
    if (left_out) {
      AddScaled(1, left_out->u, u);
      AddScaled(1, left_out->t, t);
    }
    solution.arrays = {
        {boundary_.has_screens() ? "dirichlet_jump" : "dirichlet", kP1, std::move(u)},
        {"neumann", kP0, std::move(t)}};
    return absl::OkStatus();
  }

 private:
  using Terms = std::initializer_list<std::pair<Term, Scalar>>;

  struct Traces {
    Block u;
    Block t;
  };

  absl::StatusOr<Moments> Incident(Condition trace) const {
    return IncidentMoments(boundary_, problem_, run_.wavenumber(), trace, run_.progress());
  }

  Block Means(const Block& moments) const {
    return Scaled(Reciprocals(boundary_.areas()), moments);
  }

  // On weak scatterers, moves the incident field from the right side into `t`, and returns its
  // traces there. None if there are no such bodies.
  std::optional<Traces> LeaveOutIncident(const Vector& admittances, Moments& values,
                                         Moments& slopes, Block& t) const {
    // The constant that Laplace's equation leaves free in a cavity is fixed for the whole field.
    const bool has_free_constants = run_.wavenumber() == 0.0 && boundary_.has_cavities();
    if (!problem_.is_exterior || has_free_constants) return std::nullopt;
    const Block mean_values = Means(values.constant);
    const Block mean_slopes = Means(slopes.constant);
    const WeakScatterers weak = FindWeakScatterers(boundary_, mean_values, mean_slopes);
    if (!weak.has_any) return std::nullopt;
    Traces traces = {
        Scaled(weak.by_vertex, mass_.Solve(values.linear, MassMatrix::kStepsToRounding)),
        Scaled(weak.by_triangle, mean_slopes)};
    AddScaled(-1, traces.t, t);
    if (!admittances.empty())
      AddScaled(1, Scaled(admittances, Scaled(weak.by_triangle, mean_values)), t);
    for (Block* moments : {&values.linear, &slopes.linear})
      AddScaled(-1, Scaled(weak.by_vertex, *moments), *moments);
    return traces;
  }

  absl::StatusOr<Block> Iterate(const LinearMap& of_t, const Vector& admittances,
                                const FreeConstants& constants, const Block& b) {
    H2BEM_ASSIGN_OR_RETURN(
        const LinearMap of_u,
        Combined({{kHypersingular, 1}}, {{kMass, 0.5}, {kDoubleLayer, run_.side()}}, space_));
    const auto matrix = [&](const Block& u) -> absl::StatusOr<Block> {
      H2BEM_ASSIGN_OR_RETURN(Block product, of_u(u));
      if (!admittances.empty()) {
        H2BEM_RETURN_IF_ERROR(AddFlux(of_t, -1, Scaled(admittances, mass_.Means(u)), product));
      }
      constants.AddPenalty(u, product);
      return product;
    };
    H2BEM_ASSIGN_OR_RETURN(const LinearMap preconditioner,
                           run_.HypersingularPreconditioner(space_, mass_));
    const Method method = run_.needs_coupling() || run_.has_waves() ? Method::kGmres : Method::kCg;
    return run_.Iterate({method, matrix, preconditioner, Reciprocals(mass_.vertex_areas())},
                        {space_, Condition::kNeumann}, b);
  }

  // t / u by triangle. Empty without impedances.
  absl::StatusOr<Vector> Admittances() const {
    if (problem_.impedances.empty()) return Vector();
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                           AssignItems(boundary_.checked(), problem_.impedances, ""));
    Vector admittances(owners.size());
    for (size_t i = 0; i < owners.size(); ++i) {
      if (owners[i] == kNoGroup) continue;
      admittances[i] =
          Scalar(0, run_.side()) * run_.wavenumber() / problem_.impedances[owners[i]].value;
    }
    return admittances;
  }

  // first + α second, with each row's own α.
  absl::StatusOr<LinearMap> Combined(Terms first, Terms second, SpaceKind columns) {
    if (alpha_.uniform) {
      Weights sum = WeightedSum(first);
      for (const auto& [term, weight] : second) sum[term] += *alpha_.uniform * weight;
      return run_.Operator(sum, space_, columns);
    }
    H2BEM_ASSIGN_OR_RETURN(const LinearMap on_all,
                           run_.Operator(WeightedSum(first), space_, columns));
    H2BEM_ASSIGN_OR_RETURN(const LinearMap on_bodies,
                           run_.Operator(WeightedSum(second), space_, columns));
    return [this, on_all, on_bodies](const Block& x) -> absl::StatusOr<Block> {
      H2BEM_ASSIGN_OR_RETURN(Block product, on_all(x));
      H2BEM_ASSIGN_OR_RETURN(Block more, on_bodies(x));
      AddScaled(1, Scaled(alpha_.by_vertex, std::move(more)), product);
      return product;
    };
  }

  // Adds `factor` times the right side's share of t. `of_t` is empty if t is 0 on all bodies.
  absl::Status AddFlux(const LinearMap& of_t, double factor, const Block& t, Block& sum) const {
    const Block on_bodies = Scaled(boundary_.closed(), t);
    // A screen has the jump of both its sides.
    AddScaled(factor * run_.side(), mass_.Moments(t), sum);
    AddScaled(-factor * run_.side() / 2, mass_.Moments(on_bodies), sum);
    if (!of_t) return absl::OkStatus();
    H2BEM_ASSIGN_OR_RETURN(const Block product, of_t(on_bodies));
    AddScaled(factor, product, sum);
    return absl::OkStatus();
  }

  const Problem& problem_;
  SolveRun& run_;
  const Boundary& boundary_;
  SpaceKind space_;
  MassMatrix mass_;
  Coupling alpha_;
};

}  // namespace

absl::StatusOr<Solution> SolveNeumann(const Problem& problem, SolveRun run) {
  HeedLowFrequency(run);
  NeumannSolver solver(problem, run);
  H2BEM_RETURN_IF_ERROR(solver.Solve());
  return std::move(run).Finish(solver.formulation());
}

}  // namespace h2bem
