#include "client/cli/flags/solve_options.h"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/flags/options.h"
#include "client/cli/flags/sweep_words.h"
#include "client/results/points_file.h"

namespace h2bem::client {
namespace {

constexpr const char* kSolveExamples =
    R"(DATA is a formula in x, y, z, nx, ny, nz, a WAVE, or FILE.npy. A WAVE is point-source:X,Y,Z or
plane-wave:DX,DY,DZ. Several waves, or several data for one place, are several right-hand sides.
With --unit, every coordinate but the mesh's is in metres.

Examples:
  h2bem solve sphere:32 --dirichlet='x^2-z^2' --out=neumann.vtu
  h2bem solve head.ply --unit=mm --frequency=4000 --incident=plane-wave:0,1,0 --neumann=0 --plot=p.png
  h2bem solve box.msh --exterior --frequency=100:2000:50 --velocity=cone=0.01 --points=1,0,0 --field=p.csv)";

constexpr const char* kCapacitanceExamples = R"(Examples:
  h2bem capacitance part.stl --unit=mm
  h2bem capacitance plates.msh --unit=um --conductors=top,bottom --permittivity=3.9 --out=charge.vtu)";

CLI::Option* AddFile(CLI::App& app, const char* flag, const char* value_name, std::string& path,
                     std::vector<std::string> extensions, const char* help) {
  return AddValue(app, flag, value_name, path, help)
      ->check([extensions = std::move(extensions)](const std::string& text) {
        if (std::ranges::count(extensions, Extension(text)) > 0) return std::string();
        return absl::StrCat("'", text, "' must end in ", absl::StrJoin(extensions, " or "));
      });
}

absl::StatusOr<Point> ParseView(const std::string& text) {
  absl::StatusOr<Point> view = ParsePoint(text);
  if (view.ok() && *view == Point{}) return absl::InvalidArgumentError("a direction must not be 0");
  return view;
}

// Adapts a parser of sweep_words.h to AddParsed. Its doubts become the command's warnings.
template <class Number>
auto NotingDoubts(absl::StatusOr<SweepValues<Number>> (*parse)(const std::string&),
                  Arguments& arguments) {
  return [parse, &arguments](const std::string& text) -> absl::StatusOr<std::vector<Number>> {
    absl::StatusOr<SweepValues<Number>> sweep = parse(text);
    if (!sweep.ok()) return sweep.status();
    arguments.warnings.insert(arguments.warnings.end(), sweep->doubts.begin(), sweep->doubts.end());
    return std::move(sweep->values);
  };
}

void AddSolverOptions(CLI::App& app, SolveArguments& solve) {
  app.option_defaults()->group("Solver");
  AddValue(app, "--tolerance", "T", solve.options.tolerance,
           "From 1e-8 to 1e-2 (default: follows the mesh size)");
  AddField<double>(app, "--residual", "R", "options.residual", solve.fields,
                   "Ends the iteration (default: the tolerance)");
  AddField<int32_t>(app, "--max-iterations", "N", "options.max_iterations", solve.fields,
                    "Gives up after these (default: 500)");
}

void AddResultOptions(CLI::App& app, const char* out_help, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  app.option_defaults()->group("Results");
  AddFile(app, "--out", "FILE", arguments.out, {".npy", ".csv", ".vtu"}, out_help);
  CLI::Option* points = AddValue(app, "--points", "FILE|X,Y,Z", solve.points,
                                 "Where to evaluate: .npy of shape (n, 3), or a table of x, y, z");
  AddFile(app, "--field", "FILE", solve.field, {".npy", ".csv", ".vtu"},
          "The field at the points, as .npy, .csv or .vtu")
      ->needs(points);
  AddFile(app, "--gradient", "FILE", solve.gradient, {".npy", ".csv", ".vtu"},
          "Its gradient, likewise")
      ->needs(points);
  CLI::Option* plot = AddEach(app, "--plot", "[KIND:]FILE", solve.plots, ParsePlot,
                              "A .png or .svg picture. KIND is surface, polar or sweep");
  AddParsed(app, "--view", "X,Y,Z", solve.view, ParseView,
            "The direction from which the surface is seen")
      ->needs(plot);
}

void AddWaveResultOptions(CLI::App& app, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  AddResultOptions(app, "The solution on the surface, as .npy, .csv or .vtu", arguments);
  AddFile(app, "--level", "FILE", solve.level, {".npy", ".csv", ".vtu"},
          "The sound pressure level at the points, in dB")
      ->needs("--points");
  app.add_flag("--scattered", solve.scattered, "Leave the incident wave out of the field");
  app.add_flag("--total", solve.total, "Add an incident point source to the far field")
      ->excludes("--scattered");
  AddFile(app, "--far-field", "FILE", solve.far_field, {".npy", ".csv", ".vtu"},
          "The far-field pattern");
  AddValue(app, "--plane", "xy|xz|yz", solve.plane, "Of its 360 directions (default: xz)")
      ->check(CLI::IsMember({"xy", "xz", "yz"}).description(""));
  AddValue(app, "--directions", "FILE|X,Y,Z", solve.directions,
           "Other directions, given like the points")
      ->excludes("--plane");
}

}  // namespace

