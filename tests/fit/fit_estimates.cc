#include "tests/fit/fit_estimates.h"

#include <algorithm>
#include <cstdio>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/adapt/estimate_constants.h"
#include "engine/testing/random_questions.h"

namespace h2bem {
namespace {

void PrintRange(const char* name, std::vector<double> ratios, double part_in_force) {
  if (ratios.empty()) return;
  std::ranges::sort(ratios);
  const auto at = [&](size_t percent) { return ratios[(ratios.size() - 1) * percent / 100]; };
  absl::PrintF("%-11s %5d %6.2f %6.2f %6.2f %6.2f %6.2f", name, ratios.size(), at(0), at(5), at(50),
               at(95), at(100));
  if (part_in_force > 0) absl::PrintF(" %9.2f %9.2f", part_in_force, part_in_force * at(50));
  absl::PrintF("\n");
}

}  // namespace

void PrintEstimates(unsigned first_seed, int cases) {
  constexpr int kFineness = 12;
  std::vector<double> quartered;
  std::vector<double> halved;
  std::vector<double> unpromised;
  absl::PrintF("%5s %9s %6s %12s\n", "seed", "error", "ratio", "truth's part");
  for (unsigned seed = first_seed; seed < first_seed + cases; ++seed) {
    const RandomQuestion random = MakeRandomQuestion(seed, kFineness);
    const EstimateTrial trial = TryEstimate(random, /*refines=*/false);
    const bool is_small = std::ssize(random.body->boundary().areas()) <= kMostTrianglesToQuarter;
    std::vector<double>& ratios = is_small ? quartered : halved;
    (trial.IsPromised() ? ratios : unpromised).push_back(trial.estimate / trial.error);
    absl::PrintF("%5d %9.2e %6.2f %12.2f  %s%s\n", seed, trial.error, trial.estimate / trial.error,
                 trial.error_of_truth / trial.error, random.name,
                 trial.IsPromised() ? "" : " (no promise)");
    std::fflush(stdout);
  }
  absl::PrintF("%-11s %5s %6s %6s %6s %6s %6s %9s %9s\n", "", "cases", "least", "5%", "median",
               "95%", "most", "in force", "refitted");
  PrintRange("quartered", quartered, kRemovedByQuartering.usual);
  PrintRange("halved", halved, kRemovedByHalving.usual);
  PrintRange("no promise", unpromised, 0);
}

}  // namespace h2bem
