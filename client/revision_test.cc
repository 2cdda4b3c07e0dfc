// A server that would ignore a field of a request never gets that request.

#include <atomic>
#include <chrono>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/client.h"
#include "client/replicas.h"
#include "client/testing/status.h"
#include "grpcpp/security/server_credentials.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "gtest/gtest.h"
#include "h2bem/v1/mesh_service.grpc.pb.h"
#include "h2bem/v1/problem_service.grpc.pb.h"
#include "h2bem/v1/server_service.grpc.pb.h"

namespace h2bem::client {
namespace {

using grpc::ServerContext;

constexpr absl::StatusCode kRefused = absl::StatusCode::kFailedPrecondition;
// The fake answers each problem with this code.
constexpr absl::StatusCode kArrived = absl::StatusCode::kOutOfRange;

struct FakeInfo final : v1::ServerService::Service {
  grpc::Status GetServerInfo(ServerContext* /*context*/,
                             const v1::GetServerInfoRequest* /*request*/,
                             v1::ServerInfo* info) override {
    ++calls;
    info->set_api_revision(revision);
    return grpc::Status::OK;
  }

  std::atomic<int> revision = 0;
  std::atomic<int> calls = 0;
};

struct FakeMeshes final : v1::MeshService::Service {
  grpc::Status GetMesh(ServerContext* /*context*/, const v1::GetMeshRequest* request,
                       v1::Mesh* mesh) override {
    mesh->set_name(request->name());
    return grpc::Status::OK;
  }
};

struct FakeProblems final : v1::ProblemService::Service {
  explicit FakeProblems(FakeInfo& its_info) : info(its_info) {}

  grpc::Status Solve(ServerContext* /*context*/, const v1::SolveRequest* /*request*/,
                     grpc::ServerWriter<v1::SolveResponse>* /*writer*/) override {
    return Answer();
  }
  grpc::Status ComputeCapacitance(ServerContext* /*context*/,
                                  const v1::ComputeCapacitanceRequest* /*request*/,
                                  grpc::ServerWriter<v1::Job>* /*writer*/) override {
    return Answer();
  }
  grpc::Status EstimateSolve(ServerContext* /*context*/, const v1::SolveRequest* /*request*/,
                             v1::MemoryEstimate* /*estimate*/) override {
    return Answer();
  }
  grpc::Status EstimateCapacitance(ServerContext* /*context*/,
                                   const v1::ComputeCapacitanceRequest* /*request*/,
                                   v1::MemoryEstimate* /*estimate*/) override {
    return Answer();
  }

  grpc::Status Answer() {
    ++calls;
    if (!comes_back_older) return {grpc::StatusCode::OUT_OF_RANGE, "it has arrived"};
    info.revision = 0;
    return {grpc::StatusCode::UNAVAILABLE, "the server stops"};
  }

  FakeInfo& info;
  std::atomic<bool> comes_back_older = false;
  std::atomic<int> calls = 0;
};

class RevisionTest : public testing::Test {
 protected:
  Client Start() {
    int port = 0;
    grpc::ServerBuilder builder;
    builder.AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port);
    builder.RegisterService(&info_).RegisterService(&meshes_).RegisterService(&problems_);
    server_ = builder.BuildAndStart();
    return Must(Client::Connect(absl::StrCat("127.0.0.1:", port)))
        .RetryingFor(std::chrono::seconds(10));
  }

  // These two give the outcome on each path, for a problem in protobuf's text format.
  std::vector<absl::Status> Solves(const std::string& fields,
                                   const SolverOptions& options = {}) const {
    const ProblemSpec spec = {
        .mesh = "meshes/1", .options = options, .more_fields = "problem {" + fields + "}"};
    ProblemSpec sweep = spec;
    sweep.frequencies = {100, 200};
    const auto take = [](const Client&, const SolutionInfo&) { return absl::OkStatus(); };
    return {client_.Solve(spec).status(), client_.SolveDetached(spec).status(),
            client_.EstimateSolve(spec).status(),
            Replicas(client_).Solve(Sphere{2}, {}, sweep, {}, take)};
  }
  std::vector<absl::Status> Capacitances(const std::string& fields,
                                         const SolverOptions& options = {}) const {
    const CapacitanceSpec spec = {
        .mesh = "meshes/1", .options = options, .more_fields = "problem {" + fields + "}"};
    return {client_.ComputeCapacitance(spec).status(),
            client_.ComputeCapacitanceDetached(spec).status(),
            client_.EstimateCapacitance(spec).status()};
  }

