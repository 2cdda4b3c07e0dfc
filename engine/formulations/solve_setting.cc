#include "engine/formulations/solve_setting.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/assembly/tuning/mesh_fitness.h"
#include "engine/assembly/tuning/multipole_settings.h"
#include "engine/precond/preconditioner.h"

namespace h2bem {
namespace {

constexpr double kLeastTolerance = 1e-8;

// The result is 1, 2 or 5 times a power of ten, so that a user can name the same operator.
double RoundedDown(double tolerance) {
  for (const double round :
       {1e-3, 5e-4, 2e-4, 1e-4, 5e-5, 2e-5, 1e-5, 5e-6, 2e-6, 1e-6, 5e-7, 2e-7, 1e-7, 5e-8, 2e-8}) {
    if (round <= tolerance) return round;
  }
  return kLeastTolerance;
}

}  // namespace

double DefaultTolerance(int64_t triangles, double radians) {
  // With h the triangles' size over their sheet's, the error of the Neumann values is about the
  // tolerance over h, and the discretisation's is h.
  const double of_shape = std::min(1.5 / static_cast<double>(triangles), 1e-4);
  // At six triangles to a wavelength, a field is off by a few thousandths.
  const double of_waves = 1e-3 * std::pow(radians, 3);
  return RoundedDown(std::max(of_shape, of_waves));
}

double DefaultTolerance(const Boundary& boundary, Scalar wavenumber, int images) {
  int64_t most = 1;
  for (const Sheet& sheet : boundary.sheets()) most = std::max(most, std::ssize(sheet.triangles));
  return DefaultTolerance(images * most, std::abs(wavenumber.real()) * TypicalEdge(boundary));
}

double TypicalEdge(const Boundary& boundary) {
  double squares = 0;
  for (const double area : boundary.areas()) squares += area * area;
  return std::sqrt(4 / std::numbers::sqrt3 * squares / boundary.checked().report.area);
}

Weights WeightedSum(WeightedTerms terms) {
  Weights weights;
  for (const auto& [term, weight] : terms) weights[term] += weight;
  return weights;
}

SolveSetting::SolveSetting(const Boundary& boundary, Scalar wavenumber, bool is_exterior,
                           const SolverOptions& options, int images, int64_t loads,
                           bool traps_waves)
    : boundary_(&boundary),
      wavenumber_(wavenumber),
      is_exterior_(is_exterior),
      options_(options),
      loads_(loads),
      traps_waves_(traps_waves),
      tolerance_(options.tolerance.value_or(RoundedDown(
          options.usual_tolerance.value_or(DefaultTolerance(boundary, wavenumber, images))))) {
  if (options.accuracy) return;
  AssemblyOptions assembly;
  assembly.wavenumber = wavenumber;
  warnings_ = FitnessWarnings(assembly, boundary.checked().report);
}

double SolveSetting::target_residual() const {
  constexpr double kLeastResidual = 1e-10;
  return options_.residual.value_or(std::max(residual_factor_ * tolerance_, kLeastResidual));
}

double SolveSetting::modes() const {
  return std::pow(wavenumber_.real(), 2) * boundary_->checked().report.area /
         (4 * std::numbers::pi);
}

int SolveSetting::max_iterations() const {
  constexpr double kStepsForAMode = 8;
  return options_.max_iterations.value_or(
      static_cast<int>(std::clamp(kStepsForAMode * modes(), 500.0, 20'000.0)));
}

bool SolveSetting::needs_coupling() const {
  return is_exterior_ ? boundary_->has_bodies() : boundary_->has_cavities();
}

double SolveSetting::decay() const {
  return PreconditionerDecay(boundary_->checked().report, wavenumber_);
}

OperatorForm SolveSetting::FormAt(Scalar wavenumber) const {
  const MeshReport& mesh = boundary_->checked().report;
  const SurfaceSize size = {mesh.bounds.diameter(), mesh.area, std::ssize(boundary_->areas())};
  // No residual falls below the rounding of the products.
  constexpr double kLeastRoundedResidual = 0.05;
  const bool may_round = target_residual() >= kLeastRoundedResidual * tolerance_;
  constexpr int64_t kStepsOfTrappedWaves = 8;
  if (WavesPay(wavenumber, size, loads_ * (traps_waves_ ? kStepsOfTrappedWaves : 1)))
    return may_round ? OperatorForm::kRoundedWaves : OperatorForm::kWaves;
  if (options_.has_gpu || !(MultipolesMayPay(wavenumber, size, loads_) ||
                            IsTooSmallForBases(wavenumber, size.triangles))) {
    return OperatorForm::kBlocks;
  }
  return may_round ? OperatorForm::kRoundedMultipoles : OperatorForm::kMultipoles;
}

OperatorSum SolveSetting::Operator(const Weights& weights, const Space& rows,
                                   const Space& columns) const {
  AssemblyOptions options = {weights, wavenumber_, rows, columns, tolerance_, {}};
  options.form = FormAt(wavenumber_);
  return options;
}

void SolveSetting::Warn(const std::string& warning) {
  // Thousands of regions may each have one.
  constexpr size_t kMostWarnings = 20;
  if (warnings_.size() > kMostWarnings || std::ranges::count(warnings_, warning) > 0) return;
  warnings_.push_back(warnings_.size() < kMostWarnings ? warning
                                                       : "Further warnings are left out.");
}

void SolveSetting::Tighten(double factor) {
  if (!options_.tolerance) tolerance_ = RoundedDown(factor * tolerance_);
}

}  // namespace h2bem
