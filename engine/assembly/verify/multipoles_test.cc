// Operators whose far field is multipoles, on meshes that are just large enough for them.

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <memory>
#include <vector>

#include "engine/assembly/estimate/estimate.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/each_target.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

// Each is about 2 across, and has over 5,000 triangles for each `fineness` squared.
struct FineShape {
  const char* name;
  SurfaceMesh (*make)(int fineness);
};

SurfaceMesh TurnedEllipsoid(int fineness) {
  SurfaceMesh mesh = MakeSphere(26 * fineness);
  for (Vec3& x : mesh.vertices) x = {x.x, 0.7 * x.y, 0.5 * x.z};
  return Moved(mesh, {3, -2, 10}, 1, 0.4);
}

// Its faces lie along those of the boxes, on some level.
SurfaceMesh Cube(int fineness) { return MakeBrick({1.2, 1.2, 1.2}, 21 * fineness); }

SurfaceMesh GradedCube(int fineness) {
  return Moved(MakeBrick({1.3, 1.2, 1}, 21 * fineness, 1.25), {}, 1, 0.7);
}

// Two walls lie a few triangles apart.
SurfaceMesh NestedSpheres(int fineness) {
  return Joined(Moved(MakeSphere(19 * fineness), {}, 0.6),
                Moved(MakeSphere(18 * fineness), {}, 0.55, 0.3));
}

// The brick's triangles are too large for any cell.
SurfaceMesh BallAndCoarseBrick(int fineness) {
  return Joined(Moved(MakeSphere(26 * fineness), {}, 0.5),
                Moved(MakeBrick({0.5, 0.5, 0.5}, 1), {0.9, 0, 0}));
}

constexpr std::array kFineShapes = {FineShape{"ellipsoid", TurnedEllipsoid},
                                    FineShape{"cube", Cube}, FineShape{"graded cube", GradedCube},
                                    FineShape{"nested", NestedSpheres},
                                    FineShape{"ball and brick", BallAndCoarseBrick}};

AssemblyOptions WithMultipoles(AssemblyOptions options,
                               OperatorForm form = OperatorForm::kRoundedMultipoles) {
  options.form = form;
  return options;
}

std::vector<AssemblyOptions> EachMultipoleOperator() {
  std::vector<AssemblyOptions> all;
  for (const std::complex<double> wavenumber :
       {std::complex<double>(0), {0.05, 0}, {7, 0}, {0, 3}}) {
    const std::complex<double> alpha = 2.0 - std::complex<double>(0, wavenumber.real());
    Weights burton_miller = kHypersingular;
    burton_miller[kDoubleLayer] = -alpha;
    burton_miller[kMass] = alpha / 2.0;
    Weights flux = kAdjointDoubleLayer;
    flux[kSingleLayer] = alpha;
    AssemblyOptions once = On(kP0, kP1, Options(kDoubleLayer, wavenumber));
    once.serves_once = true;
    for (const AssemblyOptions& options :
         {Options(kSingleLayer, wavenumber), Options(kDoubleLayer, wavenumber), once,
          OnP1(Options(kSingleLayer, wavenumber)), OnP1(Options(kHypersingular, wavenumber)),
          OnP1(Options(burton_miller, wavenumber)), On(kP1, kP0, Options(flux, wavenumber)),
          OnP1(Options(SumOfAll(wavenumber.real() != 0 ? 1 : 0), wavenumber))}) {
      all.push_back(WithMultipoles(options));
    }
  }
  return all;
}

using MultipolePromiseTest = testing::TestWithParam<FineShape>;

TEST_P(MultipolePromiseTest, HoldsOnSampledRows) {
  int with_multipoles = 0;
  for (AssemblyOptions& options : SampleOf(EachMultipoleOperator(), 13)) {
    const SurfaceMesh mesh = GetParam().make(options.wavenumber.real() != 0 ? 1 : 2);
    const RowSample sample = {.count = 48, .thinnest = 4, .entry_error = 1e-8};
    const ExactRows exact =
        ExactRows::Compute(mesh, options, sample, MakeProbes(mesh, options)).value();
    for (const double tolerance : {1e-3, 2e-5, 1e-6}) {
      options.tolerance = tolerance;
      const AssembledOperator assembled = MustAssemble(mesh, options);
      const PromiseError error = exact.Measure(*assembled.matrix).value();
      SCOPED_TRACE(Describe(options) + ", " + error.worst_probe);
      with_multipoles += assembled.matrix->multipoles() != nullptr ? 1 : 0;
      EXPECT_LE(error.rms, tolerance);
      EXPECT_LE(error.worst_row, 10 * tolerance);
    }
  }
  EXPECT_GT(with_multipoles, 0);
}

INSTANTIATE_TEST_SUITE_P(Shapes, MultipolePromiseTest, testing::ValuesIn(kFineShapes));

TEST(MultipolesTest, TheSingleLayerHoldsForAnAlternatingVectorOnAGradedMesh) {
  const SurfaceMesh mesh = GradedCube(2);
  for (const AssemblyOptions& options : {WithMultipoles(OnP1(Options(kSingleLayer, {0, 3}, 2e-5))),
                                         WithMultipoles(Options(kSingleLayer, 0, 1e-6))}) {
    const RowSample sample = {.count = 48, .thinnest = 4, .entry_error = 1e-8};
    const ExactRows exact =
        ExactRows::Compute(mesh, options, sample, MakeProbes(mesh, options)).value();
    EXPECT_LE(exact.Measure(*MustAssemble(mesh, options).matrix).value().rms, options.tolerance);
  }
}

