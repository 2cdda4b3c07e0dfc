// Estimates of the error and refinement, through the command and through the library.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "client/base/bytes.h"
#include "client/client.h"
#include "tests/support/report_fixture.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr double kCubeFarads = 0.66067815 * 4 * std::numbers::pi * 8.8541878128e-12;
constexpr const char* kCube =
    "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\n"
    "f 1 4 3\nf 1 3 2\nf 5 6 7\nf 5 7 8\nf 1 2 6\nf 1 6 5\n"
    "f 2 3 7\nf 2 7 6\nf 3 4 8\nf 3 8 7\nf 4 1 5\nf 4 5 8\n";

double ErrorOfCube(double farads) { return std::abs(farads / kCubeFarads - 1); }

double Sum(const std::vector<double>& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

class AccuracyTest : public ReportFixture {
 protected:
  AccuracyTest() {
    environment_["H2BEM_SERVER"] = server_.address();
    folder_.Write("cube.obj", kCube);
  }

  // Empty if the .vtu file has no such array.
  std::vector<double> ArrayOf(const std::string& file, const std::string& name) const {
    const std::string text = folder_.Read(file);
    const size_t tag = text.find("Name=\"" + name + "\"");
    std::vector<double> numbers;
    if (tag == std::string::npos) return numbers;
    const size_t start = text.find('>', tag) + 1;
    std::string bytes;
    EXPECT_TRUE(absl::Base64Unescape(text.substr(start, text.find('<', start) - start), &bytes));
    AppendFromBytes(bytes.substr(sizeof(uint64_t)), numbers);
    return numbers;
  }

  SharedServer server_;
  const Client client_ = Must(Client::Connect(server_.address()));
};

TEST_F(AccuracyTest, EstimatesTheErrorOfACoarseCube) {
  Json report = Report({"capacitance", "cube.obj", "--out=q.vtu"});
  const double farads = report["farads"][0][0];
  const double estimate = report["estimated_error"];
  EXPECT_LT(std::abs(std::log(estimate / ErrorOfCube(farads))), std::log(3));
  EXPECT_NEAR(report["farad_errors"][0][0].get<double>() / farads, estimate, 0.1 * estimate);
  EXPECT_GT(report["estimate_seconds"], 0);
  EXPECT_FALSE(report.contains("accuracy") || report.contains("rounds"));
  EXPECT_EQ(ArrayOf("q.vtu", "error").size(), 12);
  EXPECT_NEAR(Sum(ArrayOf("q.vtu", "error")), estimate, 1e-9);

  const Outcome outcome = H2bem({"capacitance", "cube.obj"});
  EXPECT_THAT(outcome.out, ContainsRegex("\nerror +about [0-9.]+e-0.*\nfarads +1 +7.22?e-11\n"));
  EXPECT_THAT(outcome.err, HasSubstr("--accuracy"));
}

TEST_F(AccuracyTest, SaysNothingOfAnErrorThatItDoesNotEstimate) {
  const Json report = Report({"capacitance", "cube.obj", "--no-estimate", "--out=q.vtu"});
  EXPECT_FALSE(report.contains("estimated_error") || report.contains("farad_errors"));
  EXPECT_TRUE(ArrayOf("q.vtu", "error").empty());
  const Outcome outcome = H2bem({"capacitance", "cube.obj", "--no-estimate"});
  EXPECT_THAT(outcome.out, ContainsRegex("7.2[0-9]{4}e-11\n"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("error")));
  EXPECT_EQ(outcome.err, "");
}

TEST_F(AccuracyTest, RefinesACubeAndWritesBothMeshes) {
  const Outcome outcome = H2bem(
      {"capacitance", "cube.obj", "--accuracy=1e-3", "--out=q.vtu", "--refined=r.vtu", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  Json report = Json::parse(outcome.out);
  EXPECT_LT(ErrorOfCube(report["farads"][0][0]), 1e-3);
  EXPECT_EQ(report["accuracy"], 1e-3);
  EXPECT_EQ(report["accuracy_reached"], true);
  EXPECT_EQ(report["triangles"], 12);
  Json last = report["rounds"].back();
  EXPECT_EQ(last["unknowns"], report["unknowns"]);
  EXPECT_EQ(last["answer"], report["farads"][0][0]);
  EXPECT_EQ(last["triangles"], report["refined_triangles"]);
  // Progress has one line for each round.
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), report["rounds"].size()) << outcome.err;
  EXPECT_THAT(outcome.err, ContainsRegex("round 1: .* unknowns, answer 7.*e-11, error "));

  Json refined = Report({"mesh", "r.vtu"});
  EXPECT_EQ(refined["triangles"], report["refined_triangles"]);
  EXPECT_NEAR(refined["volume"], 1, 1e-12);
  const std::vector<double> sources = ArrayOf("r.vtu", "source_triangle");
  EXPECT_EQ(std::set(sources.begin(), sources.end()),
            (std::set<double>{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}));
  EXPECT_EQ(ArrayOf("r.vtu", "charge_density").size(), refined["triangles"]);
  EXPECT_NEAR(Sum(ArrayOf("r.vtu", "error")), report["estimated_error"], 1e-9);
  // Each of the user's triangles has the area 1/2.
  EXPECT_LT(ErrorOfCube(Sum(ArrayOf("q.vtu", "charge_density")) / 2), 1e-3);
}

TEST_F(AccuracyTest, WritesTheUsersMeshIfThatIsGoodEnough) {
  Json report = Report({"capacitance", "cube.obj", "--accuracy=0.1", "--refined=r.vtu"});
  EXPECT_EQ(report["refined_triangles"], 12);
  EXPECT_EQ(ArrayOf("r.vtu", "source_triangle"),
            (std::vector<double>{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}));
}

TEST_F(AccuracyTest, WritesItsBestAnswerIfALimitEndsTheRefinement) {
  const Outcome outcome = H2bem({"capacitance", "cube.obj", "--accuracy=1e-5",
                                 "--max-refined-triangles=200", "--out=c.npy", "--refined=r.vtu"});
  EXPECT_EQ(outcome.status, 5);
  EXPECT_THAT(outcome.err, HasSubstr("--accuracy=1e-05 was not reached"));
  EXPECT_THAT(outcome.out, ContainsRegex("\nrounds +[0-9]+ triangles.*NOT REACHED\n"));
  EXPECT_LT(ErrorOfCube(Load("c.npy").vectors.values[0]), 0.01);
  EXPECT_LE(Report({"mesh", "r.vtu"})["triangles"], 200);
}

TEST_F(AccuracyTest, SmoothsFacets) {
  Report({"mesh", "sphere:4", "--out=ball.off"});
  const auto farads = [&](Words words) {
    words.insert(words.begin(), {"capacitance", "ball.off", "--accuracy=3e-3"});
    return Report(words)["farads"][0][0].get<double>() / (kCubeFarads / 0.66067815);
  };
  EXPECT_LT(farads({}), 0.985);
  EXPECT_NEAR(farads({"--smooth"}), 1, 5e-3);
}

TEST_F(AccuracyTest, EstimatesThreeStepsOfASweep) {
  Json report = Report(
      {"solve", "sphere:2", "--dirichlet=x", "--wavenumber=0.4,0.1,0.2,0.5,0.3", "--out=u.vtu"});
  double largest = 0;
  for (size_t step = 0; step < 5; ++step) {
    const bool is_estimated = step == 1 || step >= 3;
    const Json& own = report["steps"][step];
    EXPECT_EQ(own.contains("estimated_error"), is_estimated) << step;
    const double wavenumber = own["wavenumber"]["real"];
    EXPECT_EQ(
        ArrayOf("u.vtu", absl::StrCat("error step ", step, " wavenumber ", wavenumber)).size(),
        is_estimated ? 32 : 0);
    largest = std::max(largest, own.value("estimated_error", 0.0));
  }
  EXPECT_EQ(report["estimated_error"], largest);
}

// The far field of the unit sphere with u = 1 has the size 1. The mesh is too coarse for κ = 2.
TEST_F(AccuracyTest, RefinesEachStepOfASweepForItsFarField) {
  Json report = Report({"solve", "sphere:1", "--exterior", "--dirichlet=1", "--wavenumber=0.5,2",
                        "--far-field=f.npy", "--accuracy=0.03", "--refined=r.vtu"});
  EXPECT_EQ(report["warnings"], Json::array());
  for (int step = 0; step < 2; ++step) {
    EXPECT_NEAR(report["steps"][step]["rounds"].back()["answer"], 1, 0.03);
    EXPECT_NEAR(std::abs(Load("f.npy").vectors.at(step, 7)), 1, 0.03);
    EXPECT_EQ(Report({"mesh", absl::StrCat("r_", step, ".vtu")})["triangles"],
              report["steps"][step]["refined_triangles"]);
  }
  EXPECT_EQ(folder_.List(), (Words{"cube.obj", "f.npy", "r_0.vtu", "r_1.vtu"}));
}

TEST_F(AccuracyTest, ADetachedSolveGivesWhatAnAttachedOneDoes) {
  const auto solve = [&](Words words) {
    words.insert(words.begin(), {"solve", "cube.obj", "--exterior", "--dirichlet=1",
                                 "--accuracy=3e-3", "--points=100.5,0.5,0.5"});
    return Report(words);
  };
  Json attached = solve({"--field=a.csv", "--refined=a.vtu"});
  EXPECT_NEAR(attached["rounds"].back()["answer"], 0.0066067815, 2e-5);
  const std::string job = solve({"--detach"})["job_name"];
  Json fetched =
      Report({"fetch", job, "--points=100.5,0.5,0.5", "--field=d.csv", "--refined=d.vtu"});
  for (const char* key : {"estimated_error", "accuracy", "accuracy_reached", "refined_triangles"})
    EXPECT_EQ(fetched.at(key), attached.at(key)) << key;
  EXPECT_EQ(folder_.Read("d.csv"), folder_.Read("a.csv"));
  EXPECT_TRUE(folder_.Read("d.vtu") == folder_.Read("a.vtu"));
  EXPECT_EQ(Report({"list", "solutions"})["solutions"][0]["estimated_error"],
            attached["estimated_error"]);

  const std::string plain = Report({"capacitance", "cube.obj", "--detach"})["job_name"];
  EXPECT_TRUE(Failed(H2bem({"fetch", plain, "--refined=p.vtu"}), 1, "--refined requires a job"));
}

TEST_F(AccuracyTest, NamesTheFlagOfBadInput) {
  EXPECT_TRUE(
      Failed(H2bem({"capacitance", "cube.obj", "--accuracy=1e-9"}), 1, "--accuracy is 1e-09"));
  EXPECT_TRUE(Failed(H2bem({"capacitance", "cube.obj", "--smooth=90"}), 1, "--smooth is 90"));
  EXPECT_TRUE(
      Failed(H2bem({"capacitance", "cube.obj", "--accuracy=0.1", "--max-refined-triangles=0"}), 1,
             "--max-refined-triangles is 0"));
  std::string points;
  for (int i = 0; i < 1000; ++i) points += i < 900 ? "0.5 0.5 0.5\n" : "1e30 0 0\n";
  folder_.Write("p.txt", points);
  EXPECT_TRUE(
      Failed(H2bem({"solve", "cube.obj", "--dirichlet=1", "--points=p.txt", "--field=u.npy"}), 1,
             "--points: point 900 is"));
}

TEST_F(AccuracyTest, TheLibraryFollowsARefinementAndDownloadsItsMesh) {
  CapacitanceSpec spec = {.mesh = Must(client_.CreateMesh(MeshFile{"cube.obj", kCube})).name,
                          .options = {.accuracy = 1e-3}};
  size_t seen_rounds = 0;
  const SolutionInfo solution = Must(client_.ComputeCapacitance(spec, [&](const JobInfo& job) {
    EXPECT_GE(job.rounds.size(), seen_rounds);
    seen_rounds = job.rounds.size();
  }));
  EXPECT_LT(ErrorOfCube(solution.farads[0][0]), 1e-3);
  EXPECT_LT(solution.farad_errors.at(0).at(0), 1e-3 * kCubeFarads);
  EXPECT_EQ(seen_rounds, solution.summary.rounds.size());

  const DownloadedRefinedMesh mesh = Must(client_.DownloadRefinedMesh(solution));
  EXPECT_EQ(std::ssize(mesh.arrays.triangles), solution.summary.rounds.back().triangles);
  EXPECT_EQ(Must(client_.DownloadRefinedSolution(solution)).values.size(),
            mesh.arrays.triangles.size());
  const Vectors fine = Must(client_.DownloadRefinedErrorShares(solution));
  std::vector<double> gathered(12);
  for (size_t i = 0; i < fine.values.size(); ++i)
    gathered.at(mesh.source_triangles.at(i)) += fine.values[i];
  EXPECT_THAT(Must(client_.DownloadErrorShares(solution)).values,
              testing::Pointwise(testing::DoubleNear(1e-12), gathered));

  spec.options = {.no_estimate = true};
  const SolutionInfo plain = Must(client_.ComputeCapacitance(spec));
  EXPECT_FALSE(plain.summary.estimated_error);
  EXPECT_TRUE(Fails(client_.DownloadErrorShares(plain), absl::StatusCode::kFailedPrecondition));
  EXPECT_TRUE(Fails(client_.DownloadRefinedMesh(plain), absl::StatusCode::kFailedPrecondition));
}

}  // namespace
}  // namespace h2bem::client
