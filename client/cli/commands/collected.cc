#include "client/cli/commands/collected.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <string>
#include <utility>

#include "absl/strings/str_format.h"
#include "client/base/errors.h"
#include "client/base/sample_places.h"
#include "client/base/status_macros.h"
#include "client/cli/report/say.h"
#include "client/results/points_file.h"

namespace h2bem::client {
namespace {

// The 360 directions in a coordinate plane, one for each degree.
std::vector<Point> Circle(const std::string& plane) {
  std::vector<Point> directions(360);
  for (size_t degrees = 0; degrees < directions.size(); ++degrees) {
    const double angle = static_cast<double>(degrees) * std::numbers::pi / 180;
    directions[degrees][plane[0] - 'x'] = degrees % 180 == 90 ? 0 : std::cos(angle);
    directions[degrees][plane[1] - 'x'] = degrees % 180 == 0 ? 0 : std::sin(angle);
  }
  return directions;
}

void Append(Quantity quantity, Vectors step, Results& results) {
  auto found = std::ranges::find(results.quantities, quantity.name, &Quantity::name);
  if (found == results.quantities.end())
    found = results.quantities.insert(
        std::ranges::find(results.quantities, "spl_db", &Quantity::name), std::move(quantity));
  found->steps.push_back(std::move(step));
}

// Warns of the points that have no value, and returns how many there are.
int64_t WarnOfLocations(const std::vector<Location>& locations, const SolutionInfo& solution) {
  const std::array kinds = {
      std::pair(Location::kWrongSide,
                solution.is_exterior
                    ? "inside a body, and the problem is exterior, or below a half space"
                    : "outside the body, and the problem is interior"),
      std::pair(Location::kOnSurface, "on the surface, whose values --out has"),
      std::pair(Location::kAtSource, "at a point source, for that source's load")};
  for (const auto& [kind, place] : kinds) {
    if (const int64_t count = std::ranges::count(locations, kind); count > 0) {
      Warn(absl::StrFormat(
          "The field is NaN at %d of %d points, since they lie %s. The first is point %d, "
          "counting from 0.",
          count, locations.size(), place, std::ranges::find(locations, kind) - locations.begin()));
    }
  }
  return std::ssize(locations) - std::ranges::count(locations, Location::kInDomain);
}

absl::Status CollectSurface(const Client& client, const SolutionInfo& solution, bool needs_all,
                            const CallOptions& call, Results& surface) {
  if (surface.quantities.empty()) {
    CLIENT_ASSIGN_OR_RETURN(DownloadedMesh mesh, client.DownloadMesh(solution.mesh, call));
    surface.places = std::move(mesh.arrays);
  }
  for (size_t index = 0; index < (needs_all ? solution.arrays.size() : 1); ++index) {
    CLIENT_ASSIGN_OR_RETURN(Vectors values, client.DownloadSolution(solution, index, call));
    Append({solution.arrays[index].name, {}, 1, solution.arrays[index].space == Space::kP0},
           std::move(values), surface);
  }
  if (!needs_all) return absl::OkStatus();
  Vectors shares;
  if (solution.error_shares) {
    CLIENT_ASSIGN_OR_RETURN(shares, client.DownloadErrorShares(solution, call));
  }
  Append({"error", {}, 1, /*is_on_triangles=*/true}, std::move(shares), surface);
  return absl::OkStatus();
}

// The user's own mesh stands in for a refined one if it was kept.
absl::Status CollectRefined(const Client& client, const SolutionInfo& solution,
                            const CallOptions& call, Results& refined) {
  std::vector<double> sources;
  if (solution.refined_mesh) {
    CLIENT_ASSIGN_OR_RETURN(DownloadedRefinedMesh mesh, client.DownloadRefinedMesh(solution, call));
    refined.places = std::move(mesh.arrays);
    sources.assign(mesh.source_triangles.begin(), mesh.source_triangles.end());
    const std::vector<SurfaceArrayInfo>& arrays = solution.refined_mesh->arrays;
    for (size_t index = 0; index < arrays.size(); ++index) {
      CLIENT_ASSIGN_OR_RETURN(Vectors values,
                              client.DownloadRefinedSolution(solution, index, call));
      Append({arrays[index].name, {}, 1, arrays[index].space == Space::kP0}, std::move(values),
             refined);
    }
    CLIENT_ASSIGN_OR_RETURN(Vectors shares, client.DownloadRefinedErrorShares(solution, call));
    Append({"error", {}, 1, /*is_on_triangles=*/true}, std::move(shares), refined);
  } else {
    CLIENT_RETURN_IF_ERROR(CollectSurface(client, solution, /*needs_all=*/true, call, refined));
    sources.resize(refined.places.triangles.size());
    std::iota(sources.begin(), sources.end(), 0.0);
  }
  Append({"source_triangle", {}, 1, /*is_on_triangles=*/true}, Vectors::Real(std::move(sources)),
         refined);
  return absl::OkStatus();
}

absl::Status CollectField(const Client& client, const SolutionInfo& solution,
                          const SolveArguments& solve, const CallOptions& call,
                          Collected& collected) {
  absl::StatusOr<Field> field =
      client.EvaluateField(solution.name, collected.field.places.vertices,
                           {solve.scattered, !solve.gradient.empty()}, call);
  CLIENT_RETURN_IF_ERROR(field.status());
  if (collected.field.quantities.empty())
    collected.points_without_value = WarnOfLocations(field->locations, solution);
  Append({"field", {}}, std::move(field->values), collected.field);
  if (!solve.gradient.empty())
    Append({"gradient", {}, 3}, std::move(field->gradients), collected.field);
  std::vector<double> codes;
  for (const Location location : field->locations) codes.push_back(static_cast<double>(location));
  Append({"location", {}}, Vectors::Real(std::move(codes)), collected.field);
  return absl::OkStatus();
}

absl::Status CollectStep(const Client& client, const SolutionInfo& solution,
                         const Arguments& arguments, const std::stop_token& stop,
                         Collected& collected) {
  const SolveArguments& solve = arguments.solve;
  const CallOptions call = {.stop = stop};
  collected.has_waves = collected.has_waves || solution.wavenumber.real() != 0;
  if (!solution.conductors.empty())
    collected.first_conductor = solution.conductors[solution.ConductorOf(0)];
  const bool has_vtu = Extension(arguments.out) == ".vtu";
  const bool has_curve_of_surface =
      solve.Draws(PlotKind::kSweep) && solve.points.empty() && solve.directions.empty();
  if (has_vtu || (!arguments.out.empty() && solution.conductors.empty()) ||
      solve.Draws(PlotKind::kSurface) || has_curve_of_surface) {
    CLIENT_RETURN_IF_ERROR(CollectSurface(client, solution, has_vtu, call, collected.surface));
  }
  if (!solve.refined.empty())
    CLIENT_RETURN_IF_ERROR(
        CollectRefined(client, solution, call, collected.refined.emplace_back()));
  if (!solve.points.empty())
    CLIENT_RETURN_IF_ERROR(CollectField(client, solution, solve, call, collected));
  if (const std::vector<Point>& directions = collected.far_field.places.vertices;
      !directions.empty()) {
    if (collected.steps == 0 && solution.has_incident_point_source && !solve.total &&
        !solve.scattered) {
      Warn(
          "The far field is the scattered one, and leaves out the incident point source. "
          "--total adds it, and --scattered confirms this choice.");
    }
    CLIENT_ASSIGN_OR_RETURN(
        Vectors pattern, solve.total ? client.EvaluateTotalFarField(solution.name, directions, call)
                                     : client.EvaluateFarField(solution.name, directions, call));
    Append({"far_field", {}}, std::move(pattern), collected.far_field);
  }
  return absl::OkStatus();
}

// A fetch of one solution has no steps of its own, and its files and pictures name none.
void AddToAxes(const SolutionInfo& solution, const ProblemSpec& problem, Axes& axes) {
  const std::complex<double> wavenumber = solution.wavenumber;
  if (!problem.frequencies.empty()) axes.steps.push_back(solution.frequency);
  if (!problem.wavenumbers.empty())
    axes.steps.push_back(wavenumber.real() != 0 ? wavenumber.real() : wavenumber.imag());
  if (std::ranges::any_of(problem.wavenumbers, [](auto each) { return each.imag() != 0; }))
    axes.complex_steps.push_back(wavenumber);
  if (problem.adaptive) axes.is_solved.push_back(true);
}

}  // namespace

absl::StatusOr<Collected> StartCollecting(const Arguments& arguments, bool has_loads) {
  const SolveArguments& solve = arguments.solve;
  Axes axes = {"", {}, has_loads, {}};
  if (solve.is_sweep())
    axes.step_name = solve.problem.frequencies.empty() ? "wavenumber" : "frequency_hz";
  Collected collected;
  collected.surface.axes = collected.field.axes = collected.far_field.axes = axes;
  const auto load = [](const char* flag, const std::string& source) {
    return source.empty() ? PointList() : About(flag, LoadPoints(source));
  };
  CLIENT_ASSIGN_OR_RETURN(PointList points, load("--points", solve.points));
  CLIENT_ASSIGN_OR_RETURN(PointList far_away, load("--directions", solve.directions));
  if (points.was_converted && arguments.mesh.metres_per_unit == 1 &&
      arguments.command != Command::kFetch) {
    Warn(
        "The points were converted to metres from the unit in their header, and the mesh is "
        "taken to be in metres. If it is not, give --unit.");
  }
  collected.field.places.vertices = std::move(points.points);
  collected.far_field.places.vertices = std::move(far_away.points);
  std::vector<Point>& directions = collected.far_field.places.vertices;
  if (std::ranges::count(directions, Point{}) > 0)
    return absl::InvalidArgumentError("--directions: a direction must not be 0");
  if (directions.empty() && (!solve.far_field.empty() || solve.Draws(PlotKind::kPolar))) {
    directions = Circle(solve.plane.empty() ? "xz" : solve.plane);
  }
  return collected;
}

Answer AnswerOf(const SolveArguments& solve, const Collected& collected) {
  return {.points = SamplePlaces(collected.field.places.vertices),
          .scattered = solve.scattered,
          .gradient = !solve.gradient.empty(),
          .directions = SamplePlaces(collected.far_field.places.vertices),
          .total = solve.total};
}

absl::Status Collect(const Client& client, const SolutionInfo& solution, const Arguments& arguments,
                     const std::stop_token& stop, Collected& collected) {
  absl::Status status = CollectStep(client, solution, arguments, stop, collected);
  if (status.ok()) ++collected.steps;
  if (collected.refined.size() > collected.steps) collected.refined.pop_back();
  for (Results* results : {&collected.surface, &collected.field, &collected.far_field}) {
    if (status.ok()) AddToAxes(solution, arguments.solve.problem, results->axes);
    if (collected.steps == 0) results->quantities.clear();
    for (Quantity& quantity : results->quantities) {
      if (quantity.steps.size() > collected.steps) quantity.steps.pop_back();
    }
  }
  return status;
}

void AddLevels(Collected& collected) {
  if (!collected.has_waves) return;
  std::vector<Results*> all = {&collected.surface, &collected.field, &collected.far_field};
  for (Results& refined : collected.refined) all.push_back(&refined);
  for (Results* results : all) {
    if (results->quantities.empty()) continue;
    const Quantity& first = results->quantities.front();
    const bool is_on_surface = !results->places.triangles.empty();
    if (is_on_surface && first.name != "dirichlet") continue;
    if (Quantity& last = results->quantities.back(); last.name == "spl_db") {
      ExtendLevel(first, last);
    } else {
      results->quantities.push_back(SoundPressureLevel(first, "spl_db"));
    }
  }
}

const Quantity& Named(const Results& results, const std::string& name) {
  return *std::ranges::find(results.quantities, name, &Quantity::name);
}

}  // namespace h2bem::client