void AddSolveOptions(CLI::App& app, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  ProblemSpec& problem = solve.problem;
  AddDetach(app, arguments);
  app.option_defaults()->group("Problem");
  AddEach(app, "--dirichlet", "[GROUP=]DATA", solve.dirichlet, ParseData,
          "The field on the surface");
  AddEach(app, "--neumann", "[GROUP=]DATA", solve.neumann, ParseData,
          "Its outward normal derivative");
  AddEach(app, "--velocity", "[GROUP=]DATA", solve.velocity, ParseData,
          "The surface's outward velocity in m/s: the field is then in Pa");
  AddList(app, "--impedance", "[GROUP=]Z", "problem.impedances", solve.fields, ParseGroupNumber,
          "A wall's impedance over that of the medium");
  AddEach(app, "--incident", "WAVE", solve.incident, ParseWave,
          "An incoming wave. Implies --exterior");
  CLI::Option* exterior = app.add_flag_callback(
      "--exterior", [&problem] { problem.side = Side::kExterior; },
      "Solve outside the bodies, and around screens");
  app.add_flag_callback(
         "--interior", [&problem] { problem.side = Side::kInterior; },
         "Solve inside, even with --incident")
      ->excludes(exterior);
  CLI::Option* wavenumber = AddParsed(app, "--wavenumber", "K,...", problem.wavenumbers,
                                      NotingDoubts(ParseWavenumbers, arguments),
                                      "0 (default): Laplace; 3 or 2.5+1i: Helmholtz; 2i: Yukawa");
  AddParsed(app, "--frequency", "HZ,...", problem.frequencies,
            NotingDoubts(ParseFrequencies, arguments),
            "Such as 500 or 2kHz. Several, or FIRST:LAST:STEP, are a sweep")
      ->excludes(wavenumber);
  AddField<double>(app, "--sound-speed", "M/S", "problem.sound_speed", solve.fields,
                   "For --frequency and --velocity (default: 343)");
  AddField<double>(app, "--density", "KG/M3", "problem.density", solve.fields,
                   "For --velocity (default: 1.204)")
      ->needs("--velocity");
  AddSolverOptions(app, solve);

  AddWaveResultOptions(app, arguments);
  app.footer(kSolveExamples);
}

void AddFetchOptions(CLI::App& app, Arguments& arguments) { AddWaveResultOptions(app, arguments); }

void AddCapacitanceOptions(CLI::App& app, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  AddDetach(app, arguments);
  app.option_defaults()->group("Problem");
  AddList(app, "--conductors", "GROUP,...", "problem.conductors", solve.fields, ParseNames,
          "The mesh's groups that conduct (default: each component is one)")
      ->expected(1)
      ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
  AddField<double>(app, "--permittivity", "X", "problem.relative_permittivity", solve.fields,
                   "Of the dielectric, over the vacuum's (default: 1)");
  AddSolverOptions(app, solve);
  AddResultOptions(app, "The matrix as .npy or .csv, or the charge densities as .vtu", arguments);
  app.get_option("--plot")->type_name("FILE")->description(
      "A .png or .svg picture of the charge density");
  app.footer(kCapacitanceExamples);
}

absl::Status CheckSolveFlags(const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  const ProblemSpec& problem = solve.problem;
  const bool is_solve = arguments.command == Command::kSolve;
  // fetch does not know yet which kind of solution it will get.
  const bool is_fetch = arguments.command == Command::kFetch;
  const bool has_flux =
      !solve.neumann.empty() || !solve.velocity.empty() || solve.Has("--impedance");
  const bool has_far_field =
      !solve.far_field.empty() || solve.Draws(PlotKind::kPolar) || !solve.directions.empty();
  const bool is_exterior = is_fetch || problem.side == Side::kExterior ||
                           (problem.side == Side::kDefault && !solve.incident.empty());
  const bool has_waves =
      is_fetch || !problem.frequencies.empty() ||
      std::ranges::any_of(problem.wavenumbers, [](auto k) { return k.real() != 0; });
  const bool has_curve = solve.Draws(PlotKind::kSweep);
  const bool has_results =
      !arguments.out.empty() || !solve.points.empty() || has_far_field || !solve.plots.empty();
  const std::initializer_list<std::pair<bool, const char*>> faults = {
      {is_solve && !has_flux && solve.dirichlet.empty(),
       "--dirichlet or --neumann is required; --neumann=0 is a rigid body, and --dirichlet=0 a "
       "soft one"},
      {has_flux && !solve.dirichlet.empty(),
       "--dirichlet excludes --neumann, --velocity and --impedance: the whole surface has one kind "
       "of condition"},
      {solve.Has("--sound-speed") && problem.frequencies.empty() && solve.velocity.empty(),
       "--sound-speed requires --frequency or --velocity"},
      {!solve.points.empty() && solve.field.empty() && solve.gradient.empty() &&
           solve.level.empty() && !has_curve,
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
      {!solve.directions.empty() && solve.far_field.empty() && !has_curve,
       "--directions requires --far-field or a sweep's --plot"},
      {arguments.detach && has_results,
       "--detach writes no results: give their flags to h2bem fetch"},
      {arguments.detach && solve.is_sweep(), "--detach takes one wavenumber or frequency"},
      {has_curve && !solve.is_sweep(), "a sweep's --plot requires several frequencies"}};
  for (const auto& [holds, message] : faults) {
    if (holds) return absl::InvalidArgumentError(message);
  }
  return absl::OkStatus();
}

}  // namespace h2bem::client
