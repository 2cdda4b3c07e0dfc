// The figures of examples/README.md.

#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "tests/support/process.h"

namespace h2bem::client {
namespace {

using std::numbers::pi;

class ExampleTest : public testing::Test {
 protected:
  std::string Run(const std::string& name, std::vector<std::string> arguments = {}) const {
    Launch launch;
    launch.program = "examples/" + name;
    launch.arguments = std::move(arguments);
    launch.folder = folder_.path();
    launch.environment = {{"H2BEM", std::filesystem::absolute("client/h2bem")},
                          {"PATH", "/usr/bin:/bin"}};
    const Outcome outcome = Process(launch).Wait();
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  double Cell(const std::string& file, size_t row, size_t column) const {
    const std::vector<std::string> lines = absl::StrSplit(folder_.Read(file), '\n');
    const std::vector<std::string> cells = absl::StrSplit(lines.at(row + 1), ',');
    return std::stod(cells.at(column));
  }

  static double After(const std::string& text, const std::string& label) {
    return std::stod(text.substr(text.rfind(label) + label.size()));
  }

  ScratchFolder folder_;
};

TEST_F(ExampleTest, FindsTheCapacitanceOfTheUnitSphere) {
  // 4πε₀ in picofarads. The flat triangles lie a little inside the sphere.
  EXPECT_NEAR(std::stod(Run("capacitance")) / (4 * pi * 8.8541878128), 1, 3e-3);
}

TEST_F(ExampleTest, CapacitorMeetsKirchhoffsFormula) {
  std::string out = Run("capacitor.sh", {"--no-estimate"});
  out.erase(out.find("mutual"));
  EXPECT_NEAR((After(out, "top") - After(out, "bottom")) / 2, 3.270e-12, 0.007e-12);
}

TEST_F(ExampleTest, ScattererMeetsTheSeries) {
  Run("scatterer.sh");
  EXPECT_NEAR(std::hypot(Cell("pattern.csv", 0, 3), Cell("pattern.csv", 0, 4)), 1.818, 0.006);
  EXPECT_NEAR(std::hypot(Cell("pattern.csv", 180, 3), Cell("pattern.csv", 180, 4)), 0.520, 0.002);
}

// Its acoustic centre lies in front of the cone, which adds less than a decibel at 1 m.
TEST_F(ExampleTest, LoudspeakerGoesFromAMonopoleToAPistonInAWall) {
  Run("loudspeaker.sh");
  const auto monopole = [](double hertz) {
    return 20 * std::log10(1.204 * hertz * 0.01 * pi * 0.07 * 0.07 / 2 / std::sqrt(2) / 20e-6);
  };
  EXPECT_NEAR(Cell("response.csv", 0, 7) - monopole(50), 0.5, 0.5);
  EXPECT_NEAR(Cell("response.csv", 4, 7) - monopole(800), 6, 2);
}

TEST_F(ExampleTest, PaperRunsItsProblemsAndItsSweeps) {
  const std::string out = Run("paper.py", {"--divisions=12"});
  EXPECT_NEAR(After(out, "f1: Neumann error"), 0.046, 0.002);
  EXPECT_LT(After(out, "field error"), 1e-3);
  EXPECT_THAT(out, testing::ContainsRegex("Package(.*\n){6}Workers(.*\n){5}Gauss order"));
}

}  // namespace
}  // namespace h2bem::client
