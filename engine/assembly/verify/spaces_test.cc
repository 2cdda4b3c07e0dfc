// P1 functions, sums and transposes on small meshes.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "engine/mesh/check/check.h"
#include "engine/mesh/sphere.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/testing/scalar_formulas.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using testing::ElementsAre;
using testing::HasSubstr;

SurfaceMesh TwoBalls() { return Joined(MakeSphere(2), Moved(MakeSphere(2), {7, 0, 1}, 0.7, 0.3)); }

// A product on P1 with every pair adaptive, so that no rule, tree, basis or patch takes part.
std::vector<double> DenseProduct(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                 const std::vector<double>& x) {
  const auto shape = [&](const Triangle& corners) {
    return MakeShape(mesh.vertices[corners[0]], mesh.vertices[corners[1]],
                     mesh.vertices[corners[2]]);
  };
  const auto sum = MakeKernelSum<double>(options.weights, options.wavenumber);
  std::vector<double> y(2 * x.size());
  for (const Triangle& row : mesh.triangles) {
    for (const Triangle& column : mesh.triangles) {
      const Means<3> entries = AdaptiveEntries(sum, options.wavenumber, shape(row), shape(column),
                                               options.tolerance / 100, ScalarFormulas())
                                   .value;
      for (int i = 0; i < 9; ++i) {
        const Complex<double> term =
            (x[column[i % 3]] / (4 * std::numbers::pi)) * entries.at[i / 3][i % 3];
        y[2 * row[i / 3]] += term.re;
        y[2 * row[i / 3] + 1] += term.im;
      }
    }
  }
  return y;
}

TEST(SpacesTest, P1OnSliversMatchesADenseMatrixOfAdaptiveIntegrals) {
  const SurfaceMesh mesh =
      Joined(WithSlivers(MakeSphere(1), 1e-4), Moved(MakeNeedleCylinder(0.01, 1, 3), {7, 0, 1}));
  const std::vector<double> x = Noise(mesh, kP1);
  for (const Term term : std::span(kTerms).first(4)) {
    AssemblyOptions options = OnP1(Options(term, {0.4, 0.1}));
    options.expert.leaf_size = 8;
    const AssembledOperator assembled = MustAssemble(mesh, options);
    EXPECT_GT(assembled.summary.far_blocks, 0);
    EXPECT_LT(RelativeDifference(Times(assembled, x), DenseProduct(mesh, options, x)),
              options.tolerance)
        << Describe(options);
  }
}

TEST(SpacesTest, MassMatricesAreExact) {
  const SurfaceMesh mesh = WithSlivers(MakeSphere(4), 1e-6);
  for (const SpaceKind rows : {kP0, kP1}) {
    for (const SpaceKind columns : {kP0, kP1}) {
      const std::vector<double> x = Noise(mesh, columns);
      std::vector<double> expected(SpaceSize(rows, mesh));
      for (int32_t t = 0; t < std::ssize(mesh.triangles); ++t) {
        for (int i = 0; i < 9; ++i) {
          expected[rows == kP0 ? t : mesh.triangles[t][i / 3]] +=
              TriangleArea(mesh, t) / (i / 3 == i % 3 ? 6 : 12) *
              x[columns == kP0 ? t : mesh.triangles[t][i % 3]];
        }
      }
      EXPECT_LT(
          RelativeDifference(
              Times(MustAssemble(mesh, On(rows, columns, Options(Term::kMass, 2))), x), expected),
          1e-14);
    }
  }
}

TEST(SpacesTest, ASumIsThatOfItsTermsInAnyUnit) {
  for (const double unit : {1.0, 1e-6}) {
    const SurfaceMesh mesh = Moved(TwoBalls(), {0, 0, 0}, unit);
    const std::vector<double> x = Noise(mesh, kP1);
    Weights weights = SumOfAll(0.6);
    weights[Term::kSingleLayer] /= unit;
    weights[Term::kHypersingular] *= unit;
    std::vector<double> expected(2 * x.size());
    for (const Term term : kTerms) {
      const std::vector<double> y = Times(MustAssemble(mesh, OnP1(Options(term, 0, 1e-5))), x);
      for (size_t i = 0; i < expected.size(); ++i) {
        expected[i] += y[i / 2] * (i % 2 == 0 ? weights[term].real() : weights[term].imag());
      }
    }
    EXPECT_LT(RelativeDifference(Times(MustAssemble(mesh, OnP1(Options(weights))), x), expected),
              1e-4);
  }
}

