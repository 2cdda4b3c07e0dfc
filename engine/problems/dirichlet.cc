#include "engine/problems/dirichlet.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/problems/coupling.h"
#include "engine/problems/field.h"
#include "engine/problems/moments.h"
#include "engine/problems/preconditioner.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

struct Traces {
  Moments data;
  Moments incident;
};

// A constant solves Laplace's equation inside. Taking it out keeps a large one from drowning the
// rest in the operators' error.
Vector TakeOutMeans(const std::vector<double>& areas, Block& values) {
  const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
  Vector means;
  for (Vector& x : values) {
    means.push_back(std::inner_product(x.begin(), x.end(), areas.begin(), Scalar()) / area);
    for (Scalar& value : x) value -= means.back();
  }
  return means;
}

absl::StatusOr<Solution> SolveDirectly(const Traces& traces, Block f, SolveRun run) {
  const Boundary& boundary = run.boundary();
  Solution& solution = run.solution();
  const double side = run.side();
  Block rest = f;
  if (!solution.is_exterior && run.wavenumber() == 0.0) {
    solution.constants = TakeOutMeans(boundary.mass().vertex_areas(), rest);
  }
  Block b(f.size(), Vector(boundary.areas().size()));
  AddScaled(side / 2, Scaled(boundary.areas(), boundary.mass().Means(rest)), b);
  AddScaled(-side, traces.incident.constant, b);
  H2BEM_RETURN_IF_ERROR(run.AddProduct(kDoubleLayer, kP0, kP1, rest, b));
  H2BEM_ASSIGN_OR_RETURN(const Block t, run.SolveSingleLayer(boundary.areas(), b));
  solution.arrays = {{"neumann", kP0, t}, {"dirichlet", kP1, std::move(f)}};
  solution.layers = {{kP0, {side, 0}, t}, {kP1, {0, -side}, std::move(rest)}};
  return std::move(run).Finish("direct");
}

// The field's normal derivative just off each triangle's centroid.
absl::StatusOr<Block> NeumannValues(SolveRun& run) {
  const Boundary& boundary = run.boundary();
  const Box& bounds = boundary.checked().report.bounds;
  const double least_offset = 1e-14 * (bounds.diameter() + Norm(bounds.center()));
  std::vector<int64_t> triangles;
  std::vector<Vec3> points;
  for (int64_t i = 0; i < std::ssize(boundary.areas()); ++i) {
    if (boundary.areas()[i] == 0) continue;
    const TriangleShape shape = boundary.Piece(i).shape;
    const double offset = std::max(1e-6 * boundary.areas()[i] / shape.radius, least_offset);
    triangles.push_back(i);
    points.push_back(shape.centroid - run.side() * offset * shape.normal);
  }
  Block t(run.solution().layers.front().densities.size(), Vector(boundary.areas().size()));
  size_t taken = 0;
  const auto take = [&](size_t load, std::span<const FieldSample> samples) {
    for (const FieldSample& sample : samples) {
      const int64_t triangle = triangles[taken++ % triangles.size()];
      t[load][triangle] = sample.Derivative(boundary.Piece(triangle).shape.normal);
    }
    return absl::OkStatus();
  };
  H2BEM_RETURN_IF_ERROR(StreamFieldInDomain(boundary, run.solution(), points,
                                            {.has_gradient = true}, take, run.progress()));
  return t;
}

absl::StatusOr<LinearMap> CombinedMatrix(const Coupling& coupling, SolveRun& run) {
  const double side = run.side();
  const Scalar single = -side * coupling.uniform.value_or(0);
  H2BEM_ASSIGN_OR_RETURN(
      LinearMap first,
      run.Operator(WeightedSum({{kMass, -side / 2}, {kDoubleLayer, 1}, {kSingleLayer, single}}),
                   kP1, kP1));
  if (coupling.uniform) return first;
  H2BEM_ASSIGN_OR_RETURN(const LinearMap second, run.Operator(kSingleLayer, kP1, kP1));
  return [first, second, side, &coupling](const Block& w) -> absl::StatusOr<Block> {
    H2BEM_ASSIGN_OR_RETURN(Block product, first(w));
    H2BEM_ASSIGN_OR_RETURN(const Block more, second(Scaled(coupling.by_vertex, w)));
    AddScaled(-side, more, product);
    return product;
  };
}

