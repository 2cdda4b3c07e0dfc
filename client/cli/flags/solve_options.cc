#include "client/cli/flags/solve_options.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/flags/options.h"
#include "client/cli/flags/region_words.h"
#include "client/cli/flags/sweep_words.h"
#include "client/results/points_file.h"
#include "client/results/results.h"

namespace h2bem::client {
namespace {

constexpr const char* kSolveExamples =
    R"(DATA is a formula in x, y, z, nx, ny, nz, a WAVE, or FILE.npy. A WAVE is point-source:X,Y,Z or
plane-wave:DX,DY,DZ. Several waves, or several data for one place, are several right-hand sides.
A RANGE is FIRST:LAST:STEP, FIRST:LAST:log50 for 50 values, or FIRST:LAST:1/3oct for bands.
--velocity and --impedance also take FILE.csv or FILE.txt: hertz, real part and imaginary part.
A medium's WHERE is a point X,Y,Z in its region, which h2bem mesh lists, or a group around it. A KEY
is permittivity, conductivity, sound-speed, density or wavenumber.
With --unit, every coordinate but the mesh's is in metres.

Examples:
  h2bem solve sphere:32 --dirichlet='x^2-z^2' --out=neumann.vtu
  h2bem solve head.ply --unit=mm --frequency=4000 --incident=plane-wave:0,1,0 --neumann=0 --plot=p.png
  h2bem solve box.msh --exterior --frequency=100:2000:50 --velocity=cone=0.01 --points=1,0,0 --field=p.csv
  h2bem solve room.msh --frequency=20:200:0.5 --adaptive --velocity=cone=0.01 --impedance=50 --plot=r.png
  h2bem solve duct.msh --frequency=200 --velocity=inlet=0.01 --dirichlet=outlet=0 --impedance=liner=z.csv
  h2bem solve driver.msh --half-space=z=0:rigid --symmetry=x=0 --frequency=1kHz --velocity=cone=0.01)";

constexpr const char* kCapacitanceExamples =
    R"(A conductor is a group, several as A+B, or NAME=A+B. A medium's WHERE is a point X,Y,Z in its
region, which h2bem mesh lists, or a group around it. A KEY is permittivity or conductivity.
With --unit, every coordinate but the mesh's is in metres.

Examples:
  h2bem capacitance part.stl --unit=mm
  h2bem capacitance part.stl --unit=mm --accuracy=1e-3 --smooth --refined=fine.vtu
  h2bem capacitance plates.msh --unit=um --conductors=top,bottom --permittivity=3.9 --out=charge.vtu
  h2bem capacitance line.msh --conductors=trace --medium=board:permittivity=4.4 --half-space=z=0:ground
  h2bem capacitance bus.msh --conductors=clk=m1+via+m2,data --floating=fill --spice=bus.cir)";

constexpr const char* kPermittivityHelp =
    "The background's over the vacuum's, such as 4+0.1i (default: 1)";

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

void AddRegionOptions(CLI::App& app, SolveArguments& solve) {
  AddList(app, "--medium", "WHERE:KEY=VALUE,...", "problem.media", solve.fields, ParseMedium,
          "What fills a region. What is not given is the background's")
      ->each([&solve](const std::string& text) {
        if (const auto point = PointOfMedium(text)) solve.medium_points.push_back(*point);
      });
  AddField<double>(app, "--conductivity", "S/M", "problem.conductivity", solve.fields,
                   "The background's (default: 0)");
  AddList(app, "--symmetry", "x=0[:odd]", "problem.symmetry_planes", solve.fields, ParseSymmetry,
          "The mesh is one side of a symmetric body. Once for each plane");
  AddOnce(app, "--half-space", "z=0:KIND", "problem.half_space", solve.fields, ParseHalfSpace,
          "An infinite plane below the problem: rigid, soft or ground");
}

// A CapacitanceProblem has a field for each of the two parts.
void AddPermittivityParts(CLI::App& app, std::vector<FieldFlag>& fields) {
  constexpr const char* kFlag = "--permittivity";
  const auto store = [&fields](const std::string& text) {
    const absl::StatusOr<std::complex<double>> value = ParseComplex(text);
    if (!value.ok()) throw CLI::ValidationError(kFlag, std::string(value.status().message()));
    fields.push_back({kFlag, "problem.relative_permittivity", NumberText(value->real())});
    fields.push_back({kFlag, "problem.imaginary_permittivity", NumberText(value->imag())});
  };
  app.add_option_function<std::string>(kFlag, store, kPermittivityHelp)->type_name("X");
}

absl::StatusOr<std::string> ParseFrequencyField(const std::string& text) {
  CLIENT_ASSIGN_OR_RETURN(const double hertz, ParseOneFrequency(text));
  return NumberText(hertz);
}

void AddStepOptions(CLI::App& app, const char* wavenumber_help, const char* frequency_help,
                    Arguments& arguments) {
  ProblemSpec& problem = arguments.solve.problem;
  CLI::Option* wavenumber = AddParsed(app, "--wavenumber", "K,...", problem.wavenumbers,
                                      NotingDoubts(ParseWavenumbers, arguments), wavenumber_help);
  AddParsed(app, "--frequency", "HZ,...", problem.frequencies,
            NotingDoubts(ParseFrequencies, arguments), frequency_help)
      ->excludes(wavenumber);
}

