// H2BEM_SOAK_SECONDS and H2BEM_SEED make it longer, or different.

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "absl/strings/match.h"
#include "engine/base/status_macros.h"
#include "server/testing/gate.h"
#include "tests/durability/remote.h"

namespace h2bem::server {
namespace {

constexpr int kClients = 32;
// The operators have 217 MB together.
constexpr int64_t kBudget = 170'000'000;
constexpr int kRecipes = 24;

// The sizes of a field: many points for one load, or fewer points for many loads.
constexpr int kManyPoints = 600'000;
constexpr int kManyLoads = 40;

// What has succeeded.
struct Tally {
  std::atomic<int64_t> products = 0;
  std::atomic<int64_t> fields = 0;
  std::atomic<int64_t> meshes = 0;
};

struct Recipe {
  int index = 0;
  v1::OperatorSpec spec;
  v1::Operator matrix;
  std::string product;
};

absl::StatusOr<v1::OperatorSpec> SpecOf(const Remote& remote, int index) {
  return remote.Spec(
      14 + 2 * (index / 4),
      index % 2 == 0 ? v1::OPERATOR_KIND_SINGLE_LAYER : v1::OPERATOR_KIND_DOUBLE_LAYER,
      index % 4 < 2 ? 0 : 2);
}

class SoakClient {
 public:
  SoakClient(std::string address, const std::vector<Recipe>& recipes, uint32_t seed, Tally& tally)
      : address_(std::move(address)), recipes_(recipes), random_(seed), tally_(tally) {}

  // Others delete and cancel what it uses, and a stream may find no room.
  void Step() {
    const absl::Status status = Act(recipes_[random_() % kRecipes]);
    EXPECT_TRUE(status.ok() || absl::IsNotFound(status) || absl::IsCancelled(status)) << status;
  }

 private:
  absl::Status Act(const Recipe& recipe) {
    switch (random_() % 13) {
      case 10:
        return UnlessCrowdedOut(SolveWithField());
      case 11:
      case 12:
        return UnlessCrowdedOut(SendNewMeshes());
      case 0:
        return CallOn(remote_.operators, &Operators::DeleteOperator, recipe.matrix.name()).status();
      case 1: {
        H2BEM_ASSIGN_OR_RETURN(const v1::Job job, remote_.Detach(recipe.spec));
        Dawdle();
        H2BEM_RETURN_IF_ERROR(CallOn(remote_.jobs, &Jobs::CancelJob, job.name()).status());
        return CallOn(remote_.jobs, &Jobs::DeleteJob, job.name()).status();
      }
      case 2: {
        v1::AssembleOperatorRequest request;
        *request.mutable_spec() = recipe.spec;
        return Vanish(&Operators::AssembleOperator, request);
      }
      case 3: {
        v1::StreamBlocksRequest request;
        request.set_name(recipe.matrix.name());
        return Vanish(&Operators::StreamBlocks, request);
      }
      case 4:
      case 5:
        H2BEM_RETURN_IF_ERROR(UnlessCrowdedOut(SpecOf(remote_, recipe.index).status()));
        H2BEM_RETURN_IF_ERROR(remote_.Assemble(recipe.spec).status());
        [[fallthrough]];
      default:
        H2BEM_ASSIGN_OR_RETURN(const std::string product, remote_.Apply(recipe.matrix));
        EXPECT_TRUE(product == recipe.product) << recipe.matrix.name();
        ++tally_.products;
        return absl::OkStatus();
    }
  }

  // A call waits for other calls' own memory, but not for the operators that they are using.
  static absl::Status UnlessCrowdedOut(const absl::Status& status) {
    const bool is_crowded_out = absl::IsResourceExhausted(status) &&
                                absl::StrContains(status.message(), "pinned or in use");
    return is_crowded_out ? absl::OkStatus() : status;
  }

  absl::Status SolveWithField() {
    const int loads = random_() % 2 == 0 ? 1 : kManyLoads;
    H2BEM_ASSIGN_OR_RETURN(const v1::Mesh mesh, remote_.Sphere(3));
    H2BEM_ASSIGN_OR_RETURN(const std::string solution,
                           remote_.Solve(ManyLoads(mesh.name(), loads)));
    absl::Status status =
        remote_
            .Field(solution, loads == 1 ? kManyPoints : kManyPoints / 20, /*announces_size=*/true)
            .status();
    if (status.ok()) ++tally_.fields;
    status.Update(CallOn(remote_.problems, &Problems::DeleteSolution, solution).status());
    return status;
  }

  // Nobody deletes them.
  absl::Status SendNewMeshes() {
    for (const int divisions : {8, 16, 32, 64}) {
      H2BEM_RETURN_IF_ERROR(remote_.Shape(divisions, 1 + 1e-10 * random_()).status());
      ++tally_.meshes;
    }
    return absl::OkStatus();
  }

