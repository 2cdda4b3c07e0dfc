#include "server/wire/sweep.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <vector>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/wire/common.h"
#include "server/wire/problem.h"

namespace h2bem::server {
namespace {

constexpr double kStepsShareOfAccuracy = 1.0 / 3;

v1::Interpolation InterpolationProto(const InterpolationDescription& interpolation) {
  v1::Interpolation proto;
  proto.mutable_nodes()->Add(interpolation.nodes.begin(), interpolation.nodes.end());
  for (const Scalar weight : interpolation.weights) SetComplex(weight, *proto.add_weights());
  proto.set_tolerance(interpolation.tolerance);
  proto.set_confirmed(interpolation.is_confirmed);
  proto.set_estimated_error(interpolation.estimated_error);
  for (const InterpolationDescription::Resonance& resonance : interpolation.resonances) {
    v1::Resonance& added = *proto.add_resonances();
    added.set_frequency(resonance.frequency);
    added.set_wavenumber(resonance.wavenumber);
    added.set_width(resonance.width);
    added.set_resolved(resonance.is_resolved);
  }
  for (const std::string& warning : interpolation.warnings) proto.add_warnings(warning);
  return proto;
}

InterpolationDescription ParseInterpolation(const v1::Interpolation& proto) {
  InterpolationDescription interpolation;
  interpolation.nodes.assign(proto.nodes().begin(), proto.nodes().end());
  for (const v1::Complex& weight : proto.weights())
    interpolation.weights.push_back(ParseComplex(weight));
  interpolation.tolerance = proto.tolerance();
  interpolation.is_confirmed = proto.confirmed();
  interpolation.estimated_error = proto.estimated_error();
  for (const v1::Resonance& each : proto.resonances())
    interpolation.resonances.push_back(
        {each.frequency(), each.wavenumber(), each.width(), each.resolved()});
  interpolation.warnings.assign(proto.warnings().begin(), proto.warnings().end());
  return interpolation;
}

// Sets the lowest and the highest position.
absl::Status ParseAdaptiveRange(const v1::SolveRequest& request, SamplerOptions& options) {
  constexpr size_t kMostPositions = 10'000;
  const char* field = request.wavenumbers().empty() ? "frequencies" : "wavenumbers";
  std::vector<double> positions(request.frequencies().begin(), request.frequencies().end());
  for (const v1::Complex& wavenumber : request.wavenumbers()) {
    if (wavenumber.imaginary() != request.wavenumbers(0).imaginary())
      return FieldError(field, " must all have the same imaginary part in an adaptive sweep");
    positions.push_back(wavenumber.real());
  }
  if (positions.size() > kMostPositions) {
    return FieldError(field, " has ", positions.size(), " values, but an adaptive sweep takes ",
                      kMostPositions, " at most");
  }
  for (const double position : positions) {
    if (!std::isfinite(position) || position <= 0)
      return FieldError(field, " has ", position, ", but an adaptive sweep must lie above 0");
  }
  if (!positions.empty()) {
    options.lowest = std::ranges::min(positions);
    options.highest = std::ranges::max(positions);
  }
  constexpr double kLeastRange = 1e-9;
  if (options.highest - options.lowest > kLeastRange * options.highest) return absl::OkStatus();
  return FieldError(field, " must have a lowest and a highest value for an adaptive sweep");
}

// The positions of the rows of the problem's tables, between which its data are linear.
std::vector<double> KinksOfTables(const v1::SolveRequest& request) {
  const v1::Problem& problem = request.problem();
  std::set<double> frequencies;
  const auto add = [&](const v1::FrequencyTable& table) {
    for (const double hertz : table.frequencies()) {
      if (std::isfinite(hertz)) frequencies.insert(hertz);
    }
  };
  for (const v1::Impedance& wall : problem.impedances()) add(wall.table());
  for (const v1::Load& load : problem.loads()) {
    for (const v1::BoundaryData& data : load.data()) add(data.table());
  }
  std::vector<double> kinks(frequencies.begin(), frequencies.end());
  if (request.wavenumbers().empty()) return kinks;
  const double speed = problem.has_sound_speed() ? problem.sound_speed() : Problem().sound_speed;
  for (double& kink : kinks) kink *= 2 * std::numbers::pi / speed;
  return kinks;
}

}  // namespace

v1::Sweep ToProto(const SweepDescription& sweep) {
  v1::Sweep proto;
  for (const std::string& name : sweep.solutions) proto.add_solutions(name);
  proto.set_step_count(sweep.step_count);
  proto.set_adaptive(sweep.is_adaptive);
  proto.mutable_frequencies()->Add(sweep.frequencies.begin(), sweep.frequencies.end());
  for (const Scalar wavenumber : sweep.wavenumbers)
    SetComplex(wavenumber, *proto.add_wavenumbers());
  if (sweep.interpolation)
    *proto.mutable_interpolation() = InterpolationProto(*sweep.interpolation);
  return proto;
}

SweepDescription ParseSweepDescription(const v1::Sweep& proto) {
  SweepDescription sweep;
  sweep.solutions.assign(proto.solutions().begin(), proto.solutions().end());
  sweep.step_count = proto.step_count();
  sweep.is_adaptive = proto.adaptive();
  sweep.frequencies.assign(proto.frequencies().begin(), proto.frequencies().end());
  for (const v1::Complex& wavenumber : proto.wavenumbers())
    sweep.wavenumbers.push_back(ParseComplex(wavenumber));
  if (proto.has_interpolation()) sweep.interpolation = ParseInterpolation(proto.interpolation());
  return sweep;
}

absl::StatusOr<SamplerOptions> ParseAdaptive(const v1::SolveRequest& request) {
  const SolverOptions solver = ParseSolverOptions(request.options());
  H2BEM_RETURN_IF_ERROR(solver.CheckRanges());
  SamplerOptions options;
  H2BEM_RETURN_IF_ERROR(ParseAdaptiveRange(request, options));
  const v1::AdaptiveOptions& given = request.adaptive();
  if (solver.accuracy) options.tolerance = (1 - kStepsShareOfAccuracy) * *solver.accuracy;
  if (given.has_tolerance()) options.tolerance = given.tolerance();
  H2BEM_RETURN_IF_ERROR(CheckRange("adaptive.tolerance", options.tolerance, 1e-6, 0.1));
  if (given.has_max_solves()) {
    H2BEM_RETURN_IF_ERROR(CheckRange("adaptive.max_solves", given.max_solves(), 8, 1000));
    options.most_samples = given.max_solves();
  }
  options.kinks = KinksOfTables(request);
  // Most of an operator's error changes smoothly with the wavenumber, and moves no pole about.
  constexpr double kRoughPart = 1e-2;
  options.jitter =
      kRoughPart * solver.tolerance.value_or(kStepsOverInterpolation * options.tolerance);
  return options;
}

v1::SolveRequest StandInFor(v1::SolveRequest request, const SamplerOptions& options) {
  constexpr int kGaps = 32;
  // A request with both kinds keeps both, and is refused as any other is.
  const bool has_frequencies = !request.frequencies().empty();
  const bool has_wavenumbers = !request.wavenumbers().empty();
  const double imaginary = has_wavenumbers ? request.wavenumbers(0).imaginary() : 0;
  request.clear_frequencies();
  request.clear_wavenumbers();
  for (int i = 0; i <= kGaps; ++i) {
    const double position = std::lerp(options.lowest, options.highest, i / double{kGaps});
    if (has_frequencies) request.add_frequencies(position);
    if (has_wavenumbers) SetComplex({position, imaginary}, *request.add_wavenumbers());
  }
  request.mutable_adaptive()->set_tolerance(options.tolerance);
  if (request.options().has_accuracy()) {
    constexpr double kBestAccuracy = 1e-5;
    request.mutable_options()->set_accuracy(
        std::max(kStepsShareOfAccuracy * request.options().accuracy(), kBestAccuracy));
  }
  return request;
}

}  // namespace h2bem::server
