#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <memory>
#include <string>

#include "server/testing/gate.h"
#include "tests/durability/remote.h"

namespace h2bem::server {
namespace {

namespace fs = std::filesystem;
using ::absl::StatusCode;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr char kCornerWithSeams[] =
    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0.5 0 0\nv 0 0 1.00001\n"
    "f 1 3 2\nf 2 3 6\nf 1 4 3\nf 1 5 4\nf 5 2 4\n";

class StateTest : public testing::Test {
 protected:
  void Overwrite(const std::string& name, int64_t offset, const std::string& bytes) const {
    std::fstream(folder_ / name, std::ios::in | std::ios::out | std::ios::binary).seekp(offset)
        << bytes;
  }

  ServerProcess::Outcome FailToStart() const {
    return ServerProcess({flag_, "--listen=127.0.0.1:0"}).AwaitExit();
  }

  // Assembles an operator in a server that is then killed.
  v1::Operator Saved() {
    const Served served({flag_});
    v1::Operator matrix = ValueOf(served.Assemble(ValueOf(served.Spec(10))));
    product_ = ValueOf(served.Apply(matrix));
    return matrix;
  }

  fs::path folder_ = NewFolder();
  std::string flag_ = "--state-dir=" + folder_.string();
  std::string product_;
};

TEST_F(StateTest, AnOperatorIsLoadedAndNotAssembledAgain) {
  const v1::Operator matrix = Saved();
  const Served served({flag_});
  EXPECT_TRUE(ValueOf(served.Describe(matrix.name())).evicted());
  EXPECT_EQ(ValueOf(served.Apply(matrix)), product_);
  const v1::Operator loaded = ValueOf(served.Describe(matrix.name()));
  EXPECT_EQ(loaded.uid(), matrix.uid());
  EXPECT_EQ(loaded.summary().DebugString(), matrix.summary().DebugString());
  EXPECT_THAT(CallOn(served.operators, &Operators::CheckOperator, matrix.name()), Succeeds());
}

TEST_F(StateTest, PlaneWavesAreLoadedWithTheirOperator) {
  v1::Operator matrix;
  {
    const Served served({flag_});
    v1::OperatorSpec spec = ValueOf(served.Spec(12));
    spec.set_kind(v1::OPERATOR_KIND_ADJOINT_DOUBLE_LAYER);
    spec.set_row_space(v1::SPACE_P1);
    spec.set_column_space(v1::SPACE_P0);
    spec.mutable_wavenumber()->set_real(7);
    spec.set_tolerance(1e-2);
    spec.set_form(v1::OPERATOR_FORM_WAVES);
    matrix = ValueOf(served.Assemble(spec));
    ASSERT_GT(matrix.summary().wave_level_count(), 0);
    product_ = ValueOf(served.Apply(matrix));
  }
  const Served served({flag_});
  EXPECT_EQ(ValueOf(served.Apply(matrix)), product_);
  EXPECT_EQ(ValueOf(served.Describe(matrix.name())).uid(), matrix.uid());
}

TEST_F(StateTest, ASolutionWithRegionsKeepsItsFieldAndItsPower) {
  v1::Job job;
  std::string values;
  {
    const Served served({flag_});
    v1::SolveRequest request = Scattering(ValueOf(served.Sphere(3)).name(), 1);
    request.set_detached(true);
    v1::Problem& problem = *request.mutable_problem();
    problem.mutable_loads(0)->clear_data();
    problem.add_media()->mutable_point();
    problem.mutable_media(0)->mutable_density()->set_real(5);
    problem.mutable_half_space()->set_axis(v1::Plane::AXIS_Z);
    problem.mutable_half_space()->set_position(-4);
    grpc::ClientContext context;
    job = ValueOf(ReadToEnd(*served.problems->Solve(&context, request))).back().job();
    values = ValueOf(served.Values(job.target()));
  }
  const Served served({flag_});
  EXPECT_EQ(ValueOf(served.Values(job.target())), values);
  const v1::Solution solution =
      ValueOf(CallOn(served.problems, &Problems::GetSolution, job.target()));
  EXPECT_EQ(solution.DebugString(), job.solution().DebugString());
  EXPECT_GT(solution.power().radiated(0), 0);
}

TEST_F(StateTest, ARefinedSolutionKeepsItsMeshItsFieldAndItsEstimate) {
  const auto refined_mesh = [](const Served& served, const std::string& name) {
    v1::DownloadRefinedMeshRequest request;
    request.set_name(name);
    grpc::ClientContext context;
    std::string bytes;
    for (const auto& part :
         ValueOf(ReadToEnd(*served.problems->DownloadRefinedMesh(&context, request))))
      bytes += part.SerializeAsString();
    return bytes;
  };
  for (const bool has_regions : {false, true}) {
    v1::Job job;
    std::string values;
    {
      const Served served({flag_});
      v1::SolveRequest request = Scattering(ValueOf(served.Sphere(2)).name(), 1);
      request.set_detached(true);
      request.mutable_options()->set_accuracy(0.01);
      if (has_regions) {
        request.mutable_problem()->mutable_half_space()->set_axis(v1::Plane::AXIS_Z);
        request.mutable_problem()->mutable_half_space()->set_position(-4);
      }
      grpc::ClientContext context;
      job = ValueOf(ReadToEnd(*served.problems->Solve(&context, request))).back().job();
      values = ValueOf(served.Values(job.target())) + refined_mesh(served, job.target());
    }
    const Served served({flag_});
    EXPECT_EQ(ValueOf(served.Values(job.target())) + refined_mesh(served, job.target()), values);
    const v1::Solution solution =
        ValueOf(CallOn(served.problems, &Problems::GetSolution, job.target()));
    EXPECT_EQ(solution.DebugString(), job.solution().DebugString());
    EXPECT_GT(solution.refined_mesh().triangle_count(), 32);
    EXPECT_LT(solution.summary().estimated_error(), 0.01);
  }
}

TEST_F(StateTest, ALoadedOperatorMultipliesOnTheGpuAgain) {
  const auto start = [&] {
    return Served(std::make_unique<ServerProcess>(
        std::vector<std::string>{flag_, "--listen=127.0.0.1:0", "--device=cuda"},
        std::vector<std::string>{"CUDA_VISIBLE_DEVICES=0"}, "server/testing/server_on_emulator"));
  };
  v1::Operator matrix;
  {
    const Served served = start();
    matrix = ValueOf(served.Assemble(ValueOf(served.Spec(3))));
    product_ = ValueOf(served.Apply(matrix));
  }
  const Served served = start();
  EXPECT_EQ(ValueOf(served.Apply(matrix)).size(), product_.size());
  EXPECT_EQ(ValueOf(served.Describe(matrix.name())).summary().product_device(), "cuda:0");
}

TEST_F(StateTest, ADamagedOperatorIsSetAsideReportedAndAssembledAgain) {
  const v1::Operator matrix = Saved();
  Overwrite(matrix.name(), static_cast<int64_t>(fs::file_size(folder_ / matrix.name()) / 2), "rot");
  const Served served({flag_});
  EXPECT_EQ(ValueOf(served.Apply(matrix)), product_);
  EXPECT_THAT(ValueOf(served.Status()).problems(),
              ElementsAre(HasSubstr(matrix.name() + " in the state directory is damaged")));
  EXPECT_FALSE(fs::is_empty(folder_ / "damaged/operators"));
  EXPECT_TRUE(fs::exists(folder_ / matrix.name()));
}

TEST_F(StateTest, WithoutItsMeshADamagedOperatorIsAClearLoss) {
  const v1::Operator matrix = Saved();
  fs::resize_file(folder_ / matrix.spec().mesh(), 30);
  fs::resize_file(folder_ / matrix.name(), 5000);
  const Served served({flag_});
  EXPECT_THAT(served.Apply(matrix), FailsWith(StatusCode::kDataLoss, "cut off"));
  EXPECT_THAT(served.Describe(matrix.name()), FailsWith(StatusCode::kNotFound, "was damaged"));
  EXPECT_EQ(ValueOf(served.Status()).problems_size(), 2);
  served.process->Signal(SIGTERM);
  served.process->AwaitExit();
  EXPECT_THAT(Served({flag_}).Assemble(matrix.spec()),
              FailsWith(StatusCode::kNotFound, "was damaged, and is now damaged/meshes/"));
}

TEST_F(StateTest, ANewerFormatIsRefusedByNameAndLeftAlone) {
  const v1::Operator matrix = Saved();
  Overwrite(matrix.name(), 8, std::string("\x07\0\0\0\xf8\xff\xff\xff", 8));
  const ServerProcess::Outcome outcome = FailToStart();
  EXPECT_EQ(outcome.exit_status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr(matrix.name() + " has the format version 7"));
  EXPECT_FALSE(fs::exists(folder_ / "damaged"));
}

TEST_F(StateTest, TwoServersCannotShareADirectory) {
  const Served served({flag_});
  const ServerProcess::Outcome outcome = FailToStart();
  EXPECT_EQ(outcome.exit_status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("another server is using it"));
}

TEST_F(StateTest, AFullDiskFailsOneJobClearlyAndLeavesNoFile) {
  const Served served({flag_});
  const rlimit size = {100'000, 100'000};
  ASSERT_EQ(prlimit(served.process->pid(), RLIMIT_FSIZE, &size, nullptr), 0);
  EXPECT_THAT(served.Assemble(ValueOf(served.Spec(10))),
              FailsWith(StatusCode::kResourceExhausted, "The disk is full"));
  EXPECT_TRUE(fs::is_empty(folder_ / "operators"));
  EXPECT_THAT(served.Assemble(ValueOf(served.Spec(2))), Succeeds());
}

TEST_F(StateTest, ADeletedMeshKeepsItsFileOnlyWhileSomethingNeedsIt) {
  const v1::Operator matrix = Saved();
  Require(CallOn(Served({flag_}).meshes, &Meshes::DeleteMesh, matrix.spec().mesh()));
  const Served served({flag_});
  EXPECT_EQ(ValueOf(served.Status()).mesh_count(), 0);
  EXPECT_THAT(CallOn(served.operators, &Operators::CheckOperator, matrix.name()), Succeeds());
  Require(CallOn(served.operators, &Operators::DeleteOperator, matrix.name()));
  WaitUntil([&] { return fs::is_empty(folder_ / "meshes"); });
}

v1::Job LongAssembly(const Remote& remote) {
  v1::OperatorSpec spec = ValueOf(remote.Spec(64));
  spec.mutable_expert_options()->set_regular_order(20);
  return ValueOf(remote.Detach(spec));
}

// The first message of the stream that `method` answers `request` with.
template <typename Request, typename Response>
Response Started(const Remote& remote, Request request,
                 std::unique_ptr<grpc::ClientReader<Response>> (Problems::*method)(
                     grpc::ClientContext*, const Request&)) {
  request.set_detached(true);
  request.mutable_options()->set_tolerance(1e-7);
  grpc::ClientContext context;
  const auto reader = (*remote.problems.*method)(&context, request);
  Response first;
  if (!reader->Read(&first)) Require(StatusOf(reader->Finish()));
  context.TryCancel();
  return first;
}

v1::Job LongSolve(const Remote& remote) {
  return Started(remote, Scattering(ValueOf(remote.Sphere(48)).name(), 1), &Problems::Solve).job();
}

v1::Job LongSweep(const Remote& remote) {
  v1::SolveRequest request = Scattering(ValueOf(remote.Sphere(48)).name(), 1);
  request.add_wavenumbers()->set_real(2);
  return Started(remote, request, &Problems::Solve).job();
}

v1::Job LongCapacitance(const Remote& remote) {
  v1::ComputeCapacitanceRequest request;
  request.mutable_problem()->set_mesh(ValueOf(remote.Sphere(80)).name());
  return Started(remote, request, &Problems::ComputeCapacitance);
}

using RestartsTest = testing::TestWithParam<v1::Job (*)(const Remote&)>;

TEST_P(RestartsTest, AJobThatOutlastsTheGracePeriodStartsAgainEachTime) {
  const std::string flag = "--state-dir=" + NewFolder().string();
  v1::Job job;
  for (int start = 0; start < 4; ++start) {
    const Served served({flag, "--grace-period=0"});
    if (start == 0) job = GetParam()(served);
    WaitUntil([&] {
      job = ValueOf(CallOn(served.jobs, &Jobs::GetJob, job.name()));
      return job.state() != v1::Job::STATE_QUEUED;
    });
    ASSERT_EQ(job.state(), v1::Job::STATE_RUNNING) << start << ": " << job.DebugString();
    served.process->Signal(SIGTERM);
    EXPECT_EQ(served.process->AwaitExit().exit_status, 0);
  }
  Require(CallOn(Served({flag}).jobs, &Jobs::CancelJob, job.name()));
  EXPECT_EQ(ValueOf(Served({flag}).AwaitEnd(job.name())).state(), v1::Job::STATE_CANCELLED);
}

INSTANTIATE_TEST_SUITE_P(Kinds, RestartsTest,
                         testing::Values(LongAssembly, LongSolve, LongSweep, LongCapacitance));

// The first format wrote this directory. It must open in every release.
TEST_F(StateTest, TheFirstFormatOpensWhole) {
  fs::copy("server/state/samples/version_1", folder_, fs::copy_options::recursive);
  const Served served({flag_});
  const Served fresh(std::vector<std::string>{});
  const auto as_numbers = [](const std::string& bytes) {
    std::vector<double> numbers(bytes.size() / sizeof(double));
    bytes.copy(reinterpret_cast<char*>(numbers.data()), bytes.size());
    return numbers;
  };
  const auto listed =
      ValueOf(Call(served.operators, &Operators::ListOperators, v1::ListOperatorsRequest()));
  for (const v1::Operator& matrix : listed.operators()) {
    const auto check = ValueOf(CallOn(served.operators, &Operators::CheckOperator, matrix.name()));
    EXPECT_LT(check.error(), matrix.spec().tolerance()) << matrix.name();
  }
  const auto jobs = ValueOf(Call(served.jobs, &Jobs::ListJobs, v1::ListJobsRequest()));
  for (const v1::Job& listed_job : jobs.jobs()) {
    const v1::Job job = ValueOf(served.AwaitEnd(listed_job.name()));
    ASSERT_EQ(job.state(), v1::Job::STATE_SUCCEEDED);
    if (!job.has_solution()) continue;
    if (std::ifstream file("server/state/samples/version_1/" + job.target(), std::ios::binary);
        file) {
      // Its array has the stored bytes, and its field is the one that the first release gave.
      const std::string values = ValueOf(served.Values(job.target()));
      const size_t field = values.size() - 2 * sizeof(double);
      EXPECT_TRUE(
          std::string(std::istreambuf_iterator<char>(file), {}).find(values.substr(0, field)) !=
          std::string::npos);
      EXPECT_THAT(
          as_numbers(values.substr(field)),
          testing::Pointwise(testing::DoubleNear(1e-6), {0.9911747487337884, 0.18567610707772914}));
      continue;
    }
    grpc::ClientContext context;
    const auto again = ValueOf(ReadToEnd(
        *fresh.problems->Solve(&context, Scattering(ValueOf(fresh.Sphere(2)).name(), 1))));
    EXPECT_THAT(as_numbers(ValueOf(served.Values(job.target()))),
                testing::Pointwise(testing::DoubleNear(1e-3),
                                   as_numbers(ValueOf(fresh.Values(again.back().job().target())))));
  }
  const v1::ServerStatus status = ValueOf(served.Status());
  EXPECT_THAT(status.problems(), testing::IsEmpty());
  EXPECT_EQ(status.mesh_count(), 2);
  EXPECT_GE(listed.operators_size(), 4);
  EXPECT_EQ(jobs.jobs_size(), 3);
  EXPECT_EQ(status.solution_count(), 2);
}

// The first release left this mesh's rounded seam and its hanging vertex open, and stored an
// operator and a solution with those unknowns.
TEST_F(StateTest, AMeshThatIsJoinedTodayOpensAsItWasStoredBesideItsRevision) {
  fs::copy("server/state/samples/version_1_open_seams", folder_, fs::copy_options::recursive);
  v1::CreateMeshRequest request;
  request.mutable_source()->mutable_file()->set_content(kCornerWithSeams);
  std::string solution;
  std::string values;
  for (int start = 0; start < 2; ++start) {
    const Served served({flag_});
    const auto operators =
        ValueOf(Call(served.operators, &Operators::ListOperators, v1::ListOperatorsRequest()));
    const v1::Operator& stored =
        *std::ranges::find(operators.operators(), 6, &v1::Operator::row_count);
    EXPECT_LT(ValueOf(CallOn(served.operators, &Operators::CheckOperator, stored.name())).error(),
              1e-2);
    EXPECT_FALSE(ValueOf(CallOn(served.meshes, &Meshes::GetMesh, stored.spec().mesh())).closed());

    const v1::Mesh revised = ValueOf(Call(served.meshes, &Meshes::CreateMesh, request));
    EXPECT_TRUE(revised.closed());
    EXPECT_EQ(revised.vertex_count(), 5);
    if (start == 0) {
      v1::SolveRequest solve = Scattering(revised.name(), 0.5);
      solve.set_detached(true);
      grpc::ClientContext context;
      solution = ValueOf(ReadToEnd(*served.problems->Solve(&context, solve))).back().job().target();
      values = ValueOf(served.Values(solution));
    }
    EXPECT_EQ(ValueOf(served.Values(solution)), values);
    const v1::ServerStatus status = ValueOf(served.Status());
    EXPECT_THAT(status.problems(), testing::IsEmpty());
    EXPECT_EQ(status.mesh_count(), 2);
    EXPECT_EQ(status.solution_count(), 2);
  }
}

}  // namespace

}  // namespace h2bem::server
