#include "engine/assembly/estimate/estimate.h"

#include <gtest/gtest.h>

#include "engine/assembly/assemble.h"
#include "engine/base/memory.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

// A body that is flat in places, with triangles of unequal sizes.
SurfaceMesh Lentil(int divisions) {
  SurfaceMesh mesh = MakeSphere(divisions);
  for (Vec3& vertex : mesh.vertices) vertex = {2 * vertex.x, vertex.y, 0.4 * vertex.z};
  return mesh;
}

TEST(EstimateTest, IsWithinAFifthOfTheOperatorsBytes) {
  using enum SpaceKind;
  const SurfaceMesh mesh = Lentil(36);
  for (const AssemblyOptions& options : {AssemblyOptions{Term::kSingleLayer, 0, kP0, kP0, 1e-3, {}},
                                         {Term::kSingleLayer, 15, kP0, kP0, 1e-2, {}},
                                         {Term::kAdjointDoubleLayer, 0, kP1, kP0, 1e-3, {}},
                                         {Term::kDoubleLayer, 0, kP0, kP0, 1e-6, {}},
                                         {Term::kMass, 0, kP1, kP1, 1e-4, {}}}) {
    Progress progress;
    const MemoryEstimate estimate = EstimateMemory(mesh, options, progress).value();
    const auto bytes =
        static_cast<double>(Assemble(mesh, options, progress).value().matrix->bytes());
    EXPECT_NEAR(estimate.operator_bytes / bytes, 1, 0.2) << options.tolerance;
    EXPECT_GT(GenerousBytes(std::ssize(mesh.triangles), options.tolerance,
                            5 * std::abs(options.wavenumber)),
              estimate.peak_bytes());
  }
}

TEST(EstimateTest, StopsAtAFloorFarBeyondTheLimit) {
  const SurfaceMesh mesh = MakeSphere(64);
  const MemoryBudget budget(10'000'000, {});
  Progress progress;
  const MemoryEstimate estimate = EstimateMemory(mesh, {}, progress).value();
  EXPECT_TRUE(estimate.is_floor);
  EXPECT_GT(estimate.peak_bytes(), 10'000'000);
}

TEST(EstimateTest, TheLowerBoundOnASphereIsBelowItsEstimateAndNotFarBelow) {
  constexpr int kDivisions = 128;
  const SurfaceMesh sphere = MakeSphere(kDivisions);
  Progress progress;
  for (const AssemblyOptions& options : SampleOf<AssemblyOptions>(
           {Options(Term::kSingleLayer), Options(Term::kDoubleLayer, 0, 1e-2),
            Options(Term::kDoubleLayer, 3), OnP1(Options(Term::kHypersingular))},
           4)) {
    const int64_t peak = EstimateMemory(sphere, options, progress).value().peak_bytes();
    const int64_t bound = LowerBoundBytesOnSphere(kDivisions, options, peak, progress);
    EXPECT_LT(bound, peak) << Describe(options);
    EXPECT_GT(bound, peak / 2) << Describe(options);
  }
}

}  // namespace

}  // namespace h2bem
