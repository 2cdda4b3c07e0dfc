// A body's answer must not depend on how its mesh was exported, nor on a body far away. Each case
// follows from its seed.

#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <vector>

#include "engine/assembly/verify/exact_rows.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/sphere.h"
#include "engine/space/space.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"
#include "engine/testing/test_seams.h"

namespace h2bem {
namespace {

using enum Condition;
using enum SpaceKind;

// The fields of radiation, of both kinds of scattering and of a charge, around the unit cube.
class Answers {
 public:
  Answers(SurfaceMesh mesh, double wavenumber, const SolverOptions& options = {})
      : body_(std::move(mesh)), options_(options) {
    const Wave incident = {Wave::kPlane, {1, 2, 3}};
    // A body far away has no data, and so is silent or grounded.
    const BoundaryData near = Everywhere("hypot(x, y, z) < 3");
    Add(Outside(kNeumann, near), wavenumber);
    Add(Outside(kDirichlet, near), wavenumber);
    Add(Scattering(kNeumann, incident), wavenumber);
    Add(Scattering(kDirichlet, incident), wavenumber);
    Add(Outside(kDirichlet, near), 0);
  }

  void Subtract(const Answers& other) {
    for (size_t problem = 0; problem < fields_.size(); ++problem) {
      for (size_t i = 0; i < fields_[problem].size(); ++i)
        fields_[problem][i].Add(-1, other.fields_[problem][i]);
    }
  }

  void ExpectToEqual(const Answers& other, double within) const {
    for (size_t problem = 0; problem < fields_.size(); ++problem) {
      double difference = 0;
      double size = 0;
      for (size_t i = 0; i < fields_[problem].size(); ++i) {
        difference += std::norm(fields_[problem][i].value - other.fields_[problem][i].value);
        size += std::norm(other.fields_[problem][i].value);
      }
      EXPECT_LT(std::sqrt(difference / size), within) << "problem " << problem;
    }
  }

 private:
  void Add(const Problem& problem, double wavenumber) {
    const Solution solution = body_.Solve(problem, wavenumber, options_);
    fields_.push_back(body_.FieldAt(solution, Shell(2.5), {.is_scattered = true}).samples[0]);
  }

  Body body_;
  SolverOptions options_;
  FieldSamples fields_;
};

class InvarianceTest : public testing::TestWithParam<unsigned> {
 protected:
  double Draw(double least, double most) {
    return std::uniform_real_distribution<double>(least, most)(engine_);
  }

  SurfaceMesh Cube(int least, int most) {
    std::array<int, 6> divisions = {};
    for (int& each : divisions) each = static_cast<int>(Draw(least, most + 1));
    return Tilted(CubeOfFaces(divisions), angle_);
  }

