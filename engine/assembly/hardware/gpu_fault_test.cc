// Assemblies and products on emulated cards that fail, or that are too small.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/device/cuda/emulator/control.h"
#include "engine/device/cuda/find_gpus.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/random_matrix.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using cuda_emulator::Card;
using cuda_emulator::Machine;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;

// The emulator's cards, without the self-test.
class Cards {
 public:
  Cards() : gpus_(FindGpus([this](const std::string&) { ++reports_; }).value()) {}

  DeviceSet GpusOnly() const {
    DeviceSet devices = {{}, CpuOnly().working.front()};
    for (const std::unique_ptr<Gpu>& gpu : gpus_) devices.working.push_back(gpu.get());
    return devices;
  }

  DeviceSet WithCpu() const {
    DeviceSet devices = GpusOnly();
    devices.working.push_back(std::exchange(devices.reserve, nullptr));
    return devices;
  }

  int retired() const {
    return static_cast<int>(
        std::ranges::count_if(gpus_, [](const auto& gpu) { return !gpu->info().problem.empty(); }));
  }
  int reports() const { return reports_; }
  void Release() { gpus_.clear(); }

 private:
  std::atomic<int> reports_ = 0;
  std::vector<std::unique_ptr<Gpu>> gpus_;
};

// Its mesh is assembled often: the least with every adjacency, an adaptive pair and far blocks.
class GpuFaultTest : public testing::Test {
 protected:
  GpuFaultTest() {
    const SurfaceMesh fan = {{{0, 0, 0}, {1, 0, 0}, {0.6, 0.8, 0}, {-0.4, 0.9, 0.2}, {-1, 0, 0.5}},
                             {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}}};
    const SurfaceMesh lid = {{{0.5, 0.1, 0.01}, {0.7, 0.1, 0.01}, {0.6, 0.3, 0.01}}, {{0, 1, 2}}};
    mesh_ = Joined(Joined(fan, lid), Moved(fan, {12, 1, 2}, 1, 0.5));
    Use(Options(Term::kDoubleLayer));
  }

  void Use(const AssemblyOptions& options) {
    options_ = options;
    options_.expert.leaf_size = options.row_space.kind() == SpaceKind::kP0 ? 4 : 8;
    x_ = Noise(mesh_, options.column_space.kind());
    expected_ = Times(MustAssemble(mesh_, options_), x_);
  }

  AssembledOperator AssembleOn(const DeviceSet& devices) const {
    return MustAssemble(mesh_, options_, devices);
  }

  double Error(const AssembledOperator& assembled) const {
    return RelativeDifference(Times(assembled, x_), expected_);
  }

  // Runs an assembly, a product and the release of both, with a fault at one CUDA call. Returns the
  // name of that call, or nothing if there are fewer than `call`.
  std::optional<std::string> RunWithFault(int gpus, bool with_cpu, int call,
                                          cudaError_t error) const {
    Machine machine({.cards = std::vector<Card>(gpus), .seed = static_cast<uint64_t>(call)});
    Cards cards;
    machine.FailCall(call, error);
    {
      const AssembledOperator assembled = AssembleOn(with_cpu ? cards.WithCpu() : cards.GpusOnly());
      for (const DeviceSummary& device : assembled.summary.devices) {
        EXPECT_TRUE(device.failed_packages == 0 || !device.error.empty());
        if (device.error.empty()) continue;
        EXPECT_THAT(assembled.summary.warnings, testing::Contains(HasSubstr(device.error)));
      }
      EXPECT_LT(Error(assembled), options_.tolerance);
    }
    EXPECT_EQ(cards.retired(), machine.failed_call() && cuda_emulator::IsSticky(error) ? 1 : 0);
    cards.Release();
    EXPECT_EQ(cards.reports() > 0, machine.failed_call().has_value());
    EXPECT_THAT(machine.violations(), IsEmpty());
    EXPECT_EQ(machine.live().total(), 0);
    return machine.failed_call();
  }

  // Adds the names of the calls that were made to fail.
  void SweepCalls(int gpus, bool with_cpu, std::set<std::string>& failed) {
    std::vector<AssemblyOptions> operators = EachLayer({0, {0.2, 0.05}, {0, 0.1}}, {1e-3});
    Weights sum = SumOfAll(1);
    sum[Term::kHypersingular] = 0;  // It would have no far block, since every vertex is on a rim.
    operators.push_back(OnP1(Options(sum, 0.2, 1e-2)));
    // These settings keep the emulator's work small.
    operators.back().expert.delta = 6;
    operators.back().expert.singular_order = 3;
    for (AssemblyOptions options : SampleOf(operators, 7)) {
      // The calls are the same in both precisions, so one kernel stands for double precision.
      if (options.wavenumber == 0.0) options.tolerance = 9e-6;
      Use(options);
      for (const cudaError_t error : {cudaErrorMemoryAllocation, cudaErrorLaunchFailure}) {
        for (int call = 1; !HasFailure(); ++call) {
          SCOPED_TRACE(testing::Message() << Describe(options) << ", call " << call << " gives "
                                          << cudaGetErrorName(error));
          const std::optional<std::string> name = RunWithFault(gpus, with_cpu, call, error);
          if (!name) break;
          failed.insert(*name);
        }
      }
    }
  }

  void FailEachCallOfEveryOperator(int gpus, bool with_cpu) {
    const auto has_every_call =
        IsSupersetOf({"cudaSetDevice", "cudaSetDeviceFlags", "cudaMemGetInfo", "cudaMalloc",
                      "cudaMallocHost", "cudaMemsetAsync", "cudaMemcpyAsync", "cudaLaunchKernelEx",
                      "cudaFree", "cudaFreeHost", "cudaStreamCreateWithFlags",
                      "cudaStreamSynchronize", "cudaStreamQuery", "cudaStreamDestroy"});
    // Devices race for the work, so the number of calls varies, and a sweep can miss the last ones.
    constexpr int kMostSweeps = 20;
    std::set<std::string> failed;
    for (int sweep = 0; sweep < kMostSweeps && !testing::Value(failed, has_every_call); ++sweep)
      SweepCalls(gpus, with_cpu, failed);
    EXPECT_THAT(failed, has_every_call);
  }

  SurfaceMesh mesh_;
  AssemblyOptions options_;
  std::vector<double> x_;
  std::vector<double> expected_;
};

