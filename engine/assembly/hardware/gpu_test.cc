// What must hold on any GPU. It runs on the emulator, and on real cards by tools/test --gpu.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>
#include <vector>

#include "engine/assembly/hardware/device_check.h"
#include "engine/assembly/verify/exact_rows.h"
#include "engine/base/threads.h"
#include "engine/device/cuda/find_gpus.h"
#include "engine/device/gpu.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/random_matrix.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using testing::IsEmpty;
using testing::StartsWith;

constexpr double kInSinglePrecision = 1e-4;
constexpr double kInDoublePrecision = 9e-6;

// The cards as they come, without the self-test: a fault that it finds must not hide the others.
// Never destroyed, since CUDA may have shut down by then.
const absl::StatusOr<std::vector<std::unique_ptr<Gpu>>>& TheCards() {
  static const auto* const cards =
      new auto(FindGpus([](const std::string& problem) { ADD_FAILURE() << problem; }));
  return *cards;
}

class GpuTest : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(TheCards().ok()) << TheCards().status();
    std::vector<const Gpu*> gpus;
    std::string problems;
    for (const std::unique_ptr<Gpu>& card : *TheCards()) {
      problems += card->info().problem;
      if (card->info().problem.empty()) gpus.push_back(card.get());
    }
    ASSERT_FALSE(gpus.empty()) << problems;
    gpu_ = gpus.front();
    // A single card stands for both. There is no reserve device, which would hide a failure.
    one_gpu_ = {{gpus.front()}};
    two_gpus_ = {{gpus.front(), gpus.back()}};
    with_cpu_ = {{gpus.front(), gpus.back(), CpuOnly().working.front()}};
  }

  static void ExpectAsOnCpu(const SurfaceMesh& mesh, const AssemblyOptions& options,
                            const DeviceSet& devices) {
    SCOPED_TRACE(Describe(options));
    const AssembledOperator ours = MustAssemble(mesh, options, devices);
    EXPECT_THAT(ours.summary.warnings, IsEmpty());
    EXPECT_THAT(ours.summary.product_device, StartsWith("cuda:"));
    EXPECT_GT(ours.summary.far_blocks, 0);
    const std::vector<double> x = Noise(mesh, options.column_space.kind());
    EXPECT_LT(RelativeDifference(Times(ours, x), Times(MustAssemble(mesh, options), x)),
              options.tolerance);
    const ExactRows exact = RowsTimesNoise(mesh, options, 10, options.tolerance / 100);
    EXPECT_LT(exact.Measure(*ours.matrix).value().rms, options.tolerance);
  }

  static void ExpectEveryOperatorAsOnCpu(const DeviceSet& devices) {
    for (AssemblyOptions options : SampleOf(
             EachLayer({0, {1.5, 0.1}, {0, 0.7}}, {kInSinglePrecision, kInDoublePrecision}), 3)) {
      // Small packages give every worker some.
      options.expert.package_bytes = 4000;
      ExpectAsOnCpu(MakeMixedMesh(), options, devices);
    }
  }

  const Gpu* gpu_ = nullptr;
  DeviceSet one_gpu_;
  DeviceSet two_gpus_;
  DeviceSet with_cpu_;
};

TEST_F(GpuTest, PassesTheSelfTest) {
  EXPECT_EQ(DeviceCheck::Create().value().Run(*gpu_), absl::OkStatus());
}

TEST_F(GpuTest, OneGpuMatchesTheCpu) { ExpectEveryOperatorAsOnCpu(one_gpu_); }
TEST_F(GpuTest, TwoGpusMatchTheCpu) { ExpectEveryOperatorAsOnCpu(two_gpus_); }
TEST_F(GpuTest, TwoGpusWithTheCpuMatchTheCpu) { ExpectEveryOperatorAsOnCpu(with_cpu_); }

TEST_F(GpuTest, P1AndSumsMatchTheCpu) {
  const DeviceSet* sets[] = {&one_gpu_, &two_gpus_, &with_cpu_};
  int turn = 0;
  for (AssemblyOptions options :
       EachWeighted({0, {0.3, 0.02}, {0, 0.1}}, {1e-3, kInDoublePrecision})) {
    options.expert.package_bytes = 4000;
    // The emulator is slow at long Green matrices, and a wide box keeps them short.
    options.expert.delta = 8;
    options.expert.leaf_size = 7;
    const SurfaceMesh mesh =
        Joined(Joined(WithSlivers(MakeSphere(1), 1e-3), Moved(MakeSphere(1), {0, 0, 2.01})),
               Moved(MakeSphere(1), {40, 1, 0}));
    ExpectAsOnCpu(mesh, options, *sets[turn++ % 3]);
  }
}