TEST(MultipolesTest, ARelaxedProductErrsByNoMoreThanItsSlack) {
  for (const AssemblyOptions& options :
       {Options(kSingleLayer, 0, 1e-5), OnP1(Options(kHypersingular, {0, 2}, 1e-5)),
        Options(kSingleLayer, 3, 1e-5)}) {
    const SurfaceMesh mesh = TurnedEllipsoid(options.is_complex() ? 1 : 2);
    const AssembledOperator assembled = MustAssemble(mesh, WithMultipoles(options));
    ASSERT_NE(assembled.matrix->multipoles(), nullptr);
    const std::vector<double> noise = Noise(mesh, options.row_space.kind());
    MultiVector x(std::ssize(noise), 1);
    for (int64_t i = 0; i < x.rows(); ++i) x.Set(i, 0, noise[i]);
    double earlier = 0;
    for (const double slack : {10, 300}) {
      MultiVector y;
      ASSERT_TRUE(H2Operator(assembled.matrix, slack).Apply(x, y, Progress()).ok());
      const double difference = RelativeDifference({y.view().values.begin(), y.view().values.end()},
                                                   Times(assembled, noise));
      EXPECT_LT(difference, slack * options.tolerance) << Describe(options);
      EXPECT_GT(difference, earlier) << Describe(options);
      earlier = difference;
    }
  }
}

AssemblyOptions TwoLayers(OperatorForm form) {
  Weights weights = kAdjointDoubleLayer;
  weights[kSingleLayer] = {0, 3};
  return WithMultipoles(On(kP1, kP0, Options(weights, 3, 1e-3)), form);
}

TEST(MultipolesTest, AllProductsAreThoseOfBlocksOnEachInstructionSet) {
  const SurfaceMesh mesh = TurnedEllipsoid(1);
  const AssembledOperator blocks = MustAssemble(mesh, TwoLayers(OperatorForm::kBlocks));
  const std::vector<double> x = Noise(mesh, kP1);
  for (const OperatorForm form : {OperatorForm::kMultipoles, OperatorForm::kRoundedMultipoles}) {
    const AssembledOperator ours = MustAssemble(mesh, TwoLayers(form));
    ASSERT_NE(ours.matrix->multipoles(), nullptr);
    ForEachTarget([&] {
      EXPECT_LT(RelativeDifference(Times(ours, Noise(mesh)), Times(blocks, Noise(mesh))), 1e-3);
      for (const Transposition way : {Transposition::kTranspose, Transposition::kAdjoint})
        EXPECT_LT(RelativeDifference(Times(ours, x, way), Times(blocks, x, way)), 1e-3);
    });
  }
}

TEST(MultipolesTest, ProductsAreLinearAsFarAsTheirFormSays) {
  const SurfaceMesh mesh = TurnedEllipsoid(1);
  const std::vector<double> x = Noise(mesh);
  for (const auto& [form, most] :
       {std::pair(OperatorForm::kMultipoles, 1e-12), {OperatorForm::kRoundedMultipoles, 2e-6}}) {
    const AssembledOperator matrix = MustAssemble(mesh, TwoLayers(form));
    EXPECT_LT(Nonlinearity(matrix, x), most);
  }
}

TEST(MultipolesTest, ImagesGiveWhatTheyDoWithBlocks) {
  const auto ball = std::make_shared<const SurfaceMesh>(Moved(MakeSphere(26), {1.02, 1.5, 1.1}));
  for (AssemblyOptions options :
       {Options(kSingleLayer, 2, 1e-6), TwoLayers(OperatorForm::kBlocks)}) {
    options.surface = ball;
    options.mirrors = {{2, 0, true}, {0, 0, false}, {1, -7.3, false}};
    const AssembledOperator ours = MustAssemble(*ball, WithMultipoles(options));
    const AssembledOperator blocks = MustAssemble(*ball, options);
    ASSERT_NE(ours.matrix->multipoles(), nullptr);
    for (const Probe& probe : MakeProbes(*ball, options))
      EXPECT_LT(RelativeDifference(Times(ours, probe.x), Times(blocks, probe.x)),
                2 * options.tolerance)
          << probe.name;
  }
}

TEST(MultipolesTest, TakeLessMemoryThanBlocksAndThatIsForeseen) {
  const SurfaceMesh sphere = MakeSphere(64);
  const AssemblyOptions blocks = Options(kSingleLayer, 0, 1e-5);
  const auto bytes =
      static_cast<double>(MustAssemble(sphere, WithMultipoles(blocks)).matrix->bytes());
  EXPECT_LT(bytes, 0.6 * static_cast<double>(MustAssemble(sphere, blocks).matrix->bytes()));
  Progress progress;
  const MemoryEstimate estimate = EstimateMemory(sphere, WithMultipoles(blocks), progress).value();
  EXPECT_NEAR(static_cast<double>(estimate.operator_bytes) / bytes, 1, 0.1);
}

TEST(MultipolesTest, ASmallMeshHasNeitherThemNorBases) {
  const AssembledOperator small =
      MustAssemble(MakeSphere(12), TwoLayers(OperatorForm::kMultipoles));
  EXPECT_EQ(small.matrix->multipoles(), nullptr);
  EXPECT_EQ(small.summary.far_blocks, 0);
}

TEST(MultipolesTest, AProductCanBeCancelled) {
  const SurfaceMesh mesh = TurnedEllipsoid(1);
  const AssembledOperator matrix = MustAssemble(mesh, TwoLayers(OperatorForm::kMultipoles));
  std::vector<double> y(2 * mesh.vertices.size());
  Progress progress;
  progress.Cancel();
  EXPECT_TRUE(absl::IsCancelled(
      matrix.matrix->multipoles()->AddProduct(false, 1, {Noise(mesh)}, {y, 1, true}, progress)));
}

}  // namespace
}  // namespace h2bem
