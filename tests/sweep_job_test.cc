// Sweeps that are detached, interrupted or restarted.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <csignal>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "tests/support/fixtures.h"
#include "tests/support/report_fixture.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

using ::testing::HasSubstr;

// An endless job blocks the server's queue, so that a sweep takes only the steps that it is
// allowed.
class SweepJobTest : public ReportFixture {
 protected:
  Words At(Words words) const {
    words.push_back("--server=" + server_.address());
    return words;
  }

  Words Solve(Words more) const {
    more.insert(more.begin(), {"solve", "sphere:3", "--exterior", "--velocity=z", "--no-estimate",
                               "--points=0,0,2"});
    return At(std::move(more));
  }

  void Block() {
    OperatorSpec spec = EndlessSpec(client_);
    spec.wavenumber += 0.01 * ++blocks_;
    const std::string older = std::exchange(block_, Must(client_.AssembleDetached(spec)).name);
    if (!older.empty()) Must(client_.CancelJob(older));
    while (Must(client_.GetJob(block_)).state != JobState::kRunning) Nap();
  }

  void AllowSteps(int count) {
    const auto is_queued = [](const JobInfo& job) { return job.state == JobState::kQueued; };
    for (int step = 0; step < count; ++step) {
      while (std::ranges::none_of(Must(client_.ListJobs()), is_queued)) Nap();
      Block();
    }
  }

  void Unblock() { Must(client_.CancelJob(std::exchange(block_, ""))); }

  std::vector<std::string> SolutionsOf(const std::string& job) const {
    const JobInfo info = Must(client_.GetJob(job));
    return info.sweep ? info.sweep->solutions : std::vector<std::string>();
  }

  // The field at the listed frequencies, which are multiples of 10 Hz unless all are solved. Those
  // that an adaptive sweep adds depend on its first guesses, which a restart loses.
  std::vector<std::complex<double>> ListedField(const std::string& table, bool is_adaptive) const {
    std::vector<std::complex<double>> field;
    const std::vector<std::string> lines =
        absl::StrSplit(folder_.Read(table), '\n', absl::SkipEmpty());
    const std::vector<std::string> head = absl::StrSplit(lines[0], ',');
    const auto real = std::ranges::find(head, "field_real") - head.begin();
    for (size_t row = 1; row < lines.size(); ++row) {
      const std::vector<std::string> cells = absl::StrSplit(lines[row], ',');
      if (!is_adaptive || std::abs(std::remainder(std::stod(cells[0]), 10)) < 1e-9)
        field.emplace_back(std::stod(cells[real]), std::stod(cells[real + 1]));
    }
    return field;
  }

  int64_t Rows(const std::string& table) const {
    return std::filesystem::exists(folder_.Path(table))
               ? std::ranges::count(folder_.Read(table), '\n') - 1
               : 0;
  }

  ScratchFolder state_;
  SharedServer server_{{"--state-dir=" + state_.path(), "--grace-period=0"}};
  Client client_ = Must(Client::Connect(server_.address()));
  std::string block_;
  int blocks_ = 0;
};

TEST_F(SweepJobTest, GoesOnAfterAKillWithoutSolvingAStepTwice) {
  for (const Words& flags :
       {Words{"--frequency=20:160:oct"}, Words{"--frequency=20:160:10", "--adaptive"}}) {
    Words attached = Solve(flags);
    attached.emplace_back("--field=attached.csv");
    Report(attached);

    Block();
    Words detached = Solve(flags);
    detached.emplace_back("--detach");
    const std::string job = Report(detached)["job_name"];
    AllowSteps(3);
    const std::vector<std::string> early = SolutionsOf(job);
    ASSERT_EQ(early.size(), 3);
    const double seconds = Must(client_.GetSolution(early.back())).summary.solve_seconds;
    Process fetch(Command(At({"fetch", job, "--points=0,0,2", "--field=fetched.csv", "--json"})));
    while (Rows("fetched.csv") != 3) Nap();

    server_.Restart();
    Unblock();
    const Outcome outcome = fetch.Wait();
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const bool is_adaptive = flags.back() == "--adaptive";
    const auto fetched = ListedField("fetched.csv", is_adaptive);
    const auto direct = ListedField("attached.csv", is_adaptive);
    ASSERT_EQ(fetched.size(), is_adaptive ? 15 : 4);
    ASSERT_EQ(direct.size(), fetched.size());
    for (size_t i = 0; i < direct.size(); ++i)
      EXPECT_LT(std::abs(fetched[i] / direct[i] - 1.0), 1e-3);
    EXPECT_EQ(Must(client_.GetSolution(early.back())).summary.solve_seconds, seconds);
    EXPECT_EQ(Must(client_.ListSolutions()).size(), Json::parse(outcome.out)["steps"].size());
    Report(At({"delete", job}));
    EXPECT_THAT(Must(client_.ListSolutions()), testing::IsEmpty());
  }
}

