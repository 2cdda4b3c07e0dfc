// Adaptive sweeps, through the library and the command.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "tests/support/fixtures.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

using ::testing::HasSubstr;

// The lowest mode of the unit ball has j₁′(κ) = 0. A wall of the impedance ζ gives it the width
// 2 / (ζ (1 - 2 / κ²)), which is here a thousandth of the range from 1.5 to 2.5.
constexpr double kMode = 2.081576;
constexpr double kWidth = 1e-3;
constexpr double kImpedance = 2 / (kWidth * (1 - 2 / (kMode * kMode)));

TEST(AdaptiveSweepTest, FindsAResonanceOfAThousandthOfTheRangeAndAgreesWithDirectSolves) {
  const Client client = Must(Client::StartPrivate({.device = Device::kCpu}));
  const std::vector<Point> points = {{0, 0, -0.7}, {0.3, 0.4, 0.1}};
  ProblemSpec spec = {.mesh = Must(client.CreateMesh(Sphere{6})).name,
                      .side = Side::kInterior,
                      .condition = Condition::kNeumann,
                      .loads = {{.incident = {PointSource{{0, 0, 0.5}}}}},
                      .impedances = {{.value = kImpedance}},
                      .wavenumbers = {1.5, 2.5},
                      .options = {.no_estimate = true},
                      .answer = {.points = points},
                      .adaptive = AdaptiveOptions()};
  std::vector<Vectors> surfaces;
  std::vector<Vectors> fields;
  const SweepInfo sweep = Must(client.SolveSweep(spec, {}, [&](const SolutionInfo& step) {
    surfaces.push_back(Must(client.DownloadSolution(step)));
    fields.push_back(Must(client.EvaluateField(step.name, points)).values);
    return client.DeleteSolution(step.name);
  }));
  if (!sweep.interpolation) FAIL() << "it has no interpolation";
  const Interpolation& fit = *sweep.interpolation;
  EXPECT_TRUE(fit.is_confirmed);
  EXPECT_LT(fit.nodes.size(), 25);
  ASSERT_EQ(fit.resonances.size(), 1);
  const double peak = fit.resonances[0].wavenumber;
  const double width = peak / fit.resonances[0].quality_factor();
  // The flat triangles enclose a ball that is smaller by about 1.3%.
  EXPECT_NEAR(peak / kMode, 1.013, 0.005);
  EXPECT_NEAR(width / kWidth, 1, 0.04);

  spec.adaptive.reset();
  spec.options.tolerance = 1e-7;
  spec.wavenumbers = {peak + 0.01 * width, peak - width / 2, peak + width / 2, peak + 3 * width};
  for (int i = 0; i < 8; ++i) spec.wavenumbers.emplace_back(1.53 + 0.131 * i);
  std::vector<double> powers;
  for (const SolutionInfo& direct : Must(client.Solve(spec))) {
    const double position = direct.wavenumber.real();
    SCOPED_TRACE(position);
    ASSERT_EQ(std::ranges::count(fit.nodes, position), 0);
    const Vectors field = Must(client.EvaluateField(direct.name, points)).values;
    EXPECT_LT(RelativeError(Must(fit.At(position, fields)), field), 1e-3);
    EXPECT_LT(
        RelativeError(Must(fit.At(position, surfaces)), Must(client.DownloadSolution(direct))),
        1e-3);
    powers.push_back(std::norm(field.at(0)));
  }
  EXPECT_NEAR(powers[1] / powers[0], 0.5, 0.01);
  EXPECT_NEAR(powers[2] / powers[0], 0.5, 0.01);
  EXPECT_LT(Must(fit.ErrorOf(fields)), 1e-3);
  EXPECT_TRUE(Fails(fit.At(2.6, fields), absl::StatusCode::kOutOfRange, "outside the sweep"));
}

