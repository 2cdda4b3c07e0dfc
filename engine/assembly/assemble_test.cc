#include "engine/assembly/assemble.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <iterator>
#include <limits>
#include <memory>
#include <numbers>
#include <thread>
#include <utility>
#include <vector>

#include "engine/assembly/verify/exact_rows.h"
#include "engine/base/threads.h"
#include "engine/device/cpu/cpu_device.h"
#include "engine/mesh/sphere.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/testing/each_target.h"
#include "engine/testing/reference_device.h"
#include "engine/testing/scalar_formulas.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using testing::HasSubstr;

const ReferenceDevice kReference;
const CpuDevice kWithPlannedRules(/*keeps_planned_rules=*/true);

TEST(AssembleTest, MatchesADenseMatrixOfAdaptiveIntegrals) {
  const SurfaceMesh mesh = Joined(MakeSphere(2), Moved(MakeSphere(2), {5, 0, 1}, 0.7, 0.3));
  const std::vector<double> x = Noise(mesh);
  const auto shape = [&](size_t i) {
    const auto& [a, b, c] = mesh.triangles[i];
    return MakeShape(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]);
  };
  for (const Layer layer : {Layer::kSingle, Layer::kDouble}) {
    const AssemblyOptions options =
        Options(layer == Layer::kSingle ? Term::kSingleLayer : Term::kDoubleLayer, {0.4, 0.1});
    std::vector<double> expected;
    for (size_t i = 0; i < x.size(); ++i) {
      std::complex<double> sum = 0;
      for (size_t j = 0; j < x.size(); ++j) {
        sum += ScalarAdaptiveMean({layer, options.wavenumber}, shape(i), shape(j), 1e-6).value *
               TriangleArea(mesh, i) * TriangleArea(mesh, j) * x[j] / (4 * std::numbers::pi);
      }
      expected.insert(expected.end(), {sum.real(), sum.imag()});
    }
    const AssembledOperator assembled = MustAssemble(mesh, options);
    EXPECT_GT(assembled.summary.far_blocks, 0);
    EXPECT_LT(RelativeDifference(Times(assembled, x), expected), options.tolerance);
  }
}

// Both devices get the same bases and rules, so only rounding is between them.
TEST(AssembleTest, EverySimdTargetMatchesTheReferenceDevice) {
  const SurfaceMesh mesh = MakeMixedMesh();
  std::vector<AssemblyOptions> cases = EachLayer({0, 1.5, {1, 0.5}, {0, 0.7}}, {1e-3, 9e-6});
  std::ranges::copy(EachWeighted({0}, {1e-2, 9e-6}), std::back_inserter(cases));
  std::ranges::copy(EachWeighted({{1, 0.5}, {0, 0.7}}, {1e-2}), std::back_inserter(cases));
  for (AssemblyOptions options : cases) {
    SCOPED_TRACE(Describe(options));
    const double tolerance = options.tolerance;
    options.expert.aca_epsilon = tolerance;  // This keeps the entries as they were computed.
    const std::vector<double> x = Noise(mesh, options.column_space.kind());
    const ExactRows exact = RowsTimesNoise(mesh, options, 10, tolerance / 100);
    ForEachTarget([&] {
      const AssembledOperator ours = MustAssemble(mesh, options, {{&kWithPlannedRules}});
      const AssembledOperator reference = MustAssemble(mesh, options, {{&kReference}});
      EXPECT_EQ(ours.summary.instruction_set, InstructionSetName());
      EXPECT_GT(ours.summary.far_blocks, 0);
      // A series is cut short at the tolerance on the CPU, and not by the reference.
      const double rounding = ours.matrix->precision() == Precision::kSingle ? 3e-6 : 1e-9;
      EXPECT_LT(RelativeDifference(Times(ours, x), Times(reference, x)),
                options.wavenumber == 0.0 ? rounding : tolerance / 100);
      const AssembledOperator cheapest = MustAssemble(mesh, options);
      EXPECT_LT(exact.Measure(*cheapest.matrix).value().rms, tolerance);
    });
  }
}

TEST(AssembleTest, SlicesAddUpToTheOperator) {
  const SurfaceMesh mesh = MakeMixedMesh();
  for (const AssemblyOptions& options :
       {Options(Term::kSingleLayer), Options(Term::kAdjointDoubleLayer, 1.5),
        On(SpaceKind::kP0, SpaceKind::kP1, Options(Term::kDoubleLayer, 0, 1e-2))}) {
    const std::vector<double> x = Noise(mesh, options.column_space.kind());
    const AssembledOperator whole = MustAssemble(mesh, options);
    const std::vector<double> expected = Times(whole, x);
    // With 100 slices, most of them have no block.
    for (const int slices : {3, 100}) {
      std::vector<double> total(expected.size());
      const auto take = [&](std::shared_ptr<const H2Matrix> slice) {
        EXPECT_LT(slice->block_count(), whole.matrix->block_count());
        std::ranges::transform(total, Times({std::move(slice), {}}, x), total.begin(), std::plus());
        return absl::OkStatus();
      };
      Progress progress;
      ASSERT_TRUE(AssembleInSlices(mesh, options, CpuOnly(), {slices, take}, progress).ok());
      EXPECT_LT(RelativeDifference(total, expected), 1e-14) << Describe(options);
      EXPECT_EQ(progress.Read().fraction, 1);
    }
  }
}