TEST_F(SweepJobTest, GoesOnAfterAShutdown) {
  Block();
  const std::string job = Report(Solve({"--frequency=20,40,60", "--detach"}))["job_name"];
  AllowSteps(1);
  Process fetch(Command(At({"fetch", job, "--points=0,0,2", "--field=u.csv"})));
  while (Rows("u.csv") != 1) Nap();
  server_.Stop();
  server_.Restart();
  Unblock();
  EXPECT_EQ(fetch.Wait().status, 0);
  EXPECT_EQ(Rows("u.csv"), 3);
}

TEST_F(SweepJobTest, WritesTheSolvedStepsOfAnInterruptedAdaptiveSweep) {
  Block();
  Process command(
      Command(Solve({"--frequency=20,160", "--adaptive", "--field=u.csv", "--plot=u.svg"})));
  AllowSteps(3);
  while (Rows("u.csv") != 3) Nap();
  kill(command.pid(), SIGINT);
  EXPECT_TRUE(Failed(command.Wait(), 130, "ended after 3 steps"));
  EXPECT_THAT(folder_.Read("u.csv"), HasSubstr("\n90,1,"));
  EXPECT_THAT(folder_.Read("u.svg"), HasSubstr("</svg>"));
  EXPECT_THAT(Must(client_.ListSolutions()), testing::IsEmpty());
}

TEST_F(SweepJobTest, AdoptsAStepThatItsJobFileDoesNotList) {
  Block();
  const std::string job = Report(Solve({"--frequency=20,40,60", "--detach"}))["job_name"];
  const std::string unstarted = state_.Read(job);
  AllowSteps(2);
  const double seconds = Must(client_.GetSolution(SolutionsOf(job).at(1))).summary.solve_seconds;
  server_.Kill();
  state_.Write(job, unstarted);
  server_.Restart();
  Unblock();
  const Json steps = Report(At({"fetch", job}))["steps"];
  ASSERT_EQ(steps.size(), 3);
  EXPECT_EQ(steps[1]["solve_seconds"], seconds);
  EXPECT_EQ(steps[2]["frequency"], 60);
}

TEST_F(SweepJobTest, InterpolatesAnywhereAfterItHasEnded) {
  const std::string job =
      Report(Solve({"--frequency=20,160", "--adaptive", "--detach"}))["job_name"];
  EXPECT_THAT(H2bem(At({"watch", job})).out, HasSubstr("confirmed"));
  server_.Restart();
  const Json report =
      Report(At({"fetch", job, "--frequency=77", "--points=0,0,2", "--field=u.npy"}));
  const std::vector<double> rows = report["interpolation"]["rows"];
  Report(Solve({"--frequency=77", "--tolerance=1e-7", "--field=direct.npy"}));
  EXPECT_LT(std::abs(Load("u.npy").vectors.at(std::ranges::find(rows, 77.0) - rows.begin()) /
                         Load("direct.npy").vectors.at(0) -
                     1.0),
            1e-3);
  EXPECT_THAT(H2bem(At({"fetch", job, "--points=0,0,90", "--field=far.npy"})).err,
              HasSubstr("The interpolation of 'field' is off"));
  EXPECT_TRUE(Failed(H2bem(At({"fetch", job, "--frequency=161"})), 1, "outside the sweep"));
  EXPECT_TRUE(Failed(H2bem(At({"fetch", job, "--wavenumber=1"})), 1, "has frequencies"));
}

