#include "client/messages/sweep_part.h"

#include <complex>
#include <vector>

#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

using Parts = std::vector<std::pair<std::vector<double>, bool>>;

ProblemSpec UnorderedSweep() { return {.mesh = "", .frequencies = {30, 10, 20, 60, 50, 40}}; }

// The frequencies of each request for all steps but the first, and whether they get estimates.
Parts PartsAfterTheFirstStep(const ProblemSpec& sweep) {
  const std::vector<size_t> steps = {1, 2, 3, 4, 5};
  Parts parts;
  for (std::span<const size_t> rest = steps; !rest.empty();) {
    const ProblemSpec part = NextPartOfSweep(sweep, rest);
    EXPECT_TRUE(part.part_of_sweep);
    parts.emplace_back(part.frequencies, !part.options.no_estimate);
    rest = rest.subspan(part.step_count());
  }
  return parts;
}

TEST(SweepPartTest, LeavesAWholeSweepToTheServer) {
  const ProblemSpec part = NextPartOfSweep(UnorderedSweep(), std::vector<size_t>{0, 1, 2, 3, 4, 5});
  EXPECT_EQ(part.frequencies, UnorderedSweep().frequencies);
  EXPECT_FALSE(part.part_of_sweep || part.options.no_estimate);
}

TEST(SweepPartTest, EstimatesTheLowestTheMiddleAndTheHighestStep) {
  EXPECT_EQ(PartsAfterTheFirstStep(UnorderedSweep()),
            (Parts{{{10}, true}, {{20}, false}, {{60}, true}, {{50}, false}, {{40}, true}}));
  const ProblemSpec by_size = {.mesh = "", .wavenumbers = {1, 2, {0, 9}, 3, 4}};
  EXPECT_EQ(NextPartOfSweep(by_size, std::vector<size_t>{2, 3, 4}).wavenumbers,
            (std::vector<std::complex<double>>{{0, 9}, 3}));
}

TEST(SweepPartTest, KeepsTheStepsTogetherIfAllOrNoneAreEstimated) {
  const std::vector<double> rest = {10, 20, 60, 50, 40};
  std::vector<ProblemSpec> sweeps(4, UnorderedSweep());
  sweeps[0].options.accuracy = 1e-3;
  sweeps[1].more_fields = "options { accuracy: 1e-3 }";
  sweeps[2].part_of_sweep = true;
  sweeps[3].options.no_estimate = true;
  for (const ProblemSpec& sweep : sweeps)
    EXPECT_EQ(PartsAfterTheFirstStep(sweep), (Parts{{rest, !sweep.options.no_estimate}}));
}

}  // namespace
}  // namespace h2bem::client
