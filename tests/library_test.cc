// The library against the real server: meshes, jobs and products.

#include <chrono>
#include <complex>
#include <cstdint>
#include <numbers>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/base/errors.h"
#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/vectors.h"
#include "client/client.h"
#include "client/io/output_file.h"
#include "client/product_stream.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"
#include "tests/support/fixtures.h"

namespace h2bem::client {
namespace {

using Code = absl::StatusCode;
constexpr size_t kGrpcLimit = 4 << 20;

class LibraryTest : public testing::Test {
 protected:
  OperatorSpec Spec(int32_t divisions, OperatorKind kind = OperatorKind::kSingleLayer,
                    std::complex<double> wavenumber = 0) {
    return {.mesh = Must(client_.CreateMesh(Potato(client_, divisions))).name,
            .kind = kind,
            .wavenumber = wavenumber};
  }

  Client client_ = Must(Client::StartPrivate({.device = Device::kCpu, .threads = 2}));
};

TEST_F(LibraryTest, StartsAServerAsAsked) {
  EXPECT_EQ(Must(Must(Client::StartPrivate({.threads = 1})).GetServerInfo()).threads, 1);
  EXPECT_EQ(Must(client_.GetServerInfo()).threads, 2);
  EXPECT_TRUE(Fails(Client::StartPrivate({.gpus = std::vector<int>()}), Code::kInvalidArgument,
                    "gpus is empty"));
}

TEST_F(LibraryTest, KeepsThePathOfTheFieldAtFault) {
  OperatorSpec spec = Spec(2);
  spec.expert.leaf_size = 0;
  const absl::Status refused = client_.Assemble(spec).status();
  EXPECT_EQ(FieldPathOf(refused), "spec.expert_options.leaf_size");
  EXPECT_EQ(FieldPathOf(About("a.stl", refused)), "spec.expert_options.leaf_size");
  EXPECT_EQ(FieldPathOf(client_.GetMesh("meshes/none").status()), "name");
  EXPECT_EQ(FieldPathOf(Client::Connect("no address").status()), "");

  // Only the job finds that these data do not sum to zero.
  ProblemSpec problem;
  problem.mesh = spec.mesh;
  problem.condition = Condition::kNeumann;
  problem.loads.emplace_back().data.emplace_back().source = std::string("1");
  const JobInfo job = Must(client_.SolveDetached(problem));
  EXPECT_EQ(FieldPathOf(Must(client_.WatchJob(job.name)).error), "problem.loads[0]");
}

TEST_F(LibraryTest, KeepsListsAndDeletesMeshes) {
  const MeshInfo octahedron = Must(client_.CreateMesh(Sphere{1}));
  EXPECT_EQ(octahedron.triangles, 8);
  EXPECT_EQ(octahedron.vertices, 6);
  EXPECT_TRUE(octahedron.closed);
  EXPECT_NEAR(octahedron.area, 4 * std::numbers::sqrt3, 1e-12);
  EXPECT_EQ(octahedron.bounds.low, (Point{-1, -1, -1}));
  EXPECT_EQ(Must(client_.GetMesh(octahedron.name)).area, octahedron.area);

  // More than fit on a page.
  std::set<std::string> names = {octahedron.name};
  for (double height = 1; names.size() < 150; ++height) {
    const MeshArrays triangle = {{{0, 0, 0}, {1, 0, 0}, {0, height, 0}}, {{0, 1, 2}}};
    names.insert(Must(client_.CreateMesh(triangle)).name);
  }
  for (const MeshInfo& mesh : Must(client_.ListMeshes())) EXPECT_EQ(names.erase(mesh.name), 1U);
  EXPECT_TRUE(names.empty());

  Must(client_.DeleteMesh(octahedron.name));
  EXPECT_TRUE(Fails(client_.GetMesh(octahedron.name), Code::kNotFound, octahedron.name));
}

TEST_F(LibraryTest, CarriesMeshesAboveTheMessageLimitBothWays) {
  const MeshArrays arrays = Potato(client_, 216);
  ASSERT_GT(arrays.vertices.size() * sizeof(Point), kGrpcLimit);
  const MeshInfo from_arrays = Must(client_.CreateMesh(arrays));

  const ScratchFolder folder;
  OutputFile file = Must(OutputFile::Create(folder.Path("large.off")));
  Must(client_.SaveMesh(from_arrays.name, file));
  Must(file.Commit());
  const MeshInfo from_file =
      Must(client_.CreateMesh(MeshFile{"large.off", folder.Read("large.off")}));

  const MeshArrays back = Must(client_.DownloadMesh(from_file.name)).arrays;
  EXPECT_TRUE(back.vertices == arrays.vertices);
  EXPECT_TRUE(back.triangles == arrays.triangles);
}

TEST_F(LibraryTest, KeepsTheServersCodeAndMessage) {
  const MeshArrays broken = {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 77}}};
  EXPECT_TRUE(Fails(client_.CreateMesh(broken), Code::kInvalidArgument, "77"));
  OperatorSpec spec = Spec(2);
  spec.tolerance = 0.5;
  EXPECT_TRUE(Fails(client_.Assemble(spec), Code::kInvalidArgument, "tolerance is 0.5"));
  spec.kind = OperatorKind::kUnknown;
  EXPECT_TRUE(Fails(client_.AssembleDetached(spec), Code::kInvalidArgument, "kind"));
}