TEST(AssembleTest, TheBitsDependOnNeitherThreadsNorPackages) {
  for (AssemblyOptions options : {Options(Term::kSingleLayer), Options(Term::kDoubleLayer, 2, 1e-3),
                                  OnP1(Options(Term::kHypersingular, 0, 1e-2))}) {
    const SurfaceMesh mesh = MakeSphere(12);
    const std::vector<double> x = Noise(mesh, options.row_space.kind());
    const auto product = [&](int threads) {
      const ThreadBudget budget(threads);
      return Times(MustAssemble(mesh, options), x, Transposition::kTranspose);
    };
    const std::vector<double> serial = product(1);
    options.expert.package_bytes = 1000;
    options.expert.workers_per_device = 5;
    EXPECT_EQ(product(4), serial);
  }
}

TEST(AssembleTest, TheSingleLayerIsSymmetricAndKeepsHalf) {
  const SurfaceMesh mesh = MakeSphere(8);
  const AssembledOperator single = MustAssemble(mesh, Options(Term::kSingleLayer, 2));
  const std::vector<Probe> probes = MakeProbes(mesh);
  const auto form = [&](const std::vector<double>& u, const std::vector<double>& v) {
    const std::vector<double> y = Times(single, v);
    std::complex<double> sum = 0;
    for (size_t i = 0; i < u.size(); ++i) sum += u[i] * std::complex(y[2 * i], y[2 * i + 1]);
    return sum;
  };
  EXPECT_LT(std::abs(form(probes[1].x, probes[3].x) - form(probes[3].x, probes[1].x)), 1e-14);
  const AssembledOperator full = MustAssemble(mesh, Options(Term::kDoubleLayer, 2));
  EXPECT_LT(single.matrix->near().layout.reals, 0.6 * full.matrix->near().layout.reals);
}

TEST(AssembleTest, EntriesAreAsNarrowAsTheToleranceAllows) {
  const auto bytes = [](Term term, double tolerance) {
    AssemblyOptions options = Options(term, 0, tolerance);
    options.expert.leaf_size = 8;  // Small leaves give far blocks.
    const auto matrix = MustAssemble(MakeSphere(8), options).matrix;
    const auto of = [](const BlockStore& store) {
      return store.entries.bytes() / store.layout.reals;
    };
    return std::pair(of(matrix->near()), of(matrix->far()));
  };
  EXPECT_THAT(bytes(Term::kSingleLayer, 1e-4), testing::Pair(4, 2));
  EXPECT_THAT(bytes(Term::kDoubleLayer, 1e-4), testing::Pair(2, 2));
  EXPECT_THAT(bytes(Term::kSingleLayer, 1e-6), testing::Pair(4, 4));
  EXPECT_THAT(bytes(Term::kDoubleLayer, 1e-8), testing::Pair(8, 8));
}

TEST(AssembleTest, PrecisionAndScalarTypeFollowTheRequest) {
  const SurfaceMesh mesh = MakeSphere(1);
  const auto matrix = [&](std::complex<double> wavenumber, double tolerance) {
    return MustAssemble(mesh, Options(Term::kSingleLayer, wavenumber, tolerance)).matrix;
  };
  EXPECT_EQ(matrix(0, 1e-4)->precision(), Precision::kSingle);
  EXPECT_EQ(matrix(0, 1e-6)->precision(), Precision::kDouble);
  EXPECT_FALSE(matrix({0, 2}, 1e-4)->is_complex());
  EXPECT_TRUE(matrix({-2, 0}, 1e-4)->is_complex());
}

TEST(AssembleTest, SizeAndPositionDoNotMatter) {
  const SurfaceMesh mesh = MakeSphere(6);
  const std::vector<double> x = Noise(mesh);
  for (const Term term : {Term::kSingleLayer, Term::kDoubleLayer}) {
    const std::vector<double> y = Times(MustAssemble(mesh, Options(term, 1, 1e-6)), x);
    for (const double scale : {1e-25, 1e-9, 1.0, 1e20}) {
      const SurfaceMesh moved = Moved(mesh, scale * Vec3{1e6, -1e6, 1e6}, scale, 0.5);
      EXPECT_LT(RelativeDifference(Times(MustAssemble(moved, Options(term, 1 / scale)), x), y,
                                   std::pow(scale, term == Term::kSingleLayer ? 3 : 2)),
                1e-4)
          << scale;
    }
  }
}

