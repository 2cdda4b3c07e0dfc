// The accuracy promise of docs/accuracy.md, for smooth and rough vectors.

#include <gtest/gtest.h>

#include <algorithm>
#include <complex>
#include <initializer_list>
#include <vector>

#include "engine/assembly/assemble.h"
#include "engine/assembly/verify/exact_rows.h"
#include "engine/mesh/sphere.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

void ExpectPromise(const SurfaceMesh& mesh, const std::vector<AssemblyOptions>& operators,
                   std::initializer_list<double> tolerances, double most_entry_error = 1,
                   int rows = 100) {
  for (AssemblyOptions options : SampleOf(operators, operators.size() > 3 ? 3 : 2)) {
    const RowSample sample = {
        .count = rows,
        .thinnest = 5,
        .entry_error = std::min(std::min(tolerances) / 100, most_entry_error)};
    const ExactRows exact =
        ExactRows::Compute(mesh, options, sample, MakeProbes(mesh, options)).value();
    for (const double tolerance : tolerances) {
      options.tolerance = tolerance;
      const AssembledOperator assembled = MustAssemble(mesh, options);
      const PromiseError error = exact.Measure(*assembled.matrix).value();
      SCOPED_TRACE(Describe(options) + ", " + error.worst_probe);
      EXPECT_TRUE(assembled.summary.warnings.empty());
      EXPECT_LE(error.rms, tolerance);
      EXPECT_LE(error.worst_row, 10 * tolerance);
    }
  }
}

// Checks the promise for the single and the double layer on P0.
void ExpectPromise(const SurfaceMesh& mesh, std::complex<double> wavenumber,
                   std::initializer_list<double> tolerances, double most_entry_error = 1) {
  ExpectPromise(mesh, EachLayer({wavenumber}, {0}), tolerances, most_entry_error);
}

void ExpectPromiseOfTheOthers(const SurfaceMesh& mesh, std::complex<double> wavenumber,
                              std::initializer_list<double> tolerances,
                              double most_entry_error = 1) {
  std::vector<AssemblyOptions> operators = EachWeighted({wavenumber}, {0});
  operators.push_back(On(SpaceKind::kP0, SpaceKind::kP1, Options(Term::kDoubleLayer, wavenumber)));
  operators.push_back(Options(Term::kAdjointDoubleLayer, wavenumber));
  ExpectPromise(mesh, operators, tolerances, most_entry_error, 30);
}

TEST(AccuracyTest, SphereAtEveryTolerance) {
  ExpectPromise(MakeSphere(20), 0, {1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8});
}

TEST(AccuracyTest, Wavenumbers) {
  for (const std::complex<double> wavenumber :
       {std::complex(1e-5), {3, 0}, {6, 1}, {-14, 0}, {0, 2}, {0, 30}}) {
    ExpectPromise(MakeSphere(16), wavenumber, {1e-4});
  }
  ExpectPromise(MakeSphere(12), {2, 0.5}, {1e-2, 1e-8});
}

// The unit sphere resonates at κ = π, so that at 3 the single layer of ones is twenty times
// smaller than its terms.
TEST(AccuracyTest, NearAResonance) {
  for (const int n : {10, 12, 14}) ExpectPromise(MakeSphere(n), 3, {1e-3, 1e-4, 1e-5});
}

TEST(AccuracyTest, TrianglesLongerThanAWavelength) {
  ExpectPromise(MakeSphere(2), 14, {1e-3, 1e-6});
}

TEST(AccuracyTest, TrianglesManyScreeningLengthsLong) {
  ExpectPromise(MakeSphere(4), {0, 30}, {1e-2, 1e-4, 1e-6});
  ExpectPromise(MakeBrick({1, 1, 0.2}, 4), {12, 40}, {1e-4});
  ExpectPromiseOfTheOthers(MakeSphere(3), {0, 20}, {1e-4});
}

TEST(AccuracyTest, FlatFacesAndEdges) { ExpectPromise(MakeBrick({1, 1, 1}, 16), 0, {1e-3, 1e-6}); }

// Only on such meshes do the double layer's bases take a larger ε.
TEST(AccuracyTest, FineMeshesWithFlatNeighbourhoods) {
  for (const SurfaceMesh& mesh : {MakeSphere(80), Moved(MakeBrick({1, 1, 1}, 40), {}, 1, 0.4)}) {
    ExpectPromise(mesh,
                  {Options(Term::kDoubleLayer), Options(Term::kDoubleLayer, 3),
                   Options(Term::kAdjointDoubleLayer)},
                  {1e-3, 1e-4}, 1, 40);
  }
}