TEST_F(LibraryTest, PassesOnFieldsThatAreGivenAsText) {
  CapacitanceSpec spec = {.mesh = Spec(2).mesh};
  const double in_vacuum = Must(client_.ComputeCapacitance(spec)).farads.at(0).at(0);
  spec.more_fields = "problem { relative_permittivity: 4 }";
  EXPECT_NEAR(Must(client_.ComputeCapacitance(spec)).farads.at(0).at(0) / in_vacuum, 4, 1e-12);
  spec.more_fields = "problem { colour: 4 }";
  EXPECT_TRUE(Fails(client_.ComputeCapacitance(spec), Code::kInvalidArgument, "colour"));
  spec.more_fields = "detached: true";
  EXPECT_TRUE(Fails(client_.ComputeCapacitance(spec), Code::kInvalidArgument, "may only have"));
}

TEST_F(LibraryTest, SharesListsAndDeletesOperators) {
  OperatorSpec spec = Spec(4, OperatorKind::kDoubleLayer, {2, 0.5});
  spec.tolerance = 1e-3;
  spec.expert = {.eta = 1.5,
                 .delta = 2,
                 .green_points = 3,
                 .aca_epsilon = 1e-5,
                 .leaf_size = 16,
                 .regular_order = 4,
                 .singular_order = 5,
                 .package_bytes = 70'000,
                 .workers_per_device = 2};
  std::vector<JobInfo> seen;
  const auto observe = [&seen](const JobInfo& job) { seen.push_back(job); };
  const OperatorInfo info = Must(client_.Assemble(spec, observe));
  ASSERT_FALSE(seen.empty());
  EXPECT_EQ(seen.back().state, JobState::kSucceeded);
  EXPECT_FALSE(seen.back().reused);
  EXPECT_EQ(info.rows, 128);
  EXPECT_TRUE(info.is_complex);
  EXPECT_FALSE(info.is_symmetric);
  EXPECT_EQ(info.spec.kind, spec.kind);
  EXPECT_EQ(info.spec.wavenumber, spec.wavenumber);
  EXPECT_EQ(info.spec.tolerance, spec.tolerance);
  EXPECT_EQ(info.summary.settings, spec.expert);

  EXPECT_EQ(Must(client_.Assemble(info.spec, observe)).uid, info.uid);
  EXPECT_TRUE(seen.back().reused);
  Must(client_.DeleteJob(seen.back().name));
  EXPECT_TRUE(Fails(client_.GetJob(seen.back().name), Code::kNotFound));
  EXPECT_EQ(Must(client_.GetOperator(info.name)).bytes, info.bytes);
  EXPECT_EQ(Must(client_.ListOperators()).size(), 1U);
  Must(client_.DeleteOperator(info.name));
  EXPECT_TRUE(Must(client_.ListOperators()).empty());
}

