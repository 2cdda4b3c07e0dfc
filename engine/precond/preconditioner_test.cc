#include "engine/precond/preconditioner.h"

#include <gmock/gmock.h>

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "engine/assembly/assemble.h"
#include "engine/base/status_macros.h"
#include "engine/h2/matvec/product.h"
#include "engine/linalg/krylov.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/each_target.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

class Trial {
 public:
  Trial(SurfaceMesh mesh, const Weights& weights, Scalar wavenumber, SpaceKind space)
      : mesh_(CheckMesh(std::move(mesh)).value()),
        options_{weights, wavenumber, space, space, 1e-3, {}} {}

  absl::StatusOr<LinearOperator> Create() {
    const auto fetch = [this](const AssemblyOptions& options) {
      return H2Operator(Assemble(mesh_.surface, options, progress_).value().matrix);
    };
    H2BEM_ASSIGN_OR_RETURN(const ScaledPreconditioner scaled, PlanPreconditioner(mesh_, options_));
    return scaled.factor * Realize(scaled.plan, fetch, cache_, progress_).value().matrix;
  }

  // The steps to a residual of 1e-6, for a rough right side.
  int Steps(Method method) {
    const auto matrix = Assemble(mesh_.surface, options_, progress_).value().matrix;
    const MassMatrix mass(mesh_.surface,
                          options_.row_space.kind() == kP0 ? kP1 : options_.row_space.kind());
    const std::vector<double>& areas =
        options_.row_space.kind() == kP0 ? mass.triangle_areas() : mass.vertex_areas();
    MultiVector b(std::ssize(areas), 1);
    for (int64_t i = 0; i < b.rows(); ++i)
      b.Set(i, 0, areas[i] * std::cos(static_cast<double>(i * i)));
    const LinearSystem system = {method, H2Operator(matrix), Create().value(), Reciprocals(areas)};
    const KrylovSummary summary =
        SolveLinearSystem(system, b, {.residual = 1e-6}, progress_).value().summary;
    EXPECT_TRUE(summary.converged);
    return summary.iterations;
  }

  AssemblyOptions& options() { return options_; }

 private:
  CheckedMesh mesh_;
  AssemblyOptions options_;
  PreconditionerCache cache_;
  Progress progress_;
};

SurfaceMesh GradedBrick() { return MakeBrick({1, 2, 3}, 5, 2); }

TEST(PreconditionerTest, TheSingleLayerTakesFewStepsInEitherSpace) {
  EXPECT_LE(Trial(GradedBrick(), kSingleLayer, 0, kP0).Steps(Method::kCg), 12);
  EXPECT_LE(Trial(GradedBrick(), kSingleLayer, 0, kP1).Steps(Method::kCg), 25);
}

TEST(PreconditionerTest, StoredEntriesServeAsWellAsQuadratureOnEachInstructionSet) {
  Progress progress;
  for (const auto& [size, tolerance] : {std::pair(1e-20, 1e-4), {1, 1e-8}}) {
    const SurfaceMesh mesh = MakeBrick({size, 2 * size, 3 * size}, 10, 2);
    const std::vector<double> areas = FunctionSpace(kP0, mesh).integrals();
    const auto matrix =
        Assemble(mesh, {kSingleLayer, 0, kP0, kP0, tolerance, {}}, progress).value().matrix;
    MultiVector b(std::ssize(areas), 1);
    for (int64_t i = 0; i < b.rows(); ++i)
      b.Set(i, 0, areas[i] * std::cos(static_cast<double>(i * i)));
    const auto steps = [&](const std::shared_ptr<const H2Matrix>& assembled) {
      const auto inverse = SingleLayerInverse::Create(mesh, areas, 0, progress, assembled).value();
      const SparseOperator preconditioner(
          {b.rows(), b.rows()}, [&](const MultiVector& x, MultiVector& y) { inverse.Apply(x, y); });
      const LinearSystem system = {Method::kCg, H2Operator(matrix), preconditioner,
                                   Reciprocals(areas)};
      return SolveLinearSystem(system, b, {.residual = 1e-6}, progress).value().summary.iterations;
    };
    const int by_quadrature = steps(nullptr);
    EXPECT_LE(by_quadrature, 14);
    ForEachTarget([&] { EXPECT_NEAR(steps(matrix), by_quadrature, 1); });
  }
}

TEST(PreconditionerTest, TheHypersingularOperatorTakesFewStepsOnAScreen) {
  EXPECT_LE(Trial(MakeDisc(6), kHypersingular, 0, kP1ZeroRim).Steps(Method::kCg), 20);
}

TEST(PreconditionerTest, AnEquationOfTheSecondKindTakesFewSteps) {
  Weights weights = kDoubleLayer;
  weights[kMass] = -0.5;
  EXPECT_LE(Trial(GradedBrick(), weights, 0, kP0).Steps(Method::kGmres), 20);
}

TEST(PreconditionerTest, ItDividesByTheWeight) {
  Weights weights;
  weights[kMass] = {0, 2};
  // The octahedron's faces have the area √3 / 2.
  Trial trial(MakeSphere(1), weights, 0, kP0);
  MultiVector x;
  const std::vector<Scalar> b(8, std::sqrt(3.0));
  ASSERT_TRUE(trial.Create().value().Apply(MultiVector::FromColumn(b), x, Progress()).ok());
  EXPECT_NEAR(x(3, 0).imag(), -1, 1e-14);
}

TEST(PreconditionerTest, ALoneDoubleLayerAndMixedSpacesHaveNone) {
  EXPECT_THAT(Trial(MakeSphere(1), kDoubleLayer, 0, kP0).Create().status().ToString(),
              testing::HasSubstr("needs a mass matrix"));
  Trial mixed(MakeSphere(1), kSingleLayer, 0, kP0);
  mixed.options().column_space = kP1;
  EXPECT_THAT(mixed.Create().status().ToString(), testing::HasSubstr("different spaces"));
}

}  // namespace

}  // namespace h2bem
