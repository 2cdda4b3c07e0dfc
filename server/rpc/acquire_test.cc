#include "server/rpc/acquire.h"

#include <gmock/gmock.h>

#include <future>
#include <memory>
#include <string>

#include "engine/base/status_macros.h"
#include "server/rpc/assembly.h"
#include "server/rpc/follow_job.h"
#include "server/testing/gate.h"
#include "server/testing/samples.h"
#include "server/testing/status.h"
#include "server/wire/mesh_source.h"

namespace h2bem::server {
namespace {

using ::absl::StatusCode;

// A server without a state directory, whose one operator is evicted.
class AcquireTest : public testing::Test {
 public:
  AcquireTest() {
    state.meshes.Insert(ValueOf(BuildMesh("meshes/sphere", SphereSource(1))), "");
    mesh = ValueOf(state.meshes.Get("", "meshes/sphere"));
    gate.Open();
    name = End(Submit(1)).target;
    EXPECT_TRUE(state.operators.EvictOldest());
    gate.Close();
  }

  StateOptions GatedOptions() {
    StateOptions options;
    options.assemble = [this](const SurfaceMesh& surface, const AssemblyOptions& assembly,
                              const DeviceSet& devices,
                              Progress& progress) -> absl::StatusOr<AssembledOperator> {
      H2BEM_RETURN_IF_ERROR(gate.Pass(progress));
      return Assemble(surface, assembly, devices, progress);
    };
    return options;
  }

  JobQueue::Client Submit(double wavenumber) {
    OperatorSpec spec;
    spec.mesh = mesh->name;
    spec.options.weights = Term::kSingleLayer;
    spec.options.wavenumber = wavenumber;
    return ValueOf(
        state.jobs.Submit(PlanCheckedAssembly(state, spec, mesh).plan, /*detached=*/false));
  }

  JobSnapshot End(const JobQueue::Client& client) const {
    return ValueOf(AwaitEnd(client, context));
  }

  std::future<absl::Status> StartToAcquire() {
    return std::async(std::launch::async,
                      [this] { return AcquireOperator(state, context, "name", name).status(); });
  }

  Gate gate;
  State state{GatedOptions(), nullptr};
  grpc::ServerContext context;
  MeshStore::Handle mesh;
  std::string name;
};

TEST_F(AcquireTest, AnEvictedOperatorIsAssembledAgain) {
  gate.Open();
  EXPECT_THAT(StartToAcquire().get(), Succeeds());
  EXPECT_NE(state.operators.Find(name), nullptr);
  EXPECT_EQ(gate.arrivals(), 2);
}

TEST_F(AcquireTest, ADeleteHoldsAgainstARevivalThatIsQueued) {
  const JobQueue::Client ahead = Submit(2);
  gate.AwaitArrivals(2);
  std::future<absl::Status> acquired = StartToAcquire();
  WaitUntil([&] { return state.jobs.load().queued == 1; });
  EXPECT_THAT(state.operators.Delete("name", name), Succeeds());
  gate.Open();
  EXPECT_THAT(acquired.get(), FailsWith(StatusCode::kNotFound, name));
  EXPECT_THAT(state.operators.Get("name", name), FailsWith(StatusCode::kNotFound, name));
  EXPECT_EQ(gate.arrivals(), 2);
}

TEST_F(AcquireTest, ADeleteHoldsAgainstARevivalThatIsRunning) {
  std::future<absl::Status> acquired = StartToAcquire();
  gate.AwaitArrivals(2);
  EXPECT_THAT(state.operators.Delete("name", name), Succeeds());
  gate.Open();
  EXPECT_THAT(acquired.get(), FailsWith(StatusCode::kNotFound, name));
  EXPECT_THAT(state.operators.Get("name", name), FailsWith(StatusCode::kNotFound, name));
}

TEST_F(AcquireTest, ARequestAfterTheDeleteDoesNotFailWithTheRevival) {
  const std::future<absl::Status> acquired = StartToAcquire();
  gate.AwaitArrivals(2);
  EXPECT_THAT(state.operators.Delete("name", name), Succeeds());
  const JobQueue::Client again = Submit(1);
  gate.Open();
  EXPECT_EQ(End(again).state, JobState::kSucceeded);
  acquired.wait();
  EXPECT_NE(state.operators.Find(name), nullptr);
}

TEST_F(AcquireTest, ARequestDuringARevivalTakesItsOperator) {
  std::future<absl::Status> acquired = StartToAcquire();
  gate.AwaitArrivals(2);
  const JobQueue::Client again = Submit(1);
  gate.Open();
  EXPECT_THAT(acquired.get(), Succeeds());
  EXPECT_EQ(End(again).state, JobState::kSucceeded);
  EXPECT_EQ(gate.arrivals(), 2);
}

}  // namespace
}  // namespace h2bem::server