TEST(SpacesTest, TheAdjointDoubleLayerIsTheTransposeBitForBit) {
  const SurfaceMesh mesh = TwoBalls();
  const AssemblyOptions options = On(kP0, kP1, Options(Term::kDoubleLayer, 1, 1e-2));
  const AssembledOperator plain = MustAssemble(mesh, options);
  const AssembledOperator adjoint = MustAssemble(mesh, Transposed(options));
  EXPECT_EQ(Times(adjoint, Noise(mesh)), Times(plain, Noise(mesh), Transposition::kTranspose));
  EXPECT_EQ(Times(adjoint, Noise(mesh, kP1), Transposition::kTranspose),
            Times(plain, Noise(mesh, kP1)));
  EXPECT_EQ(plain.matrix->Transposed().near().entries.data(), plain.matrix->near().entries.data());
}

TEST(SpacesTest, SymmetryAndScalarTypeFollowTheWeights) {
  const auto matrix = [](const AssemblyOptions& options) {
    return MustAssemble(MakeSphere(1), options).matrix;
  };
  Weights both = Term::kDoubleLayer;
  EXPECT_FALSE(matrix(OnP1(Options(both)))->is_symmetric());
  both[Term::kAdjointDoubleLayer] = 1;
  EXPECT_TRUE(matrix(OnP1(Options(both)))->is_symmetric());
  EXPECT_TRUE(matrix(OnP1(Options(Term::kHypersingular, 2)))->is_symmetric());
  EXPECT_FALSE(matrix(On(kP0, kP1, Options(Term::kSingleLayer)))->is_symmetric());
  EXPECT_FALSE(matrix(OnP1(Options(SumOfAll(), {0, 2})))->is_complex());
  EXPECT_TRUE(matrix(OnP1(Options(SumOfAll(1))))->is_complex());
}

TEST(SpacesTest, AnOpenSurfaceWorksWithItsRimAndWithout) {
  SurfaceMesh bowls = TwoBalls();
  std::erase_if(bowls.triangles, [&](const Triangle& corners) {
    return bowls.vertices[corners[0]].x + bowls.vertices[corners[1]].x < -0.9;
  });
  const SurfaceMesh mesh = CheckMesh(bowls).value().surface;
  AssemblyOptions options = OnP1(Options(Term::kHypersingular, 0.5, 1e-3));
  options.expert.leaf_size = 9;
  const AssembledOperator with_rim = MustAssemble(mesh, options);
  EXPECT_GT(with_rim.summary.far_blocks, 0);
  EXPECT_THAT(with_rim.summary.warnings, ElementsAre(HasSubstr("A rigid screen needs")));
  std::vector<double> x = Noise(mesh, kP1);
  const ExactRows exact = RowsTimesNoise(mesh, options, 100, 1e-6);
  EXPECT_LT(exact.Measure(*with_rim.matrix).value().rms, options.tolerance);

  const AssembledOperator without = MustAssemble(mesh, On(kP1ZeroRim, kP1ZeroRim, options));
  EXPECT_TRUE(without.summary.warnings.empty());
  const std::vector<double> y = Times(without, x);
  const FunctionSpace space(kP1ZeroRim, mesh);
  for (size_t i = 0; i < x.size(); ++i) x[i] *= space.integral(i) > 0 ? 1 : 0;
  std::vector<double> expected = Times(with_rim, x);
  for (size_t i = 0; i < y.size(); ++i) expected[i] *= space.integral(i / 2) > 0 ? 1 : 0;
  EXPECT_THAT(y, testing::Contains(0.0));
  EXPECT_LT(RelativeDifference(y, expected), options.tolerance);
}

