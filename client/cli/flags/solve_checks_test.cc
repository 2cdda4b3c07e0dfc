#include <string>
#include <utility>
#include <vector>

#include "client/cli/flags/arguments.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

absl::StatusOr<Arguments> Read(std::vector<const char*> words) {
  words.insert(words.begin(), "h2bem");
  return ParseArguments(words);
}

testing::AssertionResult IsRefused(std::vector<const char*> words, const std::string& part) {
  return Fails(Read(std::move(words)), absl::StatusCode::kInvalidArgument, part);
}

TEST(SolveChecksTest, TakesTheFlagsOfAnAccuracy) {
  const Arguments arguments = Must(Read({"capacitance", "--smooth", "m.off", "--accuracy=1e-3",
                                         "--max-refined-triangles=5000000000", "--refined=r.vtu"}));
  EXPECT_EQ(arguments.source, "m.off");
  EXPECT_EQ(arguments.solve.options.smooth_angle, 30);
  EXPECT_EQ(arguments.solve.options.accuracy, 1e-3);
  EXPECT_EQ(arguments.solve.options.max_refined_triangles, 5'000'000'000);
  EXPECT_EQ(arguments.solve.refined, "r.vtu");
  const Arguments idle =
      Must(Read({"solve", "m", "--dirichlet=1", "--smooth=12", "--no-estimate"}));
  EXPECT_EQ(idle.solve.options.smooth_angle, 12);
  EXPECT_EQ(idle.warnings, std::vector<std::string>{"--smooth has no effect with --no-estimate."});
  for (const char* command : {"solve", "capacitance"})
    EXPECT_NE(Must(Read({command, "--help"})).text.find("--no-estimate"), std::string::npos);
}

TEST(SolveChecksTest, RefusesFlagsOfAnAccuracyThatDoNotGoTogether) {
  EXPECT_TRUE(IsRefused({"capacitance", "m", "--refined=r.vtu"}, "--refined requires --accuracy"));
  EXPECT_TRUE(IsRefused({"capacitance", "m", "--accuracy=0.1", "--refined=r.stl"}, "end in .vtu"));
  EXPECT_TRUE(IsRefused({"capacitance", "m", "--accuracy=0.1", "--no-estimate"}, "excludes"));
  EXPECT_TRUE(IsRefused({"capacitance", "m", "--max-refined-triangles=9"}, "requires --accuracy"));
  EXPECT_TRUE(IsRefused({"capacitance", "m", "--smooth=very"}, "--smooth"));
  EXPECT_TRUE(IsRefused({"capacitance", "m", "--accuracy=0.1", "--refined=r.vtu", "--detach"},
                        "--detach writes no"));
  EXPECT_TRUE(
      IsRefused({"solve", "m", "--dirichlet=1", "--points=0,0,0", "--field=u.csv", "--detach"},
                "--detach writes no"));
}

}  // namespace
}  // namespace h2bem::client