TEST_F(GpuFaultTest, OneGpuSurvivesAFaultAtEachCall) { FailEachCallOfEveryOperator(1, false); }
TEST_F(GpuFaultTest, TwoGpusSurviveAFaultAtEachCall) { FailEachCallOfEveryOperator(2, false); }
TEST_F(GpuFaultTest, TwoGpusWithTheCpuSurviveAFaultAtEachCall) {
  FailEachCallOfEveryOperator(2, true);
}

TEST_F(GpuFaultTest, TheSummaryTellsOfPackagesThatWereDoneAgain) {
  options_.expert.workers_per_device = 1;
  for (int call = 1;; ++call) {
    Machine machine;
    const Cards cards;
    machine.FailCall(call, cudaErrorIllegalAddress);
    const AssemblySummary summary = AssembleOn(cards.GpusOnly()).summary;
    ASSERT_TRUE(machine.failed_call());
    if (machine.failed_call() != "cudaLaunchKernelEx") continue;
    ASSERT_EQ(summary.devices.size(), 2);
    EXPECT_EQ(summary.devices[0].failed_packages, 1);
    EXPECT_EQ(summary.devices[1].share, 1);
    EXPECT_EQ(summary.device, "cpu");
    EXPECT_EQ(summary.product_device, "cpu");
    EXPECT_THAT(summary.warnings,
                ElementsAre(AllOf(HasSubstr("cuda:0 failed"), HasSubstr("cudaErrorIllegalAddress"),
                                  HasSubstr("1 of its packages again"))));
    return;
  }
}

TEST_F(GpuFaultTest, WithoutAReserveTheCardsErrorIsTheAssemblys) {
  Machine machine;
  const Cards cards;
  machine.LoseDevice(0);
  Progress progress;
  EXPECT_THAT(Assemble(mesh_, options_, {cards.GpusOnly().working}, progress).status().ToString(),
              HasSubstr("cudaErrorLaunchFailure"));
}