// The columns' images are triangles of their own in the operator on the whole body.
TEST_F(GpuTest, AnOperatorWithAMirrorIsAPartOfTheWholeBodys) {
  const SurfaceMesh part =
      Joined(Moved(MakeSphere(1), {0, 0, 1}), Moved(MakeSphere(1), {40, 1, 2}));
  const std::vector<Plane> mirrors = {{2, 0, true}};
  for (AssemblyOptions options :
       {Options(Term::kSingleLayer), OnP1(Options(Term::kHypersingular, 0.3)),
        On(SpaceKind::kP0, SpaceKind::kP1, Options(Term::kDoubleLayer))}) {
    options.expert.delta = 8;
    options.expert.leaf_size = 7;
    const std::vector<double> x = Noise(part, options.column_space.kind());
    std::vector<double> odd = x;
    for (const double value : x) odd.push_back(-value);
    std::vector<double> expected = Times(MustAssemble(WithImages(part, mirrors), options), odd);
    expected.resize(expected.size() / 2);
    options.surface = std::make_shared<const SurfaceMesh>(part);
    options.mirrors = mirrors;
    EXPECT_LT(RelativeDifference(Times(MustAssemble(part, options, one_gpu_), x), expected),
              options.tolerance)
        << Describe(options);
  }
}

// The card computes and keeps the blocks, and the host adds the waves to its product.
TEST_F(GpuTest, BlocksBesidePlaneWavesMatchTheCpu) {
  const SurfaceMesh mesh = MakeSphere(8);
  AssemblyOptions options = Options(Term::kSingleLayer, 8, 1e-2);
  options.form = OperatorForm::kWaves;
  const AssembledOperator on_gpu = MustAssemble(mesh, options, one_gpu_);
  ASSERT_GT(on_gpu.summary.wave_levels, 0);
  EXPECT_NE(on_gpu.matrix->resident_copy(), nullptr);
  EXPECT_LT(RelativeDifference(Times(on_gpu, Noise(mesh)),
                               Times(MustAssemble(mesh, options), Noise(mesh))),
            options.tolerance);
}

// The package has more patches than one batch takes. Each is the entry of two triangles.
TEST_F(GpuTest, APackageOfManyPatchesMatchesTheCpuEachTime) {
  const std::vector<TriangleShape> shapes = {MakeShape({0, 0, 0}, {1, 0, 0}, {0, 1, 0}),
                                             MakeShape({9, 0, 0}, {9, 1, 0}, {9, 0, 1})};
  const Integrand integrand = {{}, shapes, 1, Precision::kDouble, 1e-2, {}, Term::kSingleLayer};
  Package package;
  for (package.reals = 0; package.reals < 300; ++package.reals) {
    const auto side = [&](int64_t triangle) {
      return PatchSide{{static_cast<int32_t>(triangle)}, {1}, {0, 1}, {1.0 + package.reals}};
    };
    package.patches.push_back({side(0), side(package.reals % 50 == 0 ? 0 : 1), {package.reals}});
  }
  const auto results = [&](const DeviceSet& devices) {
    const std::unique_ptr<Session> session = devices.working.front()->Open(integrand);
    const std::unique_ptr<Executor> executor = session->NewExecutor().value();
    std::vector<double> values(package.reals, 7);
    for (int time = 0; time < 2; ++time) {
      EXPECT_TRUE(
          executor->Execute(package, reinterpret_cast<std::byte*>(values.data()), Progress()).ok());
    }
    return values;
  };
  EXPECT_LT(RelativeDifference(results(one_gpu_), results(CpuOnly())), 1e-8);
}

TEST_F(GpuTest, KeepsTheStrictestToleranceAndTheLoosest) {
  for (AssemblyOptions options : EachLayer({1.5}, {1e-8, 1e-2})) {
    options.expert.leaf_size = 16;
    ExpectAsOnCpu(Joined(MakeSphere(2), Moved(MakeSphere(2), {9, 1, 0})), options, one_gpu_);
  }
}