TEST_F(LibraryTest, AStopEndsAnAttachedJob) {
  const std::stop_source source;
  std::string name;
  const auto stop_once_running = [&](const JobInfo& job) {
    name = job.name;
    if (job.state == JobState::kRunning) source.request_stop();
  };
  EXPECT_TRUE(
      Fails(client_.Assemble(EndlessSpec(client_), stop_once_running, {.stop = source.get_token()}),
            Code::kCancelled));
  EXPECT_EQ(AwaitEnd(client_, name).state, JobState::kCancelled);
  EXPECT_TRUE(Fails(client_.ListJobs({.stop = source.get_token()}), Code::kCancelled));
}

TEST_F(LibraryTest, ADetachedJobOutlivesItsWatcherAndHoldsTheQueue) {
  const JobInfo endless = Must(client_.AssembleDetached(EndlessSpec(client_)));
  EXPECT_TRUE(endless.detached);
  EXPECT_TRUE(Fails(client_.WatchJob(endless.name, {}, {.timeout = std::chrono::milliseconds(50)}),
                    Code::kDeadlineExceeded));
  EXPECT_EQ(AwaitRunningJob(client_).name, endless.name);

  const JobInfo next = Must(client_.AssembleDetached(Spec(4)));
  EXPECT_EQ(next.state, JobState::kQueued);
  EXPECT_EQ(next.queue_position, 1);

  Must(client_.CancelJob(endless.name));
  EXPECT_TRUE(Fails(Must(client_.WatchJob(endless.name)).error, Code::kCancelled));
  const JobInfo done = Must(client_.WatchJob(next.name));
  ASSERT_TRUE(done.assembled_operator.has_value());
  EXPECT_EQ(done.assembled_operator->name, next.target);
}

TEST_F(LibraryTest, CarriesVectorsAboveTheMessageLimitBothWays) {
  const OperatorInfo info = Must(client_.Assemble(Spec(4)));
  const Vectors x = Noise(info.columns, 2500, /*is_complex=*/true);
  ASSERT_GT(x.values.size() * sizeof(double), kGrpcLimit);
  EXPECT_LT(RelativeError(Must(client_.Apply(info.name, x)).y,
                          Must(Must(client_.DownloadOperator(info.name)).Apply(x))),
            1e-12);
}

TEST_F(LibraryTest, AStreamKeepsItsOperatorAndItsFirstError) {
  const OperatorInfo info = Must(client_.Assemble(Spec(4)));
  const Vectors x = Noise(info.columns, 1, /*is_complex=*/false);
  ProductStream stream = client_.OpenProducts(info.name);
  const Product first = Must(stream.Apply(x));
  Must(client_.DeleteOperator(info.name));
  EXPECT_TRUE(Fails(client_.Apply(info.name, x), Code::kNotFound));

  // An error that the library finds by itself leaves the stream alone.
  EXPECT_TRUE(Fails(stream.Apply({.length = 2, .values = {1}}), Code::kInvalidArgument));
  EXPECT_EQ(Must(stream.Apply(x, {.repeat = 3})).y, first.y);

  // Large, so that the server refuses it while it is still being sent.
  EXPECT_TRUE(Fails(stream.Apply(Noise(3'000'000, 1, false)), Code::kInvalidArgument, "3000000"));
  EXPECT_TRUE(Fails(stream.Apply(x), Code::kInvalidArgument, "3000000"));
}

}  // namespace
}  // namespace h2bem::client
