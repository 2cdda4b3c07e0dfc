// Prints the fitted numbers in force beside new fits of them. See docs/accuracy.md.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <string>

#include "absl/strings/str_format.h"
#include "tests/fit/fit_estimates.h"
#include "tests/fit/fit_factors.h"
#include "tests/fit/fit_rules.h"

namespace h2bem {
namespace {

void PrintLevels(const std::string& name, const char* kind, const LevelFit& values) {
  absl::PrintF("%-30s %-8s", name, kind);
  for (const float value : values) absl::PrintF(" %7.2g", value);
  absl::PrintF("\n");
}

void PrintRules(bool is_quick, unsigned seed) {
  absl::PrintF("rule_fits.h, from level 0 up\n");
  for (const RefittedRow& row : FitRules(is_quick, seed)) {
    PrintLevels(row.name, "in force", row.in_force);
    PrintLevels("", "refitted", row.refitted);
  }
}

void PrintFactors(bool is_quick) {
  RefittedFactors fit = FitFactors(is_quick);
  absl::PrintF("%-23s %8s %8s  %s\n", "error_factors.h", "in force", "refitted", "limited by");
  for (const auto& [name, in_force, refitted, limit] : fit.factors) {
    absl::PrintF("%-23s %8.3g %8.3g  %s\n", name, in_force, refitted,
                 limit.empty() ? "no case, so it stays" : limit);
  }
  constexpr size_t kShown = 8;
  absl::PrintF("The worst of %d cases, as error over tolerance\n", fit.cases.size());
  std::ranges::sort(fit.cases, {},
                    [](const CaseErrors& each) { return -std::max(each.in_force, each.refitted); });
  fit.cases.resize(std::min(kShown, fit.cases.size()));
  for (const auto& [name, in_force, refitted] : fit.cases)
    absl::PrintF("%32.2f %8.2f  %s\n", in_force, refitted, name);
  absl::PrintF("The numbers in fitted_constants.h are not fitted again.\n");
}

}  // namespace
}  // namespace h2bem

int main(int argc, char** argv) try {
  bool is_quick = false;
  unsigned seed = 1;
  std::string only;
  CLI::App app("Fits the method's tables again, and changes no file.", "tools/fit");
  app.add_flag("--quick", is_quick, "Fewer pairs, shapes, factors and questions");
  app.add_option("--seed", seed, "The seed of the random pairs, or of the first question")
      ->capture_default_str();
  app.add_option("--only", only, "One of the three fits")
      ->check(CLI::IsMember({"rules", "factors", "estimates"}));
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (only.empty() || only == "rules") h2bem::PrintRules(is_quick, seed);
  if (only.empty() || only == "factors") h2bem::PrintFactors(is_quick);
  if (only.empty() || only == "estimates") h2bem::PrintEstimates(seed, is_quick ? 32 : 240);
  return 0;
} catch (const std::exception& error) {
  absl::FPrintF(stderr, "%s\n", error.what());
  return 1;
}