TEST(AssembleTest, ATriangleWithoutAreaHasAZeroRowAndColumn) {
  SurfaceMesh mesh = MakeSphere(4);
  std::vector<double> x = Noise(mesh);
  std::vector<double> expected = Times(MustAssemble(mesh, Options(Term::kDoubleLayer)), x);
  mesh.triangles.insert(mesh.triangles.begin() + 9, {3, 3, 5});
  x.insert(x.begin() + 9, 1e9);
  expected.insert(expected.begin() + 9, 0);
  EXPECT_EQ(Times(MustAssemble(mesh, Options(Term::kDoubleLayer)), x), expected);
}

TEST(AssembleTest, OneTriangleIsAMesh) {
  const SurfaceMesh mesh = {{{0, 0, 0}, {1, 0, 0}, {0.5, std::sqrt(0.75), 0}}, {{0, 1, 2}}};
  EXPECT_NEAR(Times(MustAssemble(mesh, Options(Term::kSingleLayer, 0, 1e-8)), {1})[0],
              0.75 * std::log(3) / (4 * std::numbers::pi), 1e-10);
  EXPECT_EQ(Times(MustAssemble(mesh, Options(Term::kDoubleLayer)), {1})[0], 0);
}

TEST(AssembleTest, ExpertOptionsTakeEffect) {
  const SurfaceMesh mesh = MakeSphere(7);
  AssemblyOptions options = Options(Term::kSingleLayer);
  const ExactRows exact = RowsTimesNoise(mesh, options, 20, 1e-8);
  const auto error = [&](const ExpertOptions& expert) {
    options.expert = expert;
    return exact.Measure(*MustAssemble(mesh, options).matrix).value().rms;
  };
  // The paper's orders, with a generous compression.
  ExpertOptions paper;
  paper.eta = 2;
  paper.delta = 1;
  paper.green_points = 4;
  paper.aca_epsilon = 1e-5;
  paper.leaf_size = 12;
  paper.regular_order = 3;
  paper.singular_order = 5;
  const double good = error(paper);
  EXPECT_LT(good, 1e-4);
  for (const auto field : {&ExpertOptions::green_points, &ExpertOptions::regular_order,
                           &ExpertOptions::singular_order}) {
    ExpertOptions crude = paper;
    crude.*field = 1;
    EXPECT_GT(error(crude), 3 * good);
  }
  ExpertOptions crude = paper;
  crude.aca_epsilon = 0.1;
  EXPECT_GT(error(crude), 3 * good);
  options.expert.eta = 0.1;
  EXPECT_EQ(MustAssemble(mesh, options).summary.far_blocks, 0);
}

TEST(AssembleTest, StopsInEveryPhaseWhenCancelled) {
  const SurfaceMesh mesh = MakeSphere(12);
  Progress early;
  early.Cancel();
  EXPECT_EQ(Assemble(mesh, Options(Term::kSingleLayer), early).status().code(),
            absl::StatusCode::kCancelled);

  // The reference device is slow enough that the assembly cannot end first.
  for (const Phase phase : {Phase::kBases, Phase::kEntries}) {
    Progress progress;
    const std::jthread canceller([&] {
      while (progress.Read().phase < phase) std::this_thread::yield();
      progress.Cancel();
    });
    EXPECT_EQ(Assemble(mesh, Options(Term::kDoubleLayer, 3, 1e-7), {{&kReference}}, progress)
                  .status()
                  .code(),
              absl::StatusCode::kCancelled);
  }
}

TEST(ValidateTest, NamesTheFieldItsValueAndTheRule) {
  const auto message = [](const AssemblyOptions& options) {
    const absl::Status status = Validate(options, MakeSphere(1));
    EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
    return std::string(status.message());
  };
  const double nan = std::numeric_limits<double>::quiet_NaN();
  EXPECT_EQ(message(Options(Term::kSingleLayer, 0, 0.5)),
            "tolerance is 0.5, but must be from 1e-08 to 0.01");
  EXPECT_THAT(message(Options(Term::kSingleLayer, 0, nan)), HasSubstr("tolerance is nan"));
  EXPECT_THAT(message(Options(Term::kSingleLayer, nan)), HasSubstr("must be finite"));
  EXPECT_THAT(message(Options(Term::kSingleLayer, {2, -1})),
              HasSubstr("wavenumber is 2-1i, but its imaginary part must not be negative"));
  EXPECT_THAT(message(Options(Term::kSingleLayer, 100)), HasSubstr("the mesh's unit"));
  EXPECT_THAT(message(On(SpaceKind::kP1, SpaceKind::kP0, Options(SumOfAll()))),
              HasSubstr("column_space is P0, but"));
  EXPECT_THAT(message(OnP1(Options(SumOfAll(nan)))), HasSubstr("terms: a weight is"));
  EXPECT_THAT(message(Options(Weights())), HasSubstr("all zero"));
  AssemblyOptions options;
  options.expert.leaf_size = 0;
  EXPECT_EQ(message(options), "expert_options.leaf_size is 0, but must be from 1 to 1024");
}

}  // namespace
}  // namespace h2bem