absl::StatusOr<Solution> SolveBrakhageWerner(const Traces& traces, Block f, SolveRun run) {
  const MassMatrix& mass = run.boundary().mass();
  const Coupling coupling = FindCoupling(run.boundary(), run.wavenumber());
  H2BEM_ASSIGN_OR_RETURN(const LinearMap matrix, CombinedMatrix(coupling, run));
  Block b = traces.data.linear;
  AddScaled(-1, traces.incident.linear, b);
  H2BEM_ASSIGN_OR_RETURN(
      Block w, run.Iterate({Method::kGmres, matrix,
                            [&](const Block& r) { return mass.Solve(r, kPreconditionerMassSteps); },
                            Reciprocals(mass.vertex_areas())},
                           {kP1, Condition::kDirichlet}, b));
  std::vector<LayerPotential>& layers = run.solution().layers;
  if (!coupling.uniform) layers.push_back({kP1, {-run.side(), 0}, Scaled(coupling.by_vertex, w)});
  layers.push_back({kP1, {-run.side() * coupling.uniform.value_or(0), 1}, std::move(w)});
  H2BEM_ASSIGN_OR_RETURN(Block t, NeumannValues(run));
  run.solution().arrays = {{"neumann", kP0, std::move(t)}, {"dirichlet", kP1, std::move(f)}};
  return std::move(run).Finish("Brakhage-Werner");
}

// No body resonates below the ball of its volume, nor that below the ball of its area.
void WarnOfResonances(SolveRun& run) {
  const Boundary& boundary = run.boundary();
  double largest = 0;
  for (size_t sheet = 0; sheet < boundary.sheets().size(); ++sheet) {
    if (boundary.sheets()[sheet].closed) largest = std::max(largest, boundary.SheetRadius(sheet));
  }
  const double lowest = std::numbers::pi / largest;
  if (std::abs(run.wavenumber().real()) < 0.9 * lowest) return;
  run.Warn(absl::StrFormat(
      "The mesh has closed bodies beside its soft screens. Their insides can resonate from a "
      "wavenumber of %.3g on, and near a resonance the result is wrong. Compare with nearby "
      "frequencies, or give the screens a thickness.",
      lowest));
}

absl::StatusOr<Solution> SolveSoftScreen(const Traces& traces, Block f, SolveRun run) {
  WarnOfResonances(run);
  Block b = traces.incident.constant;
  AddScaled(-1, traces.data.constant, b);
  H2BEM_ASSIGN_OR_RETURN(const Block jump, run.SolveSingleLayer(run.boundary().areas(), b));
  run.solution().arrays = {{"neumann_jump", kP0, jump}, {"dirichlet", kP1, std::move(f)}};
  run.solution().layers = {{kP0, {-1, 0}, jump}};
  return std::move(run).Finish("soft screen");
}

}  // namespace

absl::StatusOr<Solution> SolveDirichlet(const Problem& problem, SolveRun run) {
  const Boundary& boundary = run.boundary();
  Traces traces;
  H2BEM_ASSIGN_OR_RETURN(traces.data,
                         DataMoments(boundary, problem, run.wavenumber(), run.progress()));
  H2BEM_ASSIGN_OR_RETURN(traces.incident, IncidentMoments(boundary, problem, run.wavenumber(),
                                                          Condition::kDirichlet, run.progress()));
  Block f = boundary.mass().Solve(traces.data.linear, MassMatrix::kStepsToRounding);
  if (boundary.has_screens()) return SolveSoftScreen(traces, std::move(f), std::move(run));
  if (run.has_waves() && run.needs_coupling())
    return SolveBrakhageWerner(traces, std::move(f), std::move(run));
  return SolveDirectly(traces, std::move(f), std::move(run));
}

}  // namespace h2bem