// The rows' errors add up for a smooth vector, most of all at this fineness for this tolerance.
TEST(AccuracyTest, TheDoubleLayerOfAFineMeshAtATightTolerance) {
  ExpectPromise(MakeSphere(48), {Options(Term::kDoubleLayer, 3)}, {1e-6}, 1, 40);
  ExpectPromise(MakeSphere(96), {OnP1(Options(Term::kDoubleLayer))}, {5e-6}, 1, 20);
}

// An alternating vector shows the errors of quadrature at the first, and of floats at the others.
TEST(AccuracyTest, TheSingleLayerOnP1AtTightTolerances) {
  ExpectPromise(MakeSphere(64), {OnP1(Options(Term::kSingleLayer))}, {1e-5}, 1, 30);
  ExpectPromise(MakeSphere(16), {OnP1(Options(Term::kSingleLayer))}, {4.1e-7, 1e-7, 5e-8}, 1, 30);
}

// Its clusters' boxes are flat, so far blocks come nearest, and their rounding counts most.
TEST(AccuracyTest, TheLeastToleranceWithQuantizedFarBlocks) {
  ExpectPromise(MakeBrick({1, 1, 1}, 50), {Options(Term::kSingleLayer)}, {1e-4, 6.5e-5});
}

// All its clusters are alike, so their errors add up, while a chequerboard's potential shrinks.
TEST(AccuracyTest, ALargeRegularGrid) {
  SurfaceMesh sheet = MakeBrick({1, 1, 1}, 300);
  std::erase_if(sheet.triangles, [&](const Triangle& triangle) {
    return std::ranges::any_of(triangle,
                               [&](int32_t vertex) { return sheet.vertices[vertex].x > 0; });
  });
  ExpectPromise(sheet, {Options(Term::kSingleLayer)}, {1e-4}, 1, 30);
}

TEST(AccuracyTest, GradedTowardEdges) { ExpectPromise(MakeBrick({1, 1, 1}, 10, 3), 0, {1e-4}); }

TEST(AccuracyTest, ThinPlate) {
  ExpectPromise(Moved(MakeBrick({1, 1, 0.02}, 8), {0, 0, 0}, 1, 0.4), 0, {1e-2, 1e-3, 1e-4});
}

// Its pairs are all alike, so a P1 entry does not average their errors out.
TEST(AccuracyTest, P1OnARegularGrid) {
  ExpectPromise(MakeBrick({1, 1, 1}, 14), {OnP1(Options(Term::kSingleLayer))}, {3e-3, 1e-3, 6e-4});
}

// The single layer applied to a component of the normal is as small as these bodies are thin.
TEST(AccuracyTest, FoilsAndThinShells) {
  SurfaceMesh cavity = MakeSphere(4);
  for (Triangle& triangle : cavity.triangles) std::swap(triangle[1], triangle[2]);
  ExpectPromise(Joined(cavity, Moved(MakeSphere(4), {0, 0, 0}, 1.001)), 0, {1e-2, 1e-4}, 1e-9);
  const SurfaceMesh foil = WithSlivers(MakeBrick({1, 1, 1e-4}, 3), 0.2);
  ExpectPromise(Moved(foil, {0, 0, 0}, 1, 0.4), 0, {1e-3}, 1e-9);
}

TEST(AccuracyTest, WarnsOfAGapTooNarrowForTheTolerance) {
  const AssemblyOptions options = Options(Term::kSingleLayer, 0, 1e-6);
  const auto warnings = MustAssemble(MakeBrick({1, 1, 1e-6}, 1), options).summary.warnings;
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(warnings[0].starts_with("A gap or a plate is too narrow"));
}

TEST(AccuracyTest, Needles) {
  ExpectPromise(MakeNeedleCylinder(1, 5, 40), 0.5, {1e-4});
  ExpectPromise(MakeNeedleCylinder(1e-3, 1, 8), 0, {1e-3, 1e-7});
}

TEST(AccuracyTest, BodiesThatAlmostTouch) {
  ExpectPromise(
      Joined(MakeBrick({1, 1, 1}, 4), Moved(MakeBrick({1, 1, 1}, 3), {0.03, 0.02, 1.0001})), 0,
      {1e-4});
}

TEST(AccuracyTest, ASpeckBesideABody) {
  ExpectPromise(Joined(MakeSphere(8), Moved(MakeSphere(6), {1.001, 0, 0}, 1e-6, 0.3)), 0, {1e-4});
}