TEST_F(SweepJobTest, KeepsItsFinishedStepsIfItIsCancelled) {
  Block();
  const std::string job = Report(Solve({"--frequency=20:100:20", "--detach"}))["job_name"];
  AllowSteps(2);
  EXPECT_THAT(H2bem(At({"list", "jobs"})).out, HasSubstr("2 of 5 steps done"));
  EXPECT_EQ(Report(At({"cancel", job}))["jobs"][0]["state"], "cancelled");
  const Outcome outcome =
      H2bem(At({"fetch", job, "--points=0,0,2", "--field=u.csv", "--plot=u.svg"}));
  EXPECT_TRUE(Failed(outcome, 1, "cancelled"));
  EXPECT_EQ(Rows("u.csv"), 2);
  EXPECT_THAT(folder_.Read("u.svg"), HasSubstr("</svg>"));
}

TEST_F(SweepJobTest, HasWrittenEachStepWhenItsCommandIsKilled) {
  Block();
  // The first step is real, so the files change their layout at the second.
  const Words problem = {"solve", "sphere:3", "--dirichlet=1", "--no-estimate", "--points=0,0,0"};
  const auto solve = [&](Words more) {
    more.insert(more.begin(), problem.begin(), problem.end());
    return At(std::move(more));
  };
  Process command(
      Command(solve({"--wavenumber=0:5:0.5", "--field=u.npy", "--level=u.csv", "--out=u.vtu"})));
  AllowSteps(3);
  while (Rows("u.csv") != 3) Nap();
  kill(command.pid(), SIGKILL);
  EXPECT_EQ(command.Wait().status, -SIGKILL);
  Unblock();
  Report(solve({"--wavenumber=0,0.5,1", "--field=whole.npy"}));
  EXPECT_EQ(Load("u.npy").shape(), (std::vector<int64_t>{3, 1}));
  EXPECT_LT(RelativeError(Load("u.npy").vectors, Load("whole.npy").vectors), 1e-3);
  EXPECT_EQ(Report({"mesh", "u.vtu"})["triangles"], 72);
}

TEST_F(SweepJobTest, LeavesNoSolutionBehindIfItsCallerGivesUp) {
  const ProblemSpec spec = {.mesh = Must(client_.CreateMesh(Sphere{3})).name,
                            .loads = {{.data = {{.source = "x"}}}},
                            .wavenumbers = {0.5, 2},
                            .adaptive = AdaptiveOptions()};
  const auto refuse = [](const SolutionInfo&) { return absl::AbortedError("enough"); };
  EXPECT_TRUE(Fails(client_.SolveSweep(spec, {}, refuse), absl::StatusCode::kAborted));
  EXPECT_THAT(Must(client_.ListSolutions()), testing::IsEmpty());
  EXPECT_TRUE(Fails(client_.Solve(spec), absl::StatusCode::kInvalidArgument, "only SolveSweep"));
}

TEST_F(SweepJobTest, CountsTheSolutionsThatItKeepsInADryRun) {
  const auto peak = [&](Words flags) {
    flags.insert(flags.begin(), {"solve", "sphere:16", "--dirichlet=1", "--no-estimate",
                                 "--dry-run", "--frequency=0.1:100:0.1"});
    return Report(At(flags))["estimate"]["peak_bytes"].get<int64_t>();
  };
  // Each of the other steps has at least two complex numbers for each of 2048 triangles.
  EXPECT_GT(peak({"--detach"}) - peak({}), 999 * 2048 * 32);
  EXPECT_GT(peak({"--detach", "--adaptive"}), peak({"--detach", "--adaptive", "--max-solves=20"}));
}

}  // namespace
}  // namespace h2bem::client