  static void ExpectAll(const std::vector<absl::Status>& outcomes, absl::StatusCode code,
                        const std::string& part = "") {
    for (const absl::Status& outcome : outcomes) EXPECT_TRUE(Fails(outcome, code, part));
  }

  FakeInfo info_;
  FakeMeshes meshes_;
  FakeProblems problems_{info_};
  std::unique_ptr<grpc::Server> server_;
  Client client_ = Start();
};

TEST_F(RevisionTest, RefusesEachNewFieldOnEveryPath) {
  using Cases = std::vector<std::pair<std::string, std::string>>;
  for (const auto& [fields, cause] : Cases{{"media {}", "too old for media"},
                                           {"symmetry_planes {}", "symmetry"},
                                           {"half_space {}", "half space"},
                                           {"conductivity: 1", "conductivity"}}) {
    ExpectAll(Solves(fields), kRefused, cause);
    ExpectAll(Capacitances(fields), kRefused, cause);
  }
  for (const auto& [fields, cause] :
       Cases{{"relative_permittivity {}", "permittivity"},
             {"loads {} loads { data { condition: CONDITION_DIRICHLET } }", "mixed data"},
             {"loads { data {} data { table {} } }", "table"},
             {"impedances { table {} }", "table"}}) {
    ExpectAll(Solves(fields), kRefused, cause);
  }
  for (const auto& [fields, cause] : Cases{{"floating: 'a'", "floating"},
                                           {"columns: 'a'", "columns"},
                                           {"imaginary_permittivity: 1", "losses"},
                                           {"frequency: 1", "frequency"}}) {
    ExpectAll(Capacitances(fields), kRefused, cause);
  }
  ExpectAll(Solves("media {}"), kRefused, "Upgrade");
  EXPECT_EQ(problems_.calls.load(), 0);
}

TEST_F(RevisionTest, AsksNothingForOldFields) {
  info_.calls = 0;
  ExpectAll(Solves("density: 2 impedances { value {} } loads { data { formula: '1' } }"), kArrived);
  ExpectAll(Capacitances("conductors: 'a' relative_permittivity: 4"), kArrived);
  EXPECT_EQ(info_.calls.load(), 0);
}

TEST_F(RevisionTest, SendsNewFieldsToServersThatKnowThem) {
  for (const int revision : {1, 2}) {
    info_.revision = revision;
    ExpectAll(Solves("media {}"), kArrived);
    ExpectAll(Capacitances("media {}"), kArrived);
  }
}

TEST_F(RevisionTest, NeedsTheSecondRevisionToRefineOrSmooth) {
  for (const SolverOptions& options : {SolverOptions{.accuracy = 0.01}, {.smooth_angle = 30}}) {
    info_.revision = 1;
    const char* cause = options.accuracy ? "too old for an accuracy" : "too old for a smooth";
    ExpectAll(Solves("media {}", options), kRefused, cause);
    ExpectAll(Capacitances("", options), kRefused, "revision 1, and this needs 2");
    info_.revision = 2;
    ExpectAll(Solves("", options), kArrived);
    ExpectAll(Capacitances("", options), kArrived);
  }
  info_.revision = 0;
  ExpectAll(Solves("", {.no_estimate = true}), kArrived);
}

TEST_F(RevisionTest, NeedsTheThirdRevisionForASweepAsOneJob) {
  info_.revision = 2;
  ProblemSpec spec = {.mesh = "meshes/1", .frequencies = {100, 200}};
  ExpectAll({client_.SolveDetached(spec).status(), client_.SolveSweep(spec).status()}, kRefused,
            "too old for a sweep as one job");
  spec.adaptive.emplace();
  ExpectAll({client_.Solve(spec).status(), client_.SolveDetached(spec).status(),
             client_.SolveSweep(spec).status(), client_.EstimateSolve(spec).status()},
            kRefused, "too old for an adaptive sweep");
  EXPECT_EQ(problems_.calls.load(), 0);
}

TEST_F(RevisionTest, AsksAgainAfterAnOutage) {
  const ProblemSpec problem = {.mesh = "meshes/1", .half_space = Plane()};
  const CapacitanceSpec capacitance = {.mesh = "meshes/1", .half_space = Plane()};
  problems_.comes_back_older = true;
  info_.revision = 1;
  EXPECT_TRUE(Fails(client_.Solve(problem), kRefused));
  info_.revision = 1;
  EXPECT_TRUE(Fails(client_.ComputeCapacitance(capacitance), kRefused));
  info_.revision = 1;
  EXPECT_TRUE(Fails(client_.EstimateSolve(problem), kRefused));
  EXPECT_EQ(problems_.calls.load(), 3);
}

}  // namespace
}  // namespace h2bem::client
