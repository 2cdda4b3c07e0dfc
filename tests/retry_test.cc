// The library across a server's restart, and what it leaves alone.

#include <chrono>
#include <complex>
#include <stop_token>
#include <string>
#include <vector>

#include "client/client.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"
#include "tests/support/fixtures.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

using absl::StatusCode;

class RetryTest : public testing::Test {
 protected:
  ProblemSpec Sweep(int32_t divisions, int steps) const {
    ProblemSpec spec = {.mesh = Must(client_.CreateMesh(Sphere{divisions})).name,
                        .loads = {{.data = {{"x"}}}}};
    for (int i = 1; i <= steps; ++i) spec.wavenumbers.emplace_back(0.1 * i);
    return spec;
  }

  // Kills the first server that shows a job, and cancels the job in the second.
  JobObserver KillThenCancel() {
    return [this](const JobInfo& job) {
      if (losses_ == 0) {
        server_.Kill();
      } else if (!job.has_ended()) {
        Must(client_.CancelJob(job.name));
      }
    };
  }

  ScratchFolder folder_;
  SharedServer server_ = SharedServer({"--state-dir=" + folder_.Path("state")});
  int losses_ = 0;
  // The server comes back only once the client has noticed that it is gone.
  Client client_ =
      Must(Client::Connect({.address = server_.address(),
                            .retry_for = std::chrono::minutes(5),
                            .on_loss = [this](const std::string&, const absl::Status&) {
                              ++losses_;
                              server_.Restart();
                            }}));
};

TEST_F(RetryTest, AWatchResumes) {
  const JobInfo started = Must(client_.AssembleDetached(EndlessSpec(client_)));
  const JobInfo ended = Must(client_.WatchJob(started.name, KillThenCancel()));
  EXPECT_EQ(losses_, 1);
  EXPECT_EQ(ended.name, started.name);
  EXPECT_EQ(ended.state, JobState::kCancelled);
}

TEST_F(RetryTest, AnAssemblyStartsAgainButNotAfterACancel) {
  EXPECT_TRUE(
      Fails(client_.Assemble(EndlessSpec(client_), KillThenCancel()), StatusCode::kCancelled));
  EXPECT_EQ(losses_, 1);
  EXPECT_EQ(Must(client_.ListJobs()).size(), 1);
}

TEST_F(RetryTest, ProductsGoOn) {
  const OperatorInfo info = Must(client_.Assemble({.mesh = Sweep(8, 0).mesh}));
  const Vectors x = Noise(info.columns, 1, /*is_complex=*/false);
  ProductStream stream = client_.OpenProducts(info.name);
  const Vectors before = Must(stream.Apply(x)).y;
  server_.Kill();
  EXPECT_EQ(Must(stream.Apply(x)).y, before);
  EXPECT_EQ(losses_, 1);
}

TEST_F(RetryTest, ASweepGoesOnFromItsFirstMissingStep) {
  const ProblemSpec spec = Sweep(8, 12);
  std::vector<std::complex<double>> seen;
  std::vector<size_t> estimated;
  Must(client_.Solve(spec, {}, [&](const SolutionInfo& solution) {
    if (seen.empty()) server_.Kill();
    if (solution.summary.estimated_error) estimated.push_back(seen.size());
    seen.push_back(solution.wavenumber);
    return absl::OkStatus();
  }));
  EXPECT_EQ(losses_, 1);
  EXPECT_EQ(seen, spec.wavenumbers);
  EXPECT_EQ(estimated, (std::vector<size_t>{0, 6, 11}));
}

TEST_F(RetryTest, NeitherACancelledNorADetachedSolveIsRepeated) {
  ProblemSpec spec = Sweep(48, 1);
  const auto cancel = [&](const JobInfo& job) { Must(client_.CancelJob(job.name)); };
  EXPECT_TRUE(Fails(client_.Solve(spec, cancel), StatusCode::kCancelled));
  EXPECT_EQ(Must(client_.ListJobs()).size(), 1);

  spec.detached = true;
  const auto kill = [&](const JobInfo& /*job*/) { server_.Kill(); };
  EXPECT_TRUE(Fails(client_.Solve(spec, kill), StatusCode::kUnavailable));
  EXPECT_EQ(losses_, 0);
}

TEST_F(RetryTest, GivesUpOnAJobThatAlwaysKillsItsServer) {
  const auto kill = [&](const JobInfo& /*job*/) { server_.Kill(); };
  EXPECT_TRUE(Fails(client_.Assemble({.mesh = Sweep(48, 0).mesh}, kill), StatusCode::kUnavailable));
  EXPECT_EQ(losses_, 10);
}

TEST(WaitTest, EndsWithThePatienceTheDeadlineOrAStop) {
  SharedServer server;
  const Client client = Must(Client::Connect(server.address())).RetryingFor(std::chrono::hours(1));
  const std::stop_source stop;
  const Client stopping =
      Must(Client::Connect({.address = server.address(),
                            .on_loss = [&](const auto&, const auto&) { stop.request_stop(); }}));
  server.Kill();
  constexpr std::chrono::milliseconds kShort(300);
  EXPECT_TRUE(Fails(client.RetryingFor(kShort).ListJobs(), StatusCode::kUnavailable));
  EXPECT_TRUE(Fails(client.ListJobs({.timeout = kShort}), StatusCode::kDeadlineExceeded));
  EXPECT_TRUE(Fails(stopping.ListJobs({.stop = stop.get_token()}), StatusCode::kCancelled));
}

TEST(StallTest, AnIdleProductStreamOpensAgain) {
  const SharedServer server({"--stall-timeout=1"});
  const Client client = Must(Client::Connect(server.address()));
  const OperatorInfo info =
      Must(client.Assemble({.mesh = Must(client.CreateMesh(Sphere{4})).name}));
  const Vectors x = Noise(info.columns, 1, /*is_complex=*/false);
  ProductStream stream = client.OpenProducts(info.name);
  const Vectors before = Must(stream.Apply(x)).y;
  while (Must(client.GetServerStatus()).calls > 1) Nap();
  EXPECT_EQ(Must(stream.Apply(x)).y, before);
}

}  // namespace
}  // namespace h2bem::client
