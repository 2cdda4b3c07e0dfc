#include "client/cli/report/solve_summary.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/flags/wavenumber.h"
#include "client/cli/report/capacitance_summary.h"
#include "client/cli/report/digits.h"
#include "client/cli/report/report_text.h"

namespace h2bem::client {
namespace {

std::string StepName(const SolutionInfo& solution, bool has_frequency) {
  return has_frequency ? absl::StrFormat("%g Hz", solution.frequency)
                       : "wavenumber " + FormatWavenumber(solution.wavenumber);
}

// One number, or the range of those of all steps and loads. Empty if there are none, or only zeros.
std::string RangeOfPower(const std::vector<SolutionInfo>& solutions,
                         std::vector<double> AcousticPower::* part, double relative_error) {
  std::vector<double> all;
  for (const SolutionInfo& solution : solutions) {
    if (!solution.power) continue;
    const std::vector<double>& numbers = (*solution.power).*part;
    all.insert(all.end(), numbers.begin(), numbers.end());
  }
  if (std::ranges::count(all, 0.0) == std::ssize(all)) return "";
  const auto [low, high] = std::ranges::minmax(all);
  const std::string from = PlainDigits(low, relative_error * std::abs(low));
  const std::string to = PlainDigits(high, relative_error * std::abs(high));
  return from == to ? from : absl::StrCat(from, " to ", to);
}

std::string DescribePower(const std::vector<SolutionInfo>& solutions, const SolveSummary& all) {
  // A power goes with the square of the field.
  const double error = 2 * all.estimated_error.value_or(0);
  const std::string radiated = RangeOfPower(solutions, &AcousticPower::radiated, error);
  const std::string absorbed = RangeOfPower(solutions, &AcousticPower::absorbed, error);
  const std::string efficiency = RangeOfPower(solutions, &AcousticPower::efficiency, error);
  if (radiated.empty() && absorbed.empty()) return "";
  return Line("power", absl::StrCat(radiated.empty() ? "0" : radiated, " W radiated",
                                    absorbed.empty() ? "" : ", " + absorbed + " W absorbed",
                                    efficiency.empty() ? "" : ", efficiency " + efficiency));
}

std::string DescribeRounds(const SolveSummary& all, bool is_sweep) {
  std::string text = is_sweep && !all.rounds.empty() ? Line("rounds", "of the last step:") : "";
  for (const Round& round : all.rounds)
    text += Line(text.empty() ? "rounds" : "", DescribeRound(round));
  return text;
}

std::string DescribeError(const std::vector<SolutionInfo>& solutions, const SolveSummary& all) {
  if (!all.estimated_error && !all.accuracy) return "";
  std::string text = "not known";
  if (all.estimated_error) {
    const bool is_sweep = solutions.size() > 1;
    text =
        absl::StrFormat("%s %.1e, estimated", is_sweep ? "up to" : "about", *all.estimated_error);
    if (is_sweep) {
      const auto count = std::ranges::count_if(solutions, [](const SolutionInfo& solution) {
        return solution.summary.estimated_error.has_value();
      });
      absl::StrAppend(&text, " at ", count, " of ", solutions.size(), " steps");
    }
    absl::StrAppend(&text, all.accuracy ? " and refined" : "", " in ",
                    Seconds(all.estimate_seconds));
  }
  if (all.accuracy) {
    absl::StrAppendFormat(&text, ", accuracy %g %s", *all.accuracy,
                          all.accuracy_missed ? "NOT REACHED" : "reached");
  }
  return Line("error", text);
}

}  // namespace

std::string DescribeSolutions(const Report& report) {
  const SolveSummary all = Overall(report.solutions);
  const SolutionInfo& first = report.solutions.front();
  const bool is_sweep = report.solutions.size() > 1;
  std::string kernel =
      first.wavenumber == 0.0 ? "Laplace" : StepName(first, report.has_frequencies);
  if (is_sweep)
    kernel = absl::StrCat(report.solutions.size(),
                          report.has_frequencies ? " frequencies" : " wavenumbers");
  std::string text =
      Line("problem", absl::StrCat(first.is_exterior ? "exterior, " : "interior, ", kernel, ", ",
                                   all.formulation, ", ", Counted(all.unknowns, "unknown"), ", ",
                                   Counted(first.loads, "right-hand side")));
  text += Line("set-up",
               absl::StrFormat("%s on %s, %s, tolerance %g", Seconds(all.setup_seconds), all.device,
                               Bytes(static_cast<double>(all.bytes)), all.tolerance));
  text += Line("solve",
               absl::StrFormat("%s, %s%s of %s, residual %.1e%s", Seconds(all.solve_seconds),
                               is_sweep ? "up to " : "", Counted(all.iterations, "step"),
                               all.method, all.residual, all.converged ? "" : ", NOT CONVERGED"));
  text += DescribeRounds(all, is_sweep) + DescribeError(report.solutions, all);
  text += DescribeCapacitance(first) + DescribePower(report.solutions, all);
  if (report.points) {
    text += Line("field", absl::StrCat(Counted(report.points->count, "point"), ", ",
                                       report.points->without_value, " without a value"));
  }
  return text;
}

std::string DescribeRound(const Round& round) {
  return absl::StrFormat(
      "%s, %s, answer %s, error %.1e, %s", Counted(round.triangles, "triangle"),
      Counted(round.unknowns, "unknown"),
      ScientificDigits(round.answer, round.estimated_error * std::abs(round.answer)),
      round.estimated_error, Seconds(round.seconds));
}

std::string DescribeStep(const SolutionInfo& solution, bool has_frequency) {
  const SolveSummary& summary = solution.summary;
  return absl::StrFormat(
      "%s: %s, residual %.1e%s%s%s", StepName(solution, has_frequency),
      Counted(summary.iterations, "step"), summary.residual,
      summary.estimated_error ? absl::StrFormat(", error %.1e", *summary.estimated_error) : "",
      summary.converged ? "" : ", NOT CONVERGED",
      summary.accuracy_missed ? ", ACCURACY NOT REACHED" : "");
}

std::string DescribeShortfall(const Report& report) {
  for (const SolutionInfo& solution : report.solutions) {
    const SolveSummary& summary = solution.summary;
    if (summary.converged) continue;
    return absl::StrFormat(
        "the solve did not converge%s: after %s the residual is %.1e, and should be %g. The "
        "results are those of the best iterate. Raise --max-iterations, or look for a resonance or "
        "a fault in the mesh",
        report.solutions.size() > 1 ? " at " + StepName(solution, report.has_frequencies) : "",
        Counted(summary.iterations, "step"), summary.residual, summary.target_residual);
  }
  return "";
}

std::string DescribeMissedAccuracy(const Report& report) {
  if (report.adaptive && !report.adaptive->interpolation.is_confirmed) {
    return "the interpolation was not confirmed: only the solved steps can be trusted. Raise "
           "--max-solves or --interpolation-tolerance, or lower --tolerance";
  }
  for (const SolutionInfo& solution : report.solutions) {
    const SolveSummary& summary = solution.summary;
    if (!summary.accuracy_missed) continue;
    return absl::StrFormat(
        "--accuracy=%g was not reached%s: the error is %s. The results are the best that were "
        "found",
        summary.accuracy.value_or(0),
        report.solutions.size() > 1 ? " at " + StepName(solution, report.has_frequencies) : "",
        summary.estimated_error ? absl::StrFormat("about %.1e", *summary.estimated_error)
                                : "not known");
  }
  return "";
}

}  // namespace h2bem::client