class AdaptiveCommandTest : public ReportFixture {
 protected:
  static Words Ball(Words more) {
    more.insert(more.begin(),
                {"solve", "sphere:4", "--interior", "--impedance=300", "--no-estimate",
                 "--incident=point-source:0,0,0.5", "--points=0,0,-0.7"});
    return more;
  }
};

TEST_F(AdaptiveCommandTest, WritesTheAskedAndTheSolvedStepsAndTellsThemApart) {
  const Json report = Report(Ball({"--frequency=80:140:5", "--adaptive", "--field=u.npy",
                                   "--level=u.csv", "--out=u.vtu", "--plot=u.png"}));
  const Json& fit = report["interpolation"];
  EXPECT_EQ(fit["confirmed"], true);
  ASSERT_EQ(fit["resonances"].size(), 1);
  EXPECT_NEAR(fit["resonances"][0]["frequency"], 1.03 * kMode * 343 / (2 * std::numbers::pi), 1.5);
  const std::vector<double> rows = fit["rows"];
  const std::vector<bool> is_solved = fit["solved"];
  EXPECT_TRUE(std::ranges::is_sorted(rows));
  EXPECT_EQ(std::ranges::count(is_solved, true), report["steps"].size());

  const std::vector<std::string> lines = absl::StrSplit(folder_.Read("u.csv"), '\n');
  ASSERT_EQ(lines.size(), rows.size() + 2);
  EXPECT_EQ(lines[0], "frequency_hz,solved,x,y,z,field_real,field_imag,location,spl_db");
  const size_t row = std::ranges::find(rows, 115.0) - rows.begin();
  EXPECT_THAT(lines[1], testing::StartsWith("80,1,"));
  EXPECT_THAT(lines.at(row + 1), testing::StartsWith("115,0,"));
  EXPECT_THAT(folder_.Read("u.vtu"), HasSubstr("frequency_hz 115 interpolated\""));

  Report(Ball({"--frequency=115", "--tolerance=1e-7", "--field=direct.npy"}));
  const std::complex<double> direct = Load("direct.npy").vectors.at(0);
  EXPECT_LT(std::abs(Load("u.npy").vectors.at(static_cast<int64_t>(row)) / direct - 1.0), 1e-3);
}

TEST_F(AdaptiveCommandTest, SaysSoIfItsLimitComesFirst) {
  const Outcome outcome =
      H2bem(Ball({"--frequency=50,250", "--adaptive", "--max-solves=8", "--field=u.csv"}));
  EXPECT_EQ(outcome.status, 5);
  EXPECT_THAT(outcome.err, HasSubstr("reached its limit of 8 solves"));
  EXPECT_THAT(outcome.out, HasSubstr("NOT CONFIRMED"));
  EXPECT_EQ(std::ranges::count(folder_.Read("u.csv"), '\n'), 9);
}

TEST_F(AdaptiveCommandTest, NamesTheFlagOfBadInput) {
  const auto refuses = [&](Words flags, int status, const char* cause) {
    flags.emplace_back("--field=u.npy");
    EXPECT_TRUE(Failed(H2bem(Ball(flags)), status, cause));
  };
  refuses({"--adaptive", "--frequency=100"}, 2, "--adaptive requires a range");
  refuses({"--max-solves=9", "--frequency=50,60"}, 2, "--max-solves requires --adaptive");
  refuses({"--frequency=1:2000:1"}, 2, "at most 1000 values");
  refuses({"--adaptive", "--frequency=0,100"}, 1, "--frequency has 0, but");
  refuses({"--adaptive", "--frequency=50,50"}, 1, "a lowest and a highest");
  refuses({"--adaptive", "--wavenumber=1,2+1i"}, 1, "--wavenumber must all have the same imag");
  refuses({"--adaptive", "--frequency=50,60", "--max-solves=2"}, 1, "--max-solves is 2");
  refuses({"--adaptive", "--frequency=50,60", "--interpolation-tolerance=1"}, 1,
          "--interpolation-tolerance is 1");
  EXPECT_THAT(folder_.List(), testing::IsEmpty());
}

}  // namespace
}  // namespace h2bem::client
