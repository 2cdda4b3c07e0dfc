// Requests, meshes and files, when there is too little room for all of them.

#include <gmock/gmock.h>

#include <filesystem>
#include <future>
#include <span>
#include <string>
#include <vector>

#include "tests/durability/remote.h"

namespace h2bem::server {
namespace {

namespace fs = std::filesystem;
using ::absl::StatusCode;

int64_t BytesIn(const fs::path& folder) {
  uintmax_t bytes = 0;
  for (const auto& entry : fs::recursive_directory_iterator(folder))
    bytes += entry.is_regular_file() ? entry.file_size() : 0;
  return static_cast<int64_t>(bytes);
}

v1::OperatorSpec SingleLayerOn(const v1::Mesh& mesh) {
  v1::OperatorSpec spec;
  spec.set_mesh(mesh.name());
  spec.set_kind(v1::OPERATOR_KIND_SINGLE_LAYER);
  return spec;
}

// Half of them are like the first release's clients, and do not say how much they will send.
TEST(RoomTest, TenLargeFieldsTakeTurnsWithinTheBudget) {
  const Served served({"--memory=300MB"});
  const std::string solution =
      ValueOf(served.Solve(ManyLoads(ValueOf(served.Sphere(2)).name(), 1)));
  std::vector<std::future<absl::StatusOr<size_t>>> fields(10);
  for (size_t client = 0; client < fields.size(); ++client) {
    fields[client] = std::async(std::launch::async, [&, client] {
      return Remote(served.address).Field(solution, 2'000'000, client % 2 == 0);
    });
  }
  const size_t first = ValueOf(fields.front().get());
  for (auto& field : std::span(fields).subspan(1)) EXPECT_EQ(ValueOf(field.get()), first);
  EXPECT_LE(PeakBytes(served.process->pid()), 300'000'000);
}

// Its samples together have 128 MB.
TEST(RoomTest, AFieldOfManyLoadsTakesWhatTheDryRunSaid) {
  const Served served({"--memory=150MB"});
  v1::SolveRequest request = ManyLoads(ValueOf(served.Sphere(2)).name(), 5);
  request.set_field_points(400'000);
  const int64_t before = ValueOf(served.Status()).memory_used_bytes();
  const int64_t estimate =
      ValueOf(Call(served.problems, &Problems::EstimateSolve, request)).peak_bytes();
  EXPECT_THAT(served.Field(ValueOf(served.Solve(request)), 400'000, true), Succeeds());
  EXPECT_NEAR(static_cast<double>(estimate) / (PeakBytes(served.process->pid()) - before), 1, 0.5);
}

TEST(RoomTest, WhatPlainlyCannotFitIsRefusedBeforeItsMeshIsMade) {
  // The mesh alone would fit, and so would the least that any operator on it takes.
  const Served served({"--memory=2GB"});
  v1::CreateMeshRequest request;
  request.mutable_source()->mutable_sphere()->set_divisions(500);
  request.mutable_planned_use()->mutable_operator_spec()->set_kind(v1::OPERATOR_KIND_SINGLE_LAYER);
  for (const bool is_solve : {false, true}) {
    request.mutable_planned_use()->set_solve(is_solve);
    EXPECT_THAT(Call(served.meshes, &Meshes::CreateMesh, request),
                FailsWith(StatusCode::kResourceExhausted, "the job needs more than"));
  }
  EXPECT_LT(PeakBytes(served.process->pid()), 150'000'000);
  request.mutable_source()->mutable_sphere()->set_divisions(20);
  EXPECT_THAT(Call(served.meshes, &Meshes::CreateMesh, request), Succeeds());
}

// Together they have more than the budget. Returns the operator on the first.
v1::Operator SendManyShapes(const Remote& remote) {
  v1::Operator first = ValueOf(remote.Assemble(SingleLayerOn(ValueOf(remote.Shape(4, 0.5)))));
  for (int shape = 1; shape < 100; ++shape) Require(remote.Shape(48, shape));
  return first;
}

TEST(RoomTest, UnusedMeshesMakeWayAndTheirNamesSayWhy) {
  const Served served({"--memory=70MB"});
  const v1::Operator pinned = ValueOf(served.Assemble(ValueOf(served.Spec(3))));
  Require(served.Pin(pinned.name(), true));
  const v1::Operator first = SendManyShapes(served);
  EXPECT_THAT(served.Assemble(ValueOf(served.Spec(24))), Succeeds());
  EXPECT_THAT(served.Apply(first), FailsWith(StatusCode::kNotFound, "dropped to make room"));
  EXPECT_THAT(served.Assemble(first.spec()), FailsWith(StatusCode::kNotFound, "Send it again"));
  EXPECT_THAT(CallOn(served.operators, &Operators::CheckOperator, pinned.name()), Succeeds());
  EXPECT_LE(PeakBytes(served.process->pid()), 70'000'000);
}

TEST(RoomTest, WithAStateDirectoryMeshesAreOnlyEvictedEvenInARestart) {
  const std::vector<std::string> flags = {"--memory=70MB", "--state-dir=" + NewFolder().string()};
  const v1::Operator first = SendManyShapes(Served(flags));
  const Served served(flags);
  EXPECT_EQ(ValueOf(served.Status()).mesh_count(), 100);
  EXPECT_THAT(CallOn(served.operators, &Operators::CheckOperator, first.name()), Succeeds());
  EXPECT_LE(PeakBytes(served.process->pid()), 70'000'000);
}

TEST(RoomTest, TheStateDirectoryStaysWithinItsLimitAndKeepsWhatIsPinned) {
  const fs::path folder = NewFolder();
  const Served served({"--state-dir=" + folder.string(), "--max-state-bytes=3MB"});
  std::vector<v1::Operator> made;
  for (int shape = 1; shape <= 8; ++shape) {
    made.push_back(ValueOf(served.Assemble(SingleLayerOn(ValueOf(served.Shape(8, shape))))));
    if (shape == 1) Require(served.Pin(made.back().name(), true));
    EXPECT_LE(BytesIn(folder), 3'000'000);
  }
  EXPECT_THAT(served.Apply(made[1]), FailsWith(StatusCode::kNotFound, "--max-state-bytes"));
  // What can never fit costs nothing that is there.
  EXPECT_THAT(served.Assemble(ValueOf(served.Spec(24))),
              FailsWith(StatusCode::kResourceExhausted, "--max-state-bytes"));
  EXPECT_THAT(served.Apply(made.front()), Succeeds());
  EXPECT_THAT(served.Apply(made.back()), Succeeds());
}

}  // namespace
}  // namespace h2bem::server