void AddAdaptiveOptions(CLI::App& app, ProblemSpec& problem) {
  const auto options = [&problem]() -> AdaptiveOptions& {
    return problem.adaptive ? *problem.adaptive : problem.adaptive.emplace();
  };
  CLI::Option* adaptive = app.add_flag_callback(
      "--adaptive", options,
      "Solve a sweep only where needed, find its resonances, and interpolate");
  app.add_option_function<double>(
         "--interpolation-tolerance", [options](double value) { options().tolerance = value; },
         "Its relative error, from 1e-6 to 0.1 (default: 1e-3)")
      ->type_name("T")
      ->needs(adaptive);
  app.add_option_function<int32_t>(
         "--max-solves", [options](int32_t value) { options().max_solves = value; },
         "Ends an adaptive sweep, from 8 to 1000 (default: 200)")
      ->type_name("N")
      ->needs(adaptive);
}

void AddSpiceOption(CLI::App& app, SolveArguments& solve) {
  AddValue(app, "--spice", "FILE", solve.spice, "The capacitances as a SPICE subcircuit");
}

void AddSolverOptions(CLI::App& app, SolveArguments& solve) {
  app.option_defaults()->group("Solver");
  AddValue(app, "--tolerance", "T", solve.options.tolerance,
           "From 1e-8 to 1e-2 (default: follows the mesh size)");
  AddField<double>(app, "--residual", "R", "options.residual", solve.fields,
                   "Ends the iteration (default: the tolerance)");
  AddField<int32_t>(app, "--max-iterations", "N", "options.max_iterations", solve.fields,
                    "Gives up after these (default: 500)");
  CLI::Option* accuracy =
      AddValue(app, "--accuracy", "A", solve.options.accuracy,
               "Refine until the answer's relative error is below A, from 1e-5 to 0.1");
  app.add_flag("--no-estimate", solve.options.no_estimate, "Skip the estimate of that error")
      ->excludes(accuracy);
  AddValue(app, "--smooth", "[=DEGREES]", solve.options.smooth_angle,
           "The surface is curved, but for edges sharper than this (default: 30)");
  AddValue(app, "--max-refined-triangles", "N", solve.options.max_refined_triangles,
           "Ends the refinement (default: as many as fit in memory)")
      ->needs(accuracy);
}

void AddResultOptions(CLI::App& app, const char* out_help, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  app.option_defaults()->group("Results");
  AddFile(app, "--out", "FILE", arguments.out, {".npy", ".csv", ".vtu"}, out_help);
  AddFile(app, "--refined", "FILE.vtu", solve.refined, {".vtu"},
          "The mesh that --accuracy has led to, with its solution");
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
  AddEach(app, "--velocity", "[GROUP=]DATA", solve.velocity, ParseVelocity,
          "The surface's outward velocity in m/s: the field is then in Pa");
  AddEach(app, "--impedance", "[GROUP=]Z", solve.impedance, ParseImpedance,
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
  AddStepOptions(app, "0 (default): Laplace; 3 or 2.5+1i: Helmholtz; 2i: Yukawa",
                 "Such as 500 or 2kHz. Several, or a RANGE, are a sweep", arguments);
  AddAdaptiveOptions(app, problem);
  AddField<double>(app, "--sound-speed", "M/S", "problem.sound_speed", solve.fields,
                   "The background's (default: 343)");
  AddField<double>(app, "--density", "KG/M3", "problem.density", solve.fields,
                   "The background's (default: 1.204)");
  AddOnce(app, "--permittivity", "X", "problem.relative_permittivity", solve.fields,
          ParseComplexField, kPermittivityHelp);
  AddRegionOptions(app, solve);
  AddSolverOptions(app, solve);

  AddWaveResultOptions(app, arguments);
  app.footer(kSolveExamples);
}

void AddFetchOptions(CLI::App& app, Arguments& arguments) {
  AddStepOptions(app, "Where to interpolate an adaptive sweep (default: as in its solve)",
                 "The same, for a sweep of frequencies", arguments);
  AddWaveResultOptions(app, arguments);
  AddSpiceOption(app, arguments.solve);
}

void AddCapacitanceOptions(CLI::App& app, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  AddDetach(app, arguments);
  app.option_defaults()->group("Problem");
  AddOnce(app, "--conductors", "GROUP,...", "problem.conductors", solve.fields, ParseNames,
          "The mesh's groups that conduct (default: each component is one)");
  AddList(app, "--floating", "GROUP,...", "problem.floating", solve.fields, ParseNames,
          "Conductors without a net charge, and without a row");
  AddOnce(app, "--columns", "NAME,...", "problem.columns", solve.fields, ParseNames,
          "The conductors whose columns are wanted (default: all)");
  AddPermittivityParts(app, solve.fields);
  AddRegionOptions(app, solve);
  AddOnce(app, "--frequency", "HZ", "problem.frequency", solve.fields, ParseFrequencyField,
          "At which losses are taken, such as 1GHz");
  // These let one description of the media serve both commands.
  for (const auto& [flag, unit] :
       {std::pair("--sound-speed", "M/S"), std::pair("--density", "KG/M3")}) {
    const auto warn = [flag, &arguments](double /*value*/) {
      arguments.warnings.push_back(absl::StrCat(flag, " has no effect on a capacitance."));
    };
    app.add_option_function<double>(flag, warn, "Has no effect here")->type_name(unit);
  }
  AddSolverOptions(app, solve);
  AddResultOptions(app, "The matrix as .npy or .csv, or the charge densities as .vtu", arguments);
  AddSpiceOption(app, solve);
  app.get_option("--plot")->type_name("FILE")->description(
      "A .png or .svg picture of the charge density");
  app.footer(kCapacitanceExamples);
}

}  // namespace h2bem::client