TEST(AccuracyTest, SurfacesThatFillAVolume) {
  SurfaceMesh mesh;
  for (int i = 0; i < 64; ++i) {
    const Vector3<int> cell = {i % 4, i / 4 % 4, i / 16};
    mesh = Joined(mesh, Moved(MakeSphere(3), 2.3 * Cast<double>(cell), 1, i));
  }
  ExpectPromise(mesh, 0, {1e-2, 1e-4});
}

TEST(AccuracyOfTheOthersTest, SphereAtEveryTolerance) {
  ExpectPromiseOfTheOthers(MakeSphere(16), 0, {1e-2, 1e-3, 1e-4, 1e-6});
  ExpectPromiseOfTheOthers(Joined(MakeSphere(4), Moved(MakeSphere(4), {5, 1, 0})), 0, {1e-8});
}

TEST(AccuracyOfTheOthersTest, Wavenumbers) {
  for (const std::complex<double> wavenumber : {std::complex(3.0), {9, 1}, {0, 4}}) {
    ExpectPromiseOfTheOthers(MakeSphere(16), wavenumber, {1e-4});
  }
  ExpectPromiseOfTheOthers(MakeSphere(1), 9, {1e-4});
}

TEST(AccuracyOfTheOthersTest, EdgesAndGrading) {
  ExpectPromiseOfTheOthers(MakeBrick({1, 1, 1}, 14), 0, {1e-4});
  ExpectPromiseOfTheOthers(MakeBrick({1, 1, 1}, 8, 3), 0, {1e-4}, 1e-7);
}

TEST(AccuracyOfTheOthersTest, NeedlesAndSlivers) {
  ExpectPromiseOfTheOthers(MakeNeedleCylinder(1, 5, 24), 0.5, {1e-4}, 1e-7);
  ExpectPromiseOfTheOthers(MakeNeedleCylinder(1e-3, 1, 8), 0, {1e-3, 1e-6}, 1e-9);
  ExpectPromiseOfTheOthers(WithSlivers(Moved(MakeSphere(6), {0, 0, 0}, 1, 0.3), 1e-10), 0, {1e-4});
}

TEST(AccuracyOfTheOthersTest, GapsAndSpecks) {
  ExpectPromiseOfTheOthers(Moved(MakeBrick({1, 1, 1e-3}, 3), {0, 0, 0}, 1, 0.4), 0, {1e-3}, 1e-8);
  ExpectPromiseOfTheOthers(Joined(MakeSphere(5), Moved(MakeSphere(4), {1.001, 0, 0}, 1e-6, 0.3)), 0,
                           {1e-4});
}

// Gauss's theorem is a yardstick that shares no code with the operator: the double layer of ones
// is minus half the area.
void ExpectGaussTheorem(const SurfaceMesh& mesh, double tolerance) {
  const AssembledOperator assembled = MustAssemble(mesh, Options(Term::kDoubleLayer, 0, tolerance));
  EXPECT_TRUE(assembled.summary.warnings.empty());
  const std::vector<double> y = Times(assembled, std::vector<double>(mesh.triangles.size(), 1));
  for (size_t i = 0; i < y.size(); ++i) {
    ASSERT_NEAR(y[i] / TriangleArea(mesh, i), -0.5, 5 * tolerance) << "row " << i;
  }
}

TEST(AccuracyTest, GaussTheorem) {
  ExpectGaussTheorem(MakeSphere(16), 1e-7);
  ExpectGaussTheorem(MakeBrick({1, 2, 0.1}, 6, 2), 1e-7);
  ExpectGaussTheorem(MakeNeedleCylinder(1, 3, 20), 1e-7);
}

// Across such a gap, the solid angle of a triangle all but jumps at its edges.
TEST(AccuracyTest, GaussTheoremAcrossHairlineGaps) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 1);
  for (const double gap : {1e-6, 1e-8}) {
    for (const Vec3& shift : {Vec3{0.002, 0.001, 1 + gap}, Vec3{0.21, 0.13, 1 + gap}}) {
      const SurfaceMesh mesh = Moved(Joined(cube, Moved(cube, shift)), {0, 0, 0}, 1, 0.4);
      ExpectGaussTheorem(mesh, 1e-4);
      ExpectGaussTheorem(mesh, 1e-6);
    }
  }
}

TEST(AccuracyTest, GaussTheoremOnSliversNearTheRoundingOfTheirCorners) {
  const SurfaceMesh sphere = Moved(MakeSphere(4), {0, 0, 0}, 1, 0.3);
  ExpectGaussTheorem(WithSlivers(sphere, 1e-7), 1e-7);
  ExpectGaussTheorem(WithSlivers(sphere, 1e-10), 1e-4);
}

}  // namespace
}  // namespace h2bem