TEST_F(GpuTest, KeepsTheToleranceWithNestedBasesAndSlivers) {
  for (const AssemblyOptions& options : SampleOf(EachLayer({0}, {kInSinglePrecision}), 2)) {
    ExpectAsOnCpu(WithSlivers(MakeBrick({8, 1, 0.5}, 6), 1e-3), options, two_gpus_);
  }
}

// The card leaves those pairs of the needles to the host that need adaptive quadrature.
TEST_F(GpuTest, KeepsTheToleranceOnNeedlesOfSeveralWavelengths) {
  const SurfaceMesh needles = MakeNeedleCylinder(0.2, 10, 3);
  AssemblyOptions options = Options(Term::kSingleLayer, 1.5, 1e-3);
  options.expert.leaf_size = 4;
  const SurfaceMesh balls =
      Joined(Moved(MakeSphere(1), {3, 0, 0}, 0.2), Moved(MakeSphere(1), {6, 0, 0}, 0.2));
  ExpectAsOnCpu(Joined(needles, balls), options, one_gpu_);
  ExpectAsOnCpu(Joined(needles, balls), OnP1(options), one_gpu_);
}

TEST_F(GpuTest, TakesTheExpertsOptions) {
  AssemblyOptions options = Options(Term::kDoubleLayer);
  options.expert.regular_order = 4;
  options.expert.singular_order = 7;
  options.expert.green_points = 6;
  // The largest leaves have more rows than a block has threads.
  for (const int leaf_size : {1, 300}) {
    options.expert.leaf_size = leaf_size;
    const SurfaceMesh ball = MakeSphere(leaf_size == 1 ? 2 : 6);
    ExpectAsOnCpu(Joined(ball, Moved(MakeSphere(2), {9, 1, 0})), options, one_gpu_);
  }
}

TEST_F(GpuTest, OneTriangleIsAMesh) {
  const SurfaceMesh mesh = {{{0, 0, 0}, {1, 0, 0}, {0.5, 0.8, 0}}, {{0, 1, 2}}};
  const AssemblyOptions options = Options(Term::kSingleLayer);
  EXPECT_LT(RelativeDifference(Times(MustAssemble(mesh, options, two_gpus_), {1}),
                               Times(MustAssemble(mesh, options), {1})),
            options.tolerance);
}

TEST_F(GpuTest, TheSummaryAccountsForAllTheWork) {
  const ThreadBudget budget(2);  // A card has a worker for each thread.
  const AssemblySummary summary =
      MustAssemble(MakeMixedMesh(), Options(Term::kSingleLayer), two_gpus_).summary;
  EXPECT_EQ(summary.device, "cuda");
  EXPECT_THAT(summary.instruction_set, StartsWith("sm_"));
  EXPECT_EQ(summary.settings.package_bytes, 4'000'000);
  ASSERT_EQ(summary.devices.size(), 2);
  EXPECT_EQ(summary.devices[0].workers, 2);
  EXPECT_EQ(summary.devices[0].packages + summary.devices[1].packages, summary.packages);
  EXPECT_NEAR(summary.devices[0].share + summary.devices[1].share, 1, 1e-12);
}

TEST_F(GpuTest, ACancelledAssemblyLeavesTheCardUsable) {
  for (const Phase phase : {Phase::kBases, Phase::kEntries}) {
    Progress progress;
    const std::jthread canceller([&] {
      while (progress.Read().phase < phase) std::this_thread::yield();
      progress.Cancel();
    });
    // There are so many packages that no card can finish before the other has started.
    AssemblyOptions options = Options(Term::kDoubleLayer, 0, 1e-2);
    options.expert.package_bytes = 1000;
    EXPECT_EQ(Assemble(MakeSphere(16), options, one_gpu_, progress).status().code(),
              absl::StatusCode::kCancelled);
  }
  ExpectAsOnCpu(MakeMixedMesh(), Options(Term::kSingleLayer), one_gpu_);
}

void PutOn(const Device& gpu, H2Matrix& matrix) {
  const Integrand unused;
  const std::unique_ptr<Session> session = gpu.Open(unused);
  matrix.set_resident_copy(session->Keep(matrix).value());
}

