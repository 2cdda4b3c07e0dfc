#include "client/cli/commands/pictures.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/base/utf8.h"
#include "client/cli/report/say.h"
#include "client/plot/charts.h"
#include "client/plot/surface_plot.h"

namespace h2bem::client {
namespace {

std::string StepText(const SolveArguments& arguments, const Axes& axes, size_t step) {
  if (axes.steps.empty()) return "";
  return arguments.problem.frequencies.empty() ? absl::StrFormat("κ = %g", axes.steps[step])
                                               : absl::StrFormat("%g Hz", axes.steps[step]);
}

std::string LoadText(const Quantity& quantity, int64_t load) {
  return quantity.loads() > 1 ? absl::StrCat("load ", load) : "";
}

std::string Joined(std::vector<std::string> parts) {
  std::erase(parts, "");
  return absl::StrJoin(parts, ", ");
}

std::string Meaning(const std::string& array) {
  if (array == "dirichlet") return "field";
  if (array == "neumann") return "normal derivative";
  if (array == "dirichlet_jump") return "field's jump";
  if (array == "neumann_jump") return "normal derivative's jump";
  if (array == "current_density") return "current density in A/m²";
  return array == "charge_density" ? "charge density in C/m²" : array;
}

// The indices of at most kMostCurves out of `count` curves, evenly spread.
std::vector<int64_t> Chosen(int64_t count) {
  const int64_t shown = std::min<int64_t>(count, kMostCurves);
  if (shown < count)
    Say(absl::StrCat("notice: The picture shows ", shown, " of ", count, " curves."));
  std::vector<int64_t> chosen(shown);
  for (int64_t i = 1; i < shown; ++i) chosen[i] = i * (count - 1) / (shown - 1);
  return chosen;
}

void DrawSolution(const SolveArguments& arguments, const Collected& collected, Canvas& canvas) {
  const Results& surface = collected.surface;
  const Quantity& quantity = surface.quantities.front();
  const size_t step = quantity.steps.size() - 1;
  std::vector<double> values(quantity.places());
  for (int64_t i = 0; i < quantity.places(); ++i) {
    values[i] =
        quantity.is_complex() ? std::abs(quantity.at(step, 0, i)) : quantity.at(step, 0, i).real();
  }
  const std::string load = collected.first_conductor.empty()
                               ? LoadText(quantity, 0)
                               : "1 V on " + Printable(collected.first_conductor);
  const std::string title =
      Joined({(quantity.is_complex() ? "Magnitude of the " : "The ") + Meaning(quantity.name),
              StepText(arguments, surface.axes, step), load});
  DrawSurface(surface.places, {title, values, quantity.is_on_triangles, arguments.view}, canvas);
}

void DrawPattern(const SolveArguments& arguments, const Collected& collected, Canvas& canvas) {
  const Axes& axes = collected.far_field.axes;
  const Quantity& pattern = collected.far_field.quantities.front();
  // The field is known to be a pressure only if the data are velocities.
  const bool is_pressure = !arguments.velocity.empty();
  Chart chart = {Joined({is_pressure ? "Far field: sound pressure level at 1 m, in dB"
                                     : "Far field: 20 log |F|, in dB",
                         arguments.is_sweep() ? "" : StepText(arguments, axes, 0)}),
                 std::vector<double>(pattern.places()),
                 {}};
  std::iota(chart.x.begin(), chart.x.end(), 0);
  for (const int64_t index : Chosen(std::ssize(pattern.steps) * pattern.loads())) {
    const size_t step = index / pattern.loads();
    const int64_t load = index % pattern.loads();
    Curve& curve = chart.curves.emplace_back();
    curve.label = Joined(
        {arguments.is_sweep() ? StepText(arguments, axes, step) : "", LoadText(pattern, load)});
    for (int64_t i = 0; i < pattern.places(); ++i) {
      curve.values.push_back(is_pressure
                                 ? Named(collected.far_field, "spl_db").at(step, load, i).real()
                                 : 20 * std::log10(std::abs(pattern.at(step, load, i))));
    }
  }
  DrawPolar(chart, arguments.plane.empty() ? "xz" : arguments.plane, canvas);
}

Chart SweepAtPlaces(const Results& results, bool has_waves, const std::string& where) {
  const Quantity& quantity = has_waves ? Named(results, "spl_db") : results.quantities.front();
  Chart chart = {
      (has_waves ? "Sound pressure level in dB" : "The field") + where, results.axes.steps, {}};
  for (const int64_t index : Chosen(quantity.places() * quantity.loads())) {
    const int64_t place = index / quantity.loads();
    const int64_t load = index % quantity.loads();
    const auto& [x, y, z] = results.places.vertices[place];
    Curve& curve = chart.curves.emplace_back();
    curve.label =
        Joined({absl::StrFormat("(%.3g, %.3g, %.3g)", x, y, z), LoadText(quantity, load)});
    for (size_t step = 0; step < quantity.steps.size(); ++step)
      curve.values.push_back(quantity.at(step, load, place).real());
  }
  return chart;
}

Chart SweepOfSurface(const Results& surface) {
  const Quantity& quantity = surface.quantities.front();
  Chart chart = {"Largest magnitude of the " + Meaning(quantity.name) + " on the surface",
                 surface.axes.steps,
                 {}};
  for (const int64_t load : Chosen(quantity.loads())) {
    Curve& curve = chart.curves.emplace_back(
        Curve{LoadText(quantity, load), std::vector<double>(quantity.steps.size())});
    for (size_t step = 0; step < quantity.steps.size(); ++step) {
      for (int64_t i = 0; i < quantity.places(); ++i)
        curve.values[step] = std::max(curve.values[step], std::abs(quantity.at(step, load, i)));
    }
  }
  return chart;
}

Chart SweepChart(const SolveArguments& arguments, const Collected& collected) {
  if (!arguments.points.empty()) return SweepAtPlaces(collected.field, collected.has_waves, "");
  if (!arguments.directions.empty())
    return SweepAtPlaces(collected.far_field, collected.has_waves, ", far away and scaled to 1 m");
  return SweepOfSurface(collected.surface);
}

}  // namespace

absl::StatusOr<std::string> DrawPicture(const PlotFlag& plot, const SolveArguments& arguments,
                                        const Collected& collected) {
  Canvas canvas(Extension(plot.path) == ".svg" ? PictureFormat::kSvg : PictureFormat::kPng);
  const PlotKind kind = arguments.KindOf(plot);
  if (kind == PlotKind::kPolar) {
    DrawPattern(arguments, collected, canvas);
  } else if (kind == PlotKind::kSweep) {
    DrawCurves(SweepChart(arguments, collected),
               arguments.problem.frequencies.empty() ? "Wavenumber" : "Frequency in Hz", canvas);
  } else {
    DrawSolution(arguments, collected, canvas);
  }
  return std::move(canvas).Finish();
}

}  // namespace h2bem::client
