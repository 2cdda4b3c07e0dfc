#include "client/cli/commands/interpolated.h"

#include <algorithm>
#include <complex>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/wavenumber.h"
#include "client/cli/report/say.h"

namespace h2bem::client {
namespace {

template <class Sweep>
std::set<double> PositionsOf(const Sweep& sweep) {
  std::set<double> positions(sweep.frequencies.begin(), sweep.frequencies.end());
  for (const std::complex<double> wavenumber : sweep.wavenumbers)
    positions.insert(wavenumber.real());
  return positions;
}

absl::Status WarnIfUnfit(const Interpolation& interpolation, const Quantity& quantity) {
  constexpr double kLeeway = 2;
  CLIENT_ASSIGN_OR_RETURN(const double error, interpolation.ErrorOf(quantity.steps));
  if (interpolation.is_confirmed && error > kLeeway * interpolation.tolerance) {
    Warn(absl::StrFormat(
        "The interpolation of '%s' is off by %.1e at a solved step, since the steps were chosen "
        "for something else. Give the solve the same --points and --directions as the results.",
        quantity.name, error));
  }
  return absl::OkStatus();
}

absl::Status InterpolateQuantity(const Interpolation& interpolation, const Axes& rows,
                                 Quantity& quantity) {
  std::vector<Vectors> steps;
  for (size_t row = 0; row < rows.steps.size(); ++row) {
    // These two are not linear in the solution.
    if (!rows.is_solved[row] && quantity.name == "error") {
      steps.emplace_back();
    } else if (quantity.name == "location") {
      steps.push_back(quantity.steps.front());
    } else if (quantity.name == "error") {
      const auto node = std::ranges::find(interpolation.nodes, rows.steps[row]);
      steps.push_back(quantity.steps.at(node - interpolation.nodes.begin()));
    } else {
      CLIENT_ASSIGN_OR_RETURN(steps.emplace_back(),
                              interpolation.At(rows.steps[row], quantity.steps));
    }
  }
  quantity.steps = std::move(steps);
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckWithinSweep(const ProblemSpec& wanted, const SweepInfo& sweep) {
  const char* flag = wanted.frequencies.empty() ? "--wavenumber" : "--frequency";
  const auto refuse = [&](const std::string& why) {
    return absl::InvalidArgumentError(absl::StrCat(flag, ": ", why));
  };
  if (!sweep.is_adaptive) return refuse("only an adaptive sweep can be interpolated");
  if (wanted.frequencies.empty() != sweep.frequencies.empty()) {
    return refuse(sweep.frequencies.empty() ? "this sweep has wavenumbers"
                                            : "this sweep has frequencies");
  }
  for (const std::complex<double> wavenumber : wanted.wavenumbers) {
    if (wavenumber.imag() != sweep.wavenumbers.front().imag())
      return refuse(FormatWavenumber(wavenumber) + " has another imaginary part than the sweep");
  }
  const std::set<double> range = PositionsOf(sweep);
  for (const double position : PositionsOf(wanted)) {
    if (position < *range.begin() || position > *range.rbegin()) {
      return refuse(absl::StrFormat("%.9g lies outside the sweep, from %.9g to %.9g", position,
                                    *range.begin(), *range.rbegin()));
    }
  }
  return absl::OkStatus();
}

absl::Status Interpolate(const Interpolation& interpolation, const ProblemSpec& wanted,
                         Collected& collected) {
  std::set<double> positions = PositionsOf(wanted);
  positions.insert(interpolation.nodes.begin(), interpolation.nodes.end());
  const Axes& solved = collected.surface.axes;
  Axes rows = {solved.step_name, {positions.begin(), positions.end()}, solved.has_loads, {}};
  for (const double position : positions) {
    rows.is_solved.push_back(std::ranges::count(interpolation.nodes, position) > 0);
    if (!solved.complex_steps.empty())
      rows.complex_steps.emplace_back(position, solved.complex_steps.front().imag());
  }
  for (Results* results : {&collected.surface, &collected.field, &collected.far_field}) {
    std::erase_if(results->quantities, [](const Quantity& each) { return each.name == "spl_db"; });
    for (Quantity& quantity : results->quantities) {
      if (&quantity == &results->quantities.front() || quantity.name == "gradient")
        CLIENT_RETURN_IF_ERROR(WarnIfUnfit(interpolation, quantity));
      CLIENT_RETURN_IF_ERROR(InterpolateQuantity(interpolation, rows, quantity));
    }
    results->axes = rows;
  }
  collected.steps = positions.size();
  return absl::OkStatus();
}

}  // namespace h2bem::client