void ExpectProductAsOnHost(const H2Matrix& matrix, Transposition transposition, bool is_complex,
                           int count) {
  const bool is_transposed = transposition != Transposition::kNone;
  const bool y_is_complex = is_complex || matrix.is_complex();
  std::vector<double> x((is_transposed ? matrix.rows() : matrix.columns()).size() * count *
                        (is_complex ? 2 : 1));
  for (double& value : x) value = Random();
  std::vector<double> ours((is_transposed ? matrix.columns() : matrix.rows()).size() * count *
                           (y_is_complex ? 2 : 1));
  std::vector<double> expected(ours.size());
  const Vectors<const double> in = {x, count, is_complex};
  EXPECT_EQ(MultiplyOnDevice(matrix, transposition, in, {ours, count, y_is_complex}, Progress()),
            absl::OkStatus());
  EXPECT_EQ(MultiplyOnHost(matrix, transposition, in, {expected, count, y_is_complex}, Progress()),
            absl::OkStatus());
  EXPECT_LT(RelativeDifference(ours, expected), 1e-14)
      << "transposition " << static_cast<int>(transposition) << ", complex x " << is_complex;
}

TEST_F(GpuTest, EveryKindOfProductMatchesTheHosts) {
  for (const Precision precision : {Precision::kSingle, Precision::kDouble}) {
    for (const bool is_symmetric : {false, true}) {
      for (const bool is_complex : {false, true}) {
        SCOPED_TRACE(testing::Message() << "symmetric " << is_symmetric << ", complex "
                                        << is_complex << ", " << BytesPerReal(precision));
        const auto matrix = RandomMatrix(precision, is_symmetric, is_complex);
        PutOn(*one_gpu_.working.front(), *matrix);
        for (const Transposition transposition :
             {Transposition::kNone, Transposition::kTranspose, Transposition::kAdjoint}) {
          ExpectProductAsOnHost(*matrix, transposition, false, 1);
          ExpectProductAsOnHost(*matrix, transposition, true, 2);
        }
      }
    }
  }
}

TEST_F(GpuTest, MultipliesLargeBlocksByMoreVectorsThanOneBatch) {
  const auto matrix = RandomMatrix(Precision::kSingle, false, true, 70);
  PutOn(*one_gpu_.working.front(), *matrix);
  ExpectProductAsOnHost(*matrix, Transposition::kNone, true, 19);
  ExpectProductAsOnHost(*matrix, Transposition::kAdjoint, false, 19);
}

TEST_F(GpuTest, AfterARaceTheProductsRunWhereTheSummarySays) {
  const SurfaceMesh mesh = MakeMixedMesh();
  const AssemblyOptions options = Options(Term::kSingleLayer);
  with_cpu_.races_products = true;
  const AssembledOperator raced = MustAssemble(mesh, options, with_cpu_);
  EXPECT_THAT(raced.summary.warnings, IsEmpty());
  EXPECT_EQ(raced.summary.product_device == "cpu", raced.matrix->resident_copy() == nullptr);
  EXPECT_LT(RelativeDifference(Times(raced, Noise(mesh)),
                               Times(MustAssemble(mesh, options), Noise(mesh))),
            options.tolerance);
}

TEST_F(GpuTest, TimesItsKernelsOnlyWhileAsked) {
  const SurfaceMesh mesh = MakeMixedMesh();
  const AssembledOperator assembled = MustAssemble(mesh, Options(Term::kSingleLayer), one_gpu_);
  gpu_->StartTiming();
  Times(assembled, Noise(mesh));
  const KernelTimes times = gpu_->StopTiming();
  EXPECT_THAT(times, testing::Not(testing::Contains(testing::Key("IntegrateTiles"))));
  EXPECT_EQ(times.at("ToUserOrder").launches, 1);
  EXPECT_GT(times.at("MultiplyPanels").seconds, 0);
  Times(assembled, Noise(mesh));
  EXPECT_THAT(gpu_->StopTiming(), IsEmpty());
}

TEST_F(GpuTest, AssembliesAndProductsShareACard) {
  const SurfaceMesh mesh = MakeMixedMesh();
  const AssembledOperator shared = MustAssemble(mesh, Options(Term::kDoubleLayer), one_gpu_);
  const std::vector<double> x = Noise(mesh);
  const std::vector<double> expected = Times(shared, x);
  std::vector<std::jthread> threads(3);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      ExpectAsOnCpu(mesh, Options(Term::kSingleLayer), one_gpu_);
      EXPECT_LT(RelativeDifference(Times(shared, x), expected), 1e-14);
    });
  }
}

}  // namespace
}  // namespace h2bem