TEST(SpacesTest, ASpaceWithoutFunctionsIsRefused) {
  const SurfaceMesh mesh = {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}};
  Progress progress;
  EXPECT_THAT(Assemble(mesh, On(kP0, kP1ZeroRim, Options(Term::kSingleLayer)), progress)
                  .status()
                  .ToString(),
              HasSubstr("every vertex lies on the rim"));
}

// The rows of one leaf meet so many columns that they take several patches.
TEST(SpacesTest, LargePanelsAreCutIntoPatches) {
  const SurfaceMesh mesh = MakeSphere(8);
  AssemblyOptions options = OnP1(Options(Term::kSingleLayer, 0, 1e-2));
  const std::vector<double> x = Noise(mesh, kP1);
  const std::vector<double> expected = Times(MustAssemble(mesh, options), x);
  options.expert.leaf_size = 1024;
  EXPECT_LT(RelativeDifference(Times(MustAssemble(mesh, options), x), expected), options.tolerance);
}

// The sign for the triangles whose first corner lies in the given heights, and 0 for the others.
std::vector<int8_t> Band(const SurfaceMesh& mesh, double low, double high, int8_t sign) {
  std::vector<int8_t> signs;
  for (const Triangle& corners : mesh.triangles) {
    const double z = mesh.vertices[corners[0]].z;
    signs.push_back(low < z && z < high ? sign : int8_t{0});
  }
  return signs;
}

TEST(SpacesTest, APartThatIsTurnedOverIsLikeAMeshOfItsOwn) {
  const SurfaceMesh mesh = MakeSphere(4);
  const std::vector<int8_t> signs = Band(mesh, -0.5, 2, -1);
  SurfaceMesh part = {mesh.vertices, {}};
  for (size_t i = 0; i < signs.size(); ++i) {
    const auto [a, b, c] = mesh.triangles[i];
    if (signs[i] != 0) part.triangles.push_back({a, c, b});
  }
  const std::vector<double> x = Noise(mesh, kP1);
  for (const SpaceKind kind : {kP1, kP1ZeroRim}) {
    AssemblyOptions options = On(kind, kind, Options(SumOfAll()));
    const std::vector<double> expected = Times(MustAssemble(part, options), x);
    options.row_space = options.column_space = Space(kind, signs);
    EXPECT_LT(RelativeDifference(Times(MustAssemble(mesh, options), x), expected), 1e-4);
  }
}

TEST(SpacesTest, TwoPartsGiveTheirBlockOfTheWholeMatrix) {
  const SurfaceMesh mesh = MakeSphere(12);
  const std::vector<int8_t> rows = Band(mesh, -0.2, 2, -1);
  const std::vector<int8_t> columns = Band(mesh, -2, 0.4, -1);
  const std::vector<double> x = MakeProbes(mesh, kP0).front().x;
  for (const Term term : {Term::kSingleLayer, Term::kDoubleLayer, Term::kAdjointDoubleLayer}) {
    AssemblyOptions options = Options(term);
    // A double layer changes its sign with the normals.
    const double sign = term == Term::kSingleLayer ? 1 : -1;
    std::vector<double> inside = x;
    for (size_t j = 0; j < x.size(); ++j) inside[j] *= std::abs(columns[j]);
    std::vector<double> expected = Times(MustAssemble(mesh, options), inside);
    for (size_t i = 0; i < x.size(); ++i) expected[i] *= std::abs(rows[i]);

    options.row_space = Space(kP0, rows);
    options.column_space = Space(kP0, columns);
    const AssembledOperator block = MustAssemble(mesh, options);
    EXPECT_GT(block.summary.far_blocks, 0);
    EXPECT_LT(RelativeDifference(Times(block, x), expected, sign), 1e-4);

    options.column_space = kP0;
    Progress progress;
    EXPECT_THAT(Assemble(mesh, options, progress).status().ToString(),
                HasSubstr("opposite normals"));
  }
}

}  // namespace
}  // namespace h2bem