  std::mt19937 engine_{GetParam()};
  double angle_ = Draw(0.2, 1.3);
  double wavenumber_ = Draw(0.3, 1.5);
};

// The two meshes differ, and so do their errors of discretisation.
TEST_P(InvarianceTest, FacesMeshedApart) {
  Answers(Cube(5, 9), wavenumber_).ExpectToEqual({Cube(7, 7), wavenumber_}, 1e-2);
}

TEST_P(InvarianceTest, CoordinatesOfSixDigits) {
  const SurfaceMesh cube = Cube(2, 5);
  Answers(Printed(cube, 6, GetParam()), wavenumber_).ExpectToEqual({cube, wavenumber_}, 1e-3);
}

// It scatters the incident wave too. What it adds beyond that is its radius over its distance.
TEST_P(InvarianceTest, ADistantBodyOfAnySize) {
  const SurfaceMesh cube = Cube(3, 3);
  const double radius = std::pow(10, 1.0 + GetParam());
  const SurfaceMesh distant = Moved(MakeSphere(3), {0, 0, 1e4 * radius}, radius);
  const double wavenumber = wavenumber_ / radius;
  Answers both(Joined(cube, distant), wavenumber);
  // Its field is many times the cube's, so what is subtracted must be more exact.
  SolverOptions tight;
  tight.tolerance = 1e-6;
  both.Subtract({distant, wavenumber, tight});
  both.ExpectToEqual({cube, wavenumber}, 2e-3);
}

INSTANTIATE_TEST_SUITE_P(Seeds, InvarianceTest,
                         testing::ValuesIn(SampleOf<unsigned>({0, 1, 2, 3}, 2)));

TEST(JoinedFacesTest, ArraysCountTheSourcesTriangles) {
  const SurfaceMesh mesh = CubeOfFaces({2, 3, 5, 4, 2, 7});
  const MeshGroup side = GroupWhere("side", mesh, [](const Vec3& x) { return x.x == 0; });
  Body cube(mesh, {side});
  std::vector<Scalar> by_triangle;
  std::vector<Scalar> by_corner;
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    by_triangle.emplace_back(std::sin(i));
    for (const Vec3& corner : CornersOf(mesh, i)) by_corner.emplace_back(corner.x);
  }
  Problem given = Outside(kNeumann, Everywhere(by_triangle));
  given.loads[0].data.push_back({"side", "5"});
  const std::vector<Scalar> t = cube.Solve(given, 1).arrays[1].values.Entries(0);
  ASSERT_EQ(t.size(), mesh.triangles.size());
  for (size_t i = 0; i < t.size(); ++i)
    EXPECT_LT(std::abs(t[i] - (i < side.triangles.size() ? 5 : by_triangle[i])), 1e-12);

  // u = x has ∂u/∂n = nx.
  const std::vector<Scalar> slopes =
      cube.Solve(Inside(kDirichlet, {"", by_corner, false, true}), 0).arrays[0].values.Entries(0);
  ASSERT_EQ(slopes.size(), mesh.triangles.size());
  for (int64_t i = 0; i < std::ssize(slopes); ++i) {
    const auto [a, b, c] = CornersOf(mesh, i);
    EXPECT_NEAR(slopes[i].real(), UnitNormal(b - a, c - a).x, 1e-2);
  }
}

TEST(JoinedFacesTest, AnOperatorFromP1ToP0SumsTheRowsOfThePieces) {
  const CheckedMesh mesh = CheckMesh(Tilted(CubeOfFaces({3, 14, 5, 12, 1, 17}), 1)).value();
  const AssemblyOptions options = {Term::kDoubleLayer, 2, kP0, kP1, 1e-5, {}};
  Progress progress;
  std::vector<Scalar> x;
  x.reserve(mesh.surface.vertices.size());
  for (const Vec3& vertex : mesh.surface.vertices) x.emplace_back(std::cos(3 * vertex.x), vertex.z);
  const SurfaceMesh& cut = SurfaceForSpaces(mesh, kP0, kP1);
  const auto matrix = Assemble(cut, options, progress).value().matrix;
  EXPECT_LT(EstimateError(cut, options, *matrix, progress).value().rms, options.tolerance);

  const auto times_x = [&](const std::shared_ptr<const H2Matrix>& factor) {
    MultiVector y;
    EXPECT_TRUE(H2Operator(factor).Apply(MultiVector::FromColumn(x), y, progress).ok());
    return y.Entries(0);
  };
  std::vector<Scalar> rest = times_x(matrix);
  ASSERT_EQ(rest.size(), mesh.surface.triangles.size());
  const std::vector<Scalar> by_piece =
      times_x(Assemble(mesh.pieces, options, progress).value().matrix);
  for (int32_t i = 0; i < std::ssize(by_piece); ++i) rest[mesh.SourceTriangle(i)] -= by_piece[i];
  const FunctionSpace rows(kP0, mesh.surface);
  for (int64_t i = 0; i < rows.size(); ++i) EXPECT_LT(std::abs(rest[i]), 1e-4 * rows.integral(i));
}

}  // namespace
}  // namespace h2bem
