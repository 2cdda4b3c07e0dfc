#include "client/cli/report/sweep_report.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/report/report_text.h"
#include "nlohmann/json.hpp"

namespace h2bem::client {
namespace {

std::string DescribeResonance(const Resonance& resonance, bool has_frequency) {
  const double position = has_frequency ? resonance.frequency : resonance.wavenumber;
  const char* unit = has_frequency ? " Hz" : "";
  return absl::StrFormat("%s%.6g%s, width %s%.3g%s, Q %s%.0f", has_frequency ? "" : "wavenumber ",
                         position, unit, resonance.is_resolved ? "" : "below ",
                         position / resonance.quality_factor(), unit,
                         resonance.is_resolved ? "" : "above ", resonance.quality_factor());
}

}  // namespace

std::string DescribeProgress(const SweepInfo& sweep) {
  if (sweep.is_adaptive) return Counted(std::ssize(sweep.solutions), "adaptive step");
  return absl::StrCat(sweep.solutions.size(), " of ", Counted(sweep.step_count, "step"));
}

std::string DescribeInterpolation(const InterpolationReport& report, bool has_frequencies) {
  const Interpolation& interpolation = report.interpolation;
  const size_t solves = interpolation.nodes.size();
  std::string text = Line(
      "adaptive", absl::StrFormat("%d solved%s, off by about %.1e, tolerance %g %s", solves,
                                  report.rows.steps.empty()
                                      ? ""
                                      : absl::StrCat(" and ", report.rows.steps.size() - solves,
                                                     " interpolated"),
                                  interpolation.estimated_error, interpolation.tolerance,
                                  interpolation.is_confirmed ? "confirmed" : "NOT CONFIRMED"));
  if (interpolation.resonances.empty()) return text + Line("resonance", "none found");
  for (const Resonance& resonance : interpolation.resonances)
    text += Line("resonance", DescribeResonance(resonance, has_frequencies));
  return text;
}

nlohmann::ordered_json JsonOfSweep(const SweepInfo& sweep) {
  return {{"adaptive", sweep.is_adaptive},
          {"step_count", sweep.step_count},
          {"solutions", sweep.solutions}};
}

nlohmann::ordered_json JsonOfInterpolation(const InterpolationReport& report) {
  const Interpolation& interpolation = report.interpolation;
  nlohmann::ordered_json json = {{"tolerance", interpolation.tolerance},
                                 {"confirmed", interpolation.is_confirmed},
                                 {"estimated_error", interpolation.estimated_error},
                                 {"solves", interpolation.nodes.size()},
                                 {"warnings", interpolation.warnings},
                                 {"resonances", nlohmann::ordered_json::array()},
                                 {"rows", report.rows.steps},
                                 {"solved", report.rows.is_solved}};
  for (const Resonance& resonance : interpolation.resonances) {
    json["resonances"].push_back({{"frequency", resonance.frequency},
                                  {"wavenumber", resonance.wavenumber},
                                  {"width", resonance.width},
                                  {"quality_factor", resonance.quality_factor()},
                                  {"resolved", resonance.is_resolved}});
  }
  return json;
}

}  // namespace h2bem::client
