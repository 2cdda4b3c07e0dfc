#include "engine/formulations/dirichlet.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/coupling.h"
#include "engine/formulations/moments.h"
#include "engine/potentials/field.h"
#include "engine/potentials/layer_sums.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

struct Traces {
  Moments data;
  Moments incident;
  MultiVector f;  // The data, projected onto P1.
};

// A constant solves Laplace's equation inside. Taking it out keeps a large one from drowning the
// rest in the operators' error.
std::vector<Scalar> TakeOutMeans(const std::vector<double>& areas, MultiVector& values) {
  const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
  std::vector<Scalar> means(values.count());
  for (int64_t k = 0; k < values.count(); ++k) {
    for (int64_t i = 0; i < values.rows(); ++i) means[k] += areas[i] * values(i, k);
    means[k] /= area;
    for (int64_t i = 0; i < values.rows(); ++i) values.Add(i, k, -means[k]);
  }
  return means;
}

SystemPlan Direct(Traces traces, const SolveSetting& setting) {
  const Boundary& boundary = setting.boundary();
  const double sigma = setting.sigma();
  MultiVector rest = traces.f;
  std::vector<Scalar> constants(rest.count());
  if (!setting.is_exterior() && setting.wavenumber() == 0.0)
    constants = TakeOutMeans(boundary.mass().vertex_areas(), rest);

  RightSide right_side = {sigma / 2 * ScaleRows(boundary.areas(), boundary.mass().Means()(rest)) -
                              sigma * std::move(traces.incident.constant),
                          rest.IsZero() ? OperatorSum() : setting.Operator(kDoubleLayer, kP0, kP1),
                          rest};
  auto recover = [sigma, constants, f = std::move(traces.f), rest = std::move(rest)](
                     MultiVector t, Solution& solution, Progress& /*progress*/) mutable {
    solution.constants = constants;
    solution.layers.push_back({kP0, {sigma, 0}, t});
    solution.layers.push_back({kP1, {0, -sigma}, std::move(rest)});
    solution.arrays.push_back({"neumann", kP0, std::move(t)});
    solution.arrays.push_back({"dirichlet", kP1, std::move(f)});
    return absl::OkStatus();
  };
  return {"direct", setting, SingleLayerEquation(setting, boundary.areas()), std::move(right_side),
          std::move(recover)};
}

SystemPlan BrakhageWerner(Traces traces, const SolveSetting& setting) {
  const Boundary& boundary = setting.boundary();
  const double sigma = setting.sigma();
  const Coupling alpha = FindCoupling(boundary, setting.wavenumber());
  const Scalar single = -sigma * alpha.uniform.value_or(0);
  OperatorSum matrix = setting.Operator(
      WeightedSum({{kMass, -sigma / 2}, {kDoubleLayer, 1}, {kSingleLayer, single}}), kP1, kP1);
  if (!alpha.uniform)
    matrix =
        matrix + setting.Operator(kSingleLayer, kP1, kP1) * (-sigma * Diagonal(alpha.by_vertex));

  auto recover = [=, &boundary, f = std::move(traces.f)](MultiVector w, Solution& solution,
                                                         Progress& progress) mutable {
    if (!alpha.uniform)
      solution.layers.push_back({kP1, {-sigma, 0}, ScaleRows(alpha.by_vertex, w)});
    solution.layers.push_back({kP1, {single, 1}, std::move(w)});
    H2BEM_ASSIGN_OR_RETURN(MultiVector t, NormalDerivatives(boundary, solution, progress));
    solution.arrays.push_back({"neumann", kP0, std::move(t)});
    solution.arrays.push_back({"dirichlet", kP1, std::move(f)});
    return absl::OkStatus();
  };
  SystemPlan plan = {"Brakhage-Werner",
                     setting,
                     {matrix,
                      Method::kGmres,
                      {kP1, Condition::kDirichlet, boundary.mass().vertex_areas()},
                      MassPreconditioner(boundary.mass())},
                     {std::move(traces.data.linear) - traces.incident.linear, {}, {}},
                     std::move(recover)};
  const int64_t triangles = std::ssize(boundary.areas());
  if (HasWaveForm(setting.FormAt(setting.wavenumber()))) {
    plan.systems.front().recovery_bytes = std::llround(LayerSumBytes(
        {triangles, 1, triangles, setting.tolerance(), /*has_waves=*/true}, kFieldPieceBytes));
  }
  return plan;
}

// No body resonates below the ball of its volume, nor that below the ball of its area.
double LowestResonance(const Boundary& boundary) {
  double largest = 0;
  for (size_t sheet = 0; sheet < boundary.sheets().size(); ++sheet) {
    if (boundary.sheets()[sheet].closed) largest = std::max(largest, boundary.SheetRadius(sheet));
  }
  return std::numbers::pi / largest;
}

void WarnOfResonances(SolveSetting& setting) {
  if (!BodiesMayResonate(setting)) return;
  const double lowest = LowestResonance(setting.boundary());
  setting.Warn(absl::StrFormat(
      "The mesh has soft screens that cross closed bodies, or lie in them. Those can resonate from "
      "a wavenumber of %.3g on, and near a resonance the result is wrong. Compare with nearby "
      "frequencies, or join the surfaces along edges.",
      lowest));
}

// The unknown is the jump of the normal derivative, which is -φ.
SystemPlan SoftScreen(Traces traces, SolveSetting setting) {
  WarnOfResonances(setting);
  auto recover = [f = std::move(traces.f)](MultiVector jump, Solution& solution,
                                           Progress& /*progress*/) mutable {
    solution.layers.push_back({kP0, {-1, 0}, jump});
    solution.arrays.push_back({"neumann_jump", kP0, std::move(jump)});
    solution.arrays.push_back({"dirichlet", kP1, std::move(f)});
    return absl::OkStatus();
  };
  return {"soft screen",
          setting,
          SingleLayerEquation(setting, setting.boundary().areas()),
          {std::move(traces.incident.constant) - traces.data.constant, {}, {}},
          std::move(recover)};
}

}  // namespace

bool BodiesMayResonate(const SolveSetting& setting) {
  return std::abs(setting.wavenumber().real()) >= 0.9 * LowestResonance(setting.boundary());
}

absl::StatusOr<SystemPlan> FormulateDirichlet(const Problem& problem, SolveSetting setting,
                                              const Progress& progress) {
  const Boundary& boundary = setting.boundary();
  const Scalar wavenumber = setting.wavenumber();
  Traces traces;
  H2BEM_ASSIGN_OR_RETURN(traces.data, DataMoments(boundary, problem, wavenumber, progress));
  H2BEM_ASSIGN_OR_RETURN(traces.incident, IncidentMoments(boundary, problem, wavenumber,
                                                          Condition::kDirichlet, progress));
  traces.f = boundary.mass().Inverse()(traces.data.linear);
  if (boundary.has_screens()) return SoftScreen(std::move(traces), std::move(setting));
  if (setting.has_waves() && setting.needs_coupling())
    return BrakhageWerner(std::move(traces), setting);
  return Direct(std::move(traces), setting);
}

}  // namespace h2bem