TEST_F(GpuFaultTest, AnOperatorOutlivesItsCard) {
  Machine machine;
  const Cards cards;
  const AssembledOperator assembled = AssembleOn(cards.GpusOnly());
  EXPECT_GT(assembled.summary.far_blocks, 0);
  const cuda_emulator::Counters before = machine.counters(0);
  const std::vector<double> on_card = Times(assembled, x_);
  // Only the vector travels.
  EXPECT_EQ(machine.counters(0).bytes_to_device - before.bytes_to_device, 8 * std::ssize(x_));
  machine.LoseDevice(0);
  EXPECT_LT(RelativeDifference(Times(assembled, x_), on_card), 1e-14);
  EXPECT_EQ(cards.reports(), 1);
}

TEST_F(GpuFaultTest, AnOperatorThatDoesNotFitLivesOnTheHost) {
  mesh_ = MakeSphere(8);
  x_ = Noise(mesh_);
  options_ = Options(Term::kDoubleLayer, 1, 1e-2);
  expected_ = Times(MustAssemble(mesh_, options_), x_);
  options_.expert.package_bytes = 20'000;
  options_.expert.workers_per_device = 1;
  constexpr size_t kSmall = 900'000;
  {
    const Machine machine({.cards = {Card{.memory = kSmall}}});
    const Cards cards;
    const AssembledOperator assembled = AssembleOn(cards.GpusOnly());
    EXPECT_EQ(assembled.summary.device, "cuda");
    EXPECT_EQ(assembled.summary.product_device, "cpu");
    EXPECT_THAT(assembled.summary.warnings, ElementsAre(HasSubstr("does not fit")));
    EXPECT_LT(Error(assembled), options_.tolerance);
  }
  const Machine machine({.cards = {Card{.memory = kSmall}, Card{}}});
  const Cards cards;
  const AssembledOperator assembled = AssembleOn(cards.GpusOnly());
  EXPECT_EQ(assembled.summary.product_device, "cuda:1");
  EXPECT_LT(Error(assembled), options_.tolerance);
}

// The card is small, so that these vectors are for it what two million unknowns are for a real one.
TEST_F(GpuFaultTest, LargeProductsKeepTheirStreamAndTakeAsManyVectorsAsTheCardHasRoomFor) {
  const auto matrix = RandomMatrix(Precision::kSingle, false, false, 70);
  const std::vector<double> x(16 * matrix->columns().size(), 1);
  std::vector<double> y(16 * matrix->rows().size());
  const size_t vector_bytes =
      sizeof(double) * (matrix->rows().size() + matrix->rows().bases.slots +
                        matrix->columns().size() + matrix->columns().bases.slots);
  std::vector<double> on_host(y.size());
  ASSERT_TRUE(
      MultiplyOnHost(*matrix, Transposition::kNone, {x, 16}, {on_host, 16}, Progress()).ok());
  const auto launches_with_room_for = [&](size_t vectors) {
    const Machine machine({.cards = {Card{.memory = 32 * vectors * vector_bytes}}});
    const Cards cards;
    EXPECT_EQ(PlaceForProducts(*matrix, cards.GpusOnly()), "cuda:0");
    cuda_emulator::Counters before;
    for (int product = 0; product < 3; ++product) {
      before = machine.counters(0);
      EXPECT_TRUE(
          MultiplyOnDevice(*matrix, Transposition::kNone, {x, 16}, {y, 16}, Progress()).ok());
    }
    EXPECT_EQ(machine.counters(0).creations, before.creations);
    EXPECT_LT(RelativeDifference(y, on_host), 1e-14);
    matrix->set_resident_copy(nullptr);
    return machine.counters(0).launches - before.launches;
  };
  EXPECT_EQ(launches_with_room_for(8), 2 * launches_with_room_for(16));
}

TEST_F(GpuFaultTest, AProductThatIsNotWaitedForIsWrong) {
  Machine machine;
  const Cards cards;
  const AssembledOperator assembled = AssembleOn(cards.GpusOnly());
  machine.SkipSynchronize(1);
  EXPECT_FALSE(Error(assembled) < options_.tolerance);
}

}  // namespace
}  // namespace h2bem