  // Opens a stream on a connection of its own, reads nothing, and drops both.
  template <class Method, class Request>
  absl::Status Vanish(Method method, const Request& request) {
    const Remote visitor(address_);
    grpc::ClientContext context;
    const auto reader = ((*visitor.operators).*method)(&context, request);
    Dawdle();
    return absl::OkStatus();
  }

  void Dawdle() { std::this_thread::sleep_for(std::chrono::milliseconds(random_() % 200)); }

  std::string address_;
  const std::vector<Recipe>& recipes_;
  std::mt19937 random_;
  Tally& tally_;
  Remote remote_{address_};
};

// The server's memory once it is idle and holds nothing.
int64_t RestingBytes(const Remote& remote) {
  WaitUntil([&] {
    const v1::ServerStatus status = ValueOf(remote.Status());
    return status.call_count() == 1 && status.queued_job_count() + status.running_job_count() == 0;
  });
  // A list has pages.
  for (int listed = 1; listed > 0;) {
    const auto operators =
        ValueOf(Call(remote.operators, &Operators::ListOperators, v1::ListOperatorsRequest()));
    const auto meshes = ValueOf(Call(remote.meshes, &Meshes::ListMeshes, v1::ListMeshesRequest()));
    for (const v1::Operator& each : operators.operators())
      CallOn(remote.operators, &Operators::DeleteOperator, each.name()).IgnoreError();
    for (const v1::Mesh& each : meshes.meshes())
      CallOn(remote.meshes, &Meshes::DeleteMesh, each.name()).IgnoreError();
    listed = operators.operators_size() + meshes.meshes_size();
  }
  // Deleted meshes are freed within a tenth of a second, and an estimate ends by returning what is
  // free to the system.
  int64_t least = kBudget;
  v1::EstimateOperatorRequest request;
  *request.mutable_spec() = ValueOf(SpecOf(remote, 0));
  for (int look = 0; look < 4; ++look) {
    std::this_thread::sleep_for(std::chrono::milliseconds(60));
    Require(Call(remote.operators, &Operators::EstimateOperator, request));
    least = std::min(least, ValueOf(remote.Status()).memory_used_bytes());
  }
  return least;
}

void Soak(std::vector<std::string> flags) {
  std::vector<Recipe> recipes(kRecipes);
  flags.push_back("--memory=" + std::to_string(kBudget));
  Served served(flags);
  int64_t total_bytes = 0;
  for (int index = 0; Recipe& recipe : recipes) {
    recipe.index = index++;
    recipe.spec = ValueOf(SpecOf(served, recipe.index));
    recipe.matrix = ValueOf(served.Assemble(recipe.spec));
    recipe.product = ValueOf(served.Apply(recipe.matrix));
    total_bytes += recipe.matrix.size_bytes();
  }
  ASSERT_GT(total_bytes, kBudget);

  constexpr int kRounds = 4;
  const std::chrono::milliseconds round_time(1000 * Setting("H2BEM_SOAK_SECONDS", 8) / kRounds);
  Tally tally;
  std::vector<int64_t> resting;
  for (int round = 0; round < kRounds; ++round) {
    const auto end = std::chrono::steady_clock::now() + round_time;
    std::vector<std::jthread> threads(kClients);
    for (auto seed = static_cast<uint32_t>((Setting("H2BEM_SEED", 1) * kRounds + round) * kClients);
         std::jthread& thread : threads) {
      thread = std::jthread([&, seed] {
        SoakClient client(served.address, recipes, seed, tally);
        do {
          client.Step();
        } while (std::chrono::steady_clock::now() < end);
      });
      ++seed;
    }
    threads.clear();
    resting.push_back(RestingBytes(served));
    for (const Recipe& recipe : recipes) Require(SpecOf(served, recipe.index));
  }
  const int64_t peak = PeakBytes(served.process->pid());
  std::cout << tally.products << " products, " << tally.fields << " fields, " << tally.meshes
            << " new meshes, a peak of " << peak << " bytes, and at rest "
            << testing::PrintToString(resting) << '\n';
  EXPECT_GT(std::min({tally.products.load(), tally.fields.load(), tally.meshes.load()}), 0);
  EXPECT_LE(peak, kBudget);
  // Less than one of the operators.
  EXPECT_LT(resting.back() - resting.front(), 10'000'000);
  served.process->Signal(SIGTERM);
  const ServerProcess::Outcome outcome = served.process->AwaitExit();
  EXPECT_EQ(outcome.exit_status, 0);
  EXPECT_EQ(outcome.errors, "");
}

TEST(SoakTest, ManyClientsShareATightBudgetInMemory) { Soak({}); }

TEST(SoakTest, ManyClientsShareATightBudgetWithAStateDirectory) {
  Soak({"--state-dir=" + NewFolder().string()});
}

}  // namespace

}  // namespace h2bem::server
