// H2BEM_KILLS and H2BEM_SEED make it longer, or different.

#include <gmock/gmock.h>

#include <chrono>
#include <csignal>
#include <map>
#include <random>
#include <set>
#include <string>
#include <thread>
#include <utility>

#include "engine/base/status_macros.h"
#include "tests/durability/remote.h"

namespace h2bem::server {
namespace {

// A client that remembers what was acknowledged, and compares with a server that is never killed.
class Ledger {
 public:
  explicit Ledger(uint32_t seed) : random_(seed) {}

  // Makes requests until the server is gone.
  absl::Status Work(const Remote& remote) {
    while (true) H2BEM_RETURN_IF_ERROR(Step(remote));
  }

  void Verify(const Remote& remote) {
    for (const std::string& name : meshes_)
      EXPECT_THAT(CallOn(remote.meshes, &Meshes::GetMesh, name), Succeeds());
    for (const std::string& name : deleted_)
      EXPECT_THAT(remote.Describe(name), FailsWith(absl::StatusCode::kNotFound, name));
    for (const auto& [name, recipe] : std::exchange(jobs_, {})) {
      const v1::Job job = ValueOf(remote.AwaitEnd(name));
      ASSERT_EQ(job.state(), v1::Job::STATE_SUCCEEDED) << job.DebugString();
      if (job.has_solution()) {
        solutions_[job.target()] = recipe;
      } else {
        operators_[job.target()] = recipe;
      }
    }
    for (const auto& [name, recipe] : operators_) {
      const v1::Operator matrix = ValueOf(remote.Describe(name));
      EXPECT_TRUE(matrix.pinned() || !pinned_.contains(name)) << name;
      EXPECT_TRUE(ValueOf(remote.Apply(matrix)) == ExpectedProduct(recipe)) << name;
      ++checks_;
    }
    for (const auto& [name, recipe] : solutions_) {
      EXPECT_TRUE(ValueOf(remote.Values(name)) == ExpectedValues(recipe)) << name;
      ++checks_;
    }
    EXPECT_THAT(ValueOf(remote.Status()).problems(), testing::IsEmpty());
  }

  int64_t checks() const { return checks_; }

 private:
  // Each number stands for a mesh, a kind and a wavenumber.
  static absl::StatusOr<v1::OperatorSpec> SpecOf(const Remote& remote, int recipe) {
    return remote.Spec(3 + recipe % 9, static_cast<v1::OperatorKind>(1 + recipe / 9 % 4),
                       recipe / 36 % 4);
  }

  static absl::StatusOr<v1::Job> StartSolve(const Remote& remote, int recipe) {
    H2BEM_ASSIGN_OR_RETURN(const v1::Mesh mesh, remote.Sphere(3 + recipe % 3));
    v1::SolveRequest request = Scattering(mesh.name(), 1 + recipe % 2);
    request.set_detached(true);
    grpc::ClientContext context;
    const auto reader = remote.problems->Solve(&context, request);
    v1::SolveResponse first;
    if (!reader->Read(&first)) return StatusOf(reader->Finish());
    context.TryCancel();
    return first.job();
  }

  const std::string& ExpectedProduct(int recipe) {
    std::string& bytes = products_[recipe];
    if (bytes.empty())
      bytes = ValueOf(
          reference_.Apply(ValueOf(reference_.Assemble(ValueOf(SpecOf(reference_, recipe))))));
    return bytes;
  }

  const std::string& ExpectedValues(int recipe) {
    std::string& bytes = values_[recipe % 6];
    if (bytes.empty())
      bytes = ValueOf(reference_.Values(
          ValueOf(reference_.AwaitEnd(ValueOf(StartSolve(reference_, recipe)).name())).target()));
    return bytes;
  }

  absl::Status Step(const Remote& remote) {
    const int recipe = static_cast<int>(random_() % 144);
    const auto action = random_() % 10;
    if (action == 0) {
      H2BEM_ASSIGN_OR_RETURN(const v1::Job job, StartSolve(remote, recipe));
      jobs_[job.name()] = recipe;
      return absl::OkStatus();
    }
    // Whether an unanswered request took effect is unknown, so it is forgotten before it is sent.
    std::erase_if(deleted_, [&](const std::string& name) { return recipes_[name] == recipe; });
    H2BEM_ASSIGN_OR_RETURN(const v1::OperatorSpec spec, SpecOf(remote, recipe));
    meshes_.insert(spec.mesh());
    if (action <= 3) {
      detached_.insert(recipe);
      H2BEM_ASSIGN_OR_RETURN(const v1::Job job, remote.Detach(spec));
      jobs_[job.name()] = recipe;
    } else {
      H2BEM_ASSIGN_OR_RETURN(const v1::Operator made, remote.Assemble(spec));
      operators_[made.name()] = recipes_[made.name()] = recipe;
      if (action == 4) {
        H2BEM_RETURN_IF_ERROR(remote.Pin(made.name(), true).status());
        pinned_.insert(made.name());
      } else if (action <= 7 && !detached_.contains(recipe)) {
        operators_.erase(made.name());
        pinned_.erase(made.name());
        H2BEM_RETURN_IF_ERROR(
            CallOn(remote.operators, &Operators::DeleteOperator, made.name()).status());
        deleted_.insert(made.name());
      }
    }
    // Its jobs and operators must not need the mesh's name.
    if (action % 3 != 0) return absl::OkStatus();
    meshes_.erase(spec.mesh());
    return CallOn(remote.meshes, &Meshes::DeleteMesh, spec.mesh()).status();
  }

  std::mt19937 random_;
  Served reference_{std::vector<std::string>()};
  std::map<int, std::string> products_;
  std::map<int, std::string> values_;
  std::set<std::string> meshes_;
  std::set<std::string> pinned_;
  std::set<std::string> deleted_;
  std::set<int> detached_;
  // The recipe of each resource, by the resource's name.
  std::map<std::string, int> recipes_;
  std::map<std::string, int> operators_;
  std::map<std::string, int> solutions_;
  std::map<std::string, int> jobs_;
  int64_t checks_ = 0;
};

TEST(KillTest, EverythingAcknowledgedSurvivesAndGivesTheSameBits) {
  const std::string flag = "--state-dir=" + NewFolder().string();
  const auto seed = static_cast<uint32_t>(Setting("H2BEM_SEED", 1));
  const int64_t kills = Setting("H2BEM_KILLS", 8);
  std::mt19937 moments(seed);
  Ledger ledger(seed);
  for (int64_t kill = 1; kill <= kills; ++kill) {
    const Served served({flag});
    // Verify only now and then, so that kills also meet jobs that have started again.
    if (kill % 3 == 0) ledger.Verify(served);
    const std::jthread killer([&served, delay = std::chrono::milliseconds(moments() % 600)] {
      std::this_thread::sleep_for(delay);
      served.process->Signal(SIGKILL);
    });
    EXPECT_THAT(ledger.Work(served), FailsWith(absl::StatusCode::kUnavailable, ""));
  }
  const Served served({flag});
  Require(served.Assemble(ValueOf(served.Spec(2))));
  ledger.Verify(served);
  EXPECT_GT(ledger.checks(), 0);
  std::cout << kills << " kills, " << ledger.checks() << " products and solutions compared\n";
}

}  // namespace

}  // namespace h2bem::server
