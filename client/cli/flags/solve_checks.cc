#include "client/cli/flags/solve_checks.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "absl/strings/str_cat.h"

namespace h2bem::client {
namespace {

// The flag that gives a flux to a place with Dirichlet data, or null if none does.
const char* RivalOfDirichlet(const SolveArguments& solve) {
  for (const DataFlag& data : solve.dirichlet) {
    if (std::ranges::count(solve.neumann, data.group, &DataFlag::group) > 0) return "--neumann";
    if (std::ranges::count(solve.velocity, data.group, &DataFlag::group) > 0) return "--velocity";
    if (std::ranges::count(solve.impedance, data.group, &ImpedanceFlag::group) > 0)
      return "--impedance";
  }
  return nullptr;
}

}  // namespace

absl::Status CheckSolveFlags(const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  const ProblemSpec& problem = solve.problem;
  const bool is_solve = arguments.command == Command::kSolve;
  // fetch does not know yet which kind of solution it will get.
  const bool is_fetch = arguments.command == Command::kFetch;
  if (const char* rival = RivalOfDirichlet(solve)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "--dirichlet excludes ", rival, " for the same place; give each a group of its own"));
  }
  const bool has_media = solve.Has("--medium");
  const bool has_far_field =
      !solve.far_field.empty() || solve.Draws(PlotKind::kPolar) || !solve.directions.empty();
  const bool is_exterior = is_fetch || problem.side == Side::kExterior ||
                           (is_solve && solve.Has("--half-space")) ||
                           (problem.side == Side::kDefault && !solve.incident.empty());
  const bool has_waves =
      is_fetch || !problem.frequencies.empty() ||
      std::ranges::any_of(problem.wavenumbers, [](auto k) { return k.real() != 0; });
  const bool has_sound = has_waves || has_media || !solve.velocity.empty();
  const bool has_curve = solve.Draws(PlotKind::kSweep);
  const bool has_files = !arguments.out.empty() || !solve.field.empty() ||
                         !solve.gradient.empty() || !solve.level.empty() ||
                         !solve.far_field.empty() || !solve.plots.empty() || !solve.spice.empty() ||
                         !solve.refined.empty();
  // A detached solve writes nothing, but its points and directions say what its error refers to.
  // A fetch may turn out to be of a sweep, whose picture is a curve.
  const bool uses_places =
      has_curve || (is_solve && arguments.detach) || (is_fetch && !solve.plots.empty());
  constexpr size_t kMostPlainSteps = 1000;
  const std::initializer_list<std::pair<bool, const char*>> faults = {
      {is_solve && !solve.has_flux() && solve.dirichlet.empty() && !has_media,
       "--dirichlet or --neumann is required; --neumann=0 is a rigid body, and --dirichlet=0 a "
       "soft one"},
      // CLI11 would list this and the other exclusion of --interior in the order of their
      // addresses.
      {solve.Has("--half-space") && problem.side == Side::kInterior,
       "--half-space excludes --interior"},
      {solve.Has("--sound-speed") && !has_sound,
       "--sound-speed requires --frequency, --velocity or --medium"},
      {solve.Has("--density") && !has_sound,
       "--density requires --frequency, --velocity or --medium"},
      {!solve.points.empty() && solve.field.empty() && solve.gradient.empty() &&
           solve.level.empty() && !uses_places,
       "--points requires --field or --gradient, or for sound --level or a sweep's --plot"},
      {solve.scattered && solve.points.empty() && !has_far_field,
       "--scattered requires --points or a far field"},
      {solve.total && !has_far_field,
       "--total requires a far field; the field at --points is total anyway"},
      {!solve.level.empty() && !has_waves, "--level requires --frequency"},
      {has_far_field && !is_exterior, "a far field requires solve --exterior"},
      {!solve.plane.empty() && !has_far_field, "--plane requires --far-field or a polar --plot"},
      {!solve.directions.empty() && solve.Draws(PlotKind::kPolar),
       "--directions excludes a polar --plot, which shows a --plane"},
      {!solve.directions.empty() && solve.far_field.empty() && !uses_places,
       "--directions requires --far-field or a sweep's --plot"},
      {!solve.refined.empty() && !solve.options.accuracy && !is_fetch,
       "--refined requires --accuracy"},
      {arguments.detach && has_files,
       "--detach writes no results: give their flags to h2bem fetch"},
      {problem.adaptive && problem.step_count() == 1,
       "--adaptive requires a range of --frequency or --wavenumber, or its two ends"},
      {problem.adaptive && !solve.refined.empty(), "--adaptive excludes --refined"},
      {is_solve && !problem.adaptive && problem.step_count() > kMostPlainSteps,
       "--frequency and --wavenumber take at most 1000 values, or 10000 with --adaptive"},
      {has_curve && !solve.is_sweep() && !is_fetch,
       "a sweep's --plot requires several frequencies"}};
  for (const auto& [holds, message] : faults) {
    if (holds) return absl::InvalidArgumentError(message);
  }
  return absl::OkStatus();
}

void NoteIdleFlags(Arguments& arguments) {
  if (arguments.solve.options.smooth_angle && arguments.solve.options.no_estimate)
    arguments.warnings.emplace_back("--smooth has no effect with --no-estimate.");
  if (arguments.command != Command::kSolve || arguments.solve.Has("--medium")) return;
  for (const char* flag : {"--permittivity", "--conductivity"}) {
    if (arguments.solve.Has(flag))
      arguments.warnings.push_back(
          absl::StrCat(flag, " has no effect on a solve without --medium."));
  }
}

}  // namespace h2bem::client
