#include <gmock/gmock.h>

#include <memory>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "server/testing/gate.h"
#include "tests/durability/remote.h"

namespace h2bem::server {
namespace {

using ::absl::StatusCode;

auto NamesFlag(const char* flag) { return FailsWith(StatusCode::kResourceExhausted, flag); }

// An operator from Large has about 70 MB, so two fit in this budget and three do not.
constexpr const char* kRoomForTwo = "--memory=235MB";
v1::OperatorSpec Large(const Remote& remote, double wavenumber) {
  return ValueOf(remote.Spec(52, v1::OPERATOR_KIND_SINGLE_LAYER, 3 + wavenumber / 100));
}

v1::OperatorSpec Endless(const Remote& remote, int divisions) {
  v1::OperatorSpec spec = ValueOf(remote.Spec(divisions));
  spec.mutable_expert_options()->set_regular_order(20);
  return spec;
}

TEST(MemoryTest, EvictsTheLeastRecentlyUsedAndBringsItBack) {
  const Served served({kRoomForTwo});
  const v1::Operator first = ValueOf(served.Assemble(Large(served, 1)));
  const v1::Operator second = ValueOf(served.Assemble(Large(served, 2)));
  const std::string product = ValueOf(served.Apply(second));
  Require(served.Apply(first));
  Require(served.Assemble(Large(served, 3)));
  EXPECT_FALSE(ValueOf(served.Describe(first.name())).evicted());
  EXPECT_TRUE(ValueOf(served.Describe(second.name())).evicted());
  EXPECT_TRUE(ValueOf(served.Apply(second)) == product);
}

TEST(MemoryTest, AJobWaitsForPinnedOperatorsAndASmallOnePassesIt) {
  const Served served({kRoomForTwo});
  std::string pinned;
  for (const double wavenumber : {1, 2})
    pinned = ValueOf(served.Pin(ValueOf(served.Assemble(Large(served, wavenumber))).name(), true))
                 .name();
  const std::string job = ValueOf(served.Detach(Large(served, 3))).name();
  Require(served.Assemble(ValueOf(served.Spec(4))));
  EXPECT_TRUE(ValueOf(CallOn(served.jobs, &Jobs::GetJob, job)).waiting_for_memory());
  Require(served.Pin(pinned, false));
  EXPECT_EQ(ValueOf(served.AwaitEnd(job)).state(), v1::Job::STATE_SUCCEEDED);
  EXPECT_TRUE(ValueOf(served.Describe(pinned)).evicted());
}

TEST(MemoryTest, AJobWaitsForDeletedOperatorsThatStreamsStillHold) {
  const Served served({kRoomForTwo});
  grpc::ClientContext contexts[2];
  std::vector<std::unique_ptr<grpc::ClientReader<v1::StreamBlocksResponse>>> readers;
  for (const int index : {0, 1}) {
    v1::StreamBlocksRequest request;
    request.set_name(ValueOf(served.Assemble(Large(served, index))).name());
    readers.push_back(served.operators->StreamBlocks(&contexts[index], request));
    readers.back()->WaitForInitialMetadata();
    Require(CallOn(served.operators, &Operators::DeleteOperator, request.name()));
  }
  const Remote other(served.address);
  const std::string job = ValueOf(other.Detach(Large(other, 3))).name();
  Require(other.Assemble(ValueOf(other.Spec(4))));
  EXPECT_TRUE(ValueOf(CallOn(other.jobs, &Jobs::GetJob, job)).waiting_for_memory());
  contexts[0].TryCancel();
  EXPECT_EQ(ValueOf(other.AwaitEnd(job)).state(), v1::Job::STATE_SUCCEEDED);
}

TEST(MemoryTest, AJobThatOutgrowsItsRoomFailsAlone) {
  // The job has nothing to wait for, so it starts, though solutions have taken the memory.
  const Served served({"--memory=150MB"});
  const v1::SolveRequest request = ManyLoads(ValueOf(served.Sphere(4)).name(), 1000, "0");
  while (ValueOf(served.Status()).memory_used_bytes() < 75'000'000) Require(served.Solve(request));
  EXPECT_THAT(served.Assemble(Large(served, 1)),
              FailsWith(StatusCode::kResourceExhausted, "solutions that no client has deleted"));
  EXPECT_THAT(served.Assemble(ValueOf(served.Spec(4))), Succeeds());
}

TEST(MemoryTest, WhatCanNeverFitIsRefusedWithoutAJob) {
  const Served served({kRoomForTwo});
  const v1::OperatorSpec spec = ValueOf(served.Spec(100, v1::OPERATOR_KIND_DOUBLE_LAYER, 3));
  EXPECT_THAT(served.Detach(spec),
              FailsWith(StatusCode::kResourceExhausted, "the job needs about 0.3"));
  grpc::ClientContext context;
  EXPECT_THAT(ReadToEnd(*served.problems->Solve(&context, Scattering(spec.mesh(), 3))),
              NamesFlag("--memory"));
  EXPECT_EQ(ValueOf(Call(served.jobs, &Jobs::ListJobs, v1::ListJobsRequest())).jobs_size(), 0);
}

TEST(MemoryTest, ASolvesEstimateCountsItsOperators) {
  const Served served(std::vector<std::string>{});
  const v1::SolveRequest request = Scattering(ValueOf(served.Sphere(20)).name(), 2);
  const v1::MemoryEstimate estimate =
      ValueOf(Call(served.problems, &Problems::EstimateSolve, request));
  EXPECT_EQ(ValueOf(served.Status()).operator_count(), 0);
  grpc::ClientContext context;
  const auto steps = ValueOf(ReadToEnd(*served.problems->Solve(&context, request)));
  EXPECT_NEAR(static_cast<double>(estimate.operator_bytes()) /
                  steps.back().job().solution().summary().size_bytes(),
              1, 0.3);
}

TEST(LimitsTest, ASilentClientLosesItsStreamAndTheOperator) {
  const Served served({kRoomForTwo, "--stall-timeout=0.2"});
  v1::StreamBlocksRequest request;
  request.set_name(ValueOf(served.Assemble(ValueOf(served.Spec(32)))).name());
  const Remote silent(served.address);
  grpc::ClientContext context;
  const auto reader = silent.operators->StreamBlocks(&context, request);
  reader->WaitForInitialMetadata();
  WaitUntil([&] { return ValueOf(served.Status()).call_count() == 1; });
  EXPECT_THAT(ReadToEnd(*reader), FailsWith(StatusCode::kCancelled, ""));
}

TEST(LimitsTest, OnlyAnAttachedSolutionExpires) {
  const Served served({"--solution-lifetime=0.1"});
  v1::SolveRequest request = Scattering(ValueOf(served.Sphere(2)).name(), 1);
  std::vector<std::string> names;
  for (const bool detached : {true, false}) {
    grpc::ClientContext context;
    request.set_detached(detached);
    names.push_back(
        ValueOf(ReadToEnd(*served.problems->Solve(&context, request))).back().job().target());
  }
  WaitUntil([&] { return ValueOf(served.Status()).solution_count() < 2; });
  EXPECT_THAT(served.Values(names.front()), Succeeds());
  WaitUntil([&] {
    return absl::StrContains(served.Values(names.back()).status().message(), "--solution-lifetime");
  });
}

TEST(LimitsTest, ARefusalNamesTheFlagThatRaisesTheLimit) {
  const Served served({"--max-triangles=40000", "--max-mesh-bytes=1kB", "--max-formula-length=5",
                       "--max-queued-jobs=1", "--max-streams=2", "--max-points=1"});
  EXPECT_THAT(served.Sphere(2000), NamesFlag("--max-triangles"));
  v1::CreateMeshRequest file;
  file.mutable_source()->mutable_file()->set_content(std::string(1001, ' '));
  EXPECT_THAT(Call(served.meshes, &Meshes::CreateMesh, file), NamesFlag("--max-mesh-bytes"));

  grpc::ClientContext contexts[5];
  v1::SolveRequest solve = Scattering(ValueOf(served.Sphere(2)).name(), 1);
  v1::EvaluateFieldRequest field;
  field.set_name(
      ValueOf(ReadToEnd(*served.problems->Solve(&contexts[0], solve))).back().job().target());
  field.set_points(std::string(48, '\0'));
  EXPECT_THAT(ReadToEnd(*served.problems->EvaluateField(&contexts[1], field)),
              NamesFlag("--max-points"));
  solve.mutable_problem()->mutable_loads(0)->add_data()->set_formula("x + y + z");
  EXPECT_THAT(ReadToEnd(*served.problems->Solve(&contexts[2], solve)),
              NamesFlag("--max-formula-length"));

  v1::WatchJobRequest watch;
  watch.set_name(ValueOf(served.Detach(Endless(served, 64))).name());
  WaitUntil([&] { return ValueOf(served.Status()).running_job_count() == 1; });
  Require(served.Detach(ValueOf(served.Spec(3))));
  EXPECT_THAT(served.Detach(ValueOf(served.Spec(4))), NamesFlag("--max-queued-jobs"));

  const auto first = served.jobs->WatchJob(&contexts[3], watch);
  const auto second = served.jobs->WatchJob(&contexts[4], watch);
  first->WaitForInitialMetadata();
  second->WaitForInitialMetadata();
  EXPECT_THAT(served.AwaitEnd(watch.name()), NamesFlag("--max-streams"));
}

}  // namespace

}  // namespace h2bem::server
