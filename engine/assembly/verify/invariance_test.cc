// However a mesh is numbered, turned, placed and saved, its operator is the same.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "engine/mesh/check/check.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

// A brick with slivers and a cavity, and a ball that almost touches it.
SurfaceMesh Original() {
  const SurfaceMesh brick = WithSlivers(MakeBrick({3, 1, 1}, 3), 1e-2);
  const SurfaceMesh cavity = Moved(MakeSphere(2), {1, 0.5, 0.5}, 0.3);
  const SurfaceMesh ball = Moved(MakeSphere(2), {3.501, 0.4, 0.5}, 0.5);
  return CheckMesh(Joined(Joined(brick, cavity), ball)).value().surface;
}

class InvarianceTest : public testing::TestWithParam<int> {
 protected:
  std::vector<int32_t> Permutation(size_t size) {
    std::vector<int32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, random_);
    return order;
  }

  double Uniform(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random_);
  }

  // Triangle i goes to place[i], with its corners in any order.
  SurfaceMesh Shuffled(const SurfaceMesh& mesh, const std::vector<int32_t>& place) {
    SurfaceMesh shuffled = mesh;
    const std::vector<int32_t> number = Permutation(mesh.vertices.size());
    for (size_t i = 0; i < number.size(); ++i) shuffled.vertices[number[i]] = mesh.vertices[i];
    for (size_t i = 0; i < place.size(); ++i) {
      const auto& [a, b, c] = mesh.triangles[i];
      shuffled.triangles[place[i]] = {number[a], number[b], number[c]};
      std::ranges::shuffle(shuffled.triangles[place[i]], random_);
    }
    return shuffled;
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

// The mesh after it is saved, read and checked, as the server would do.
SurfaceMesh Resaved(const SurfaceMesh& mesh, const std::string& name) {
  MeshFile file = ReadMeshFile(name, WriteMeshFile(name, mesh).value()).value();
  return CheckMesh(std::move(file.surface), {}, {.is_soup = file.is_soup}).value().surface;
}

std::vector<double> Permuted(const std::vector<double>& values, const std::vector<int32_t>& place) {
  const size_t parts = values.size() / place.size();
  std::vector<double> permuted(values.size());
  for (size_t i = 0; i < values.size(); ++i)
    permuted[place[i / parts] * parts + i % parts] = values[i];
  return permuted;
}

TEST_P(InvarianceTest, PermutingFlippingScalingMovingAndResavingChangeNothing) {
  const SurfaceMesh mesh = Original();
  const std::vector<int32_t> place = Permutation(mesh.triangles.size());
  const double scale = std::pow(10.0, Uniform(-9, 6));
  const double distance = scale * std::pow(10.0, Uniform(0, 6));
  const Vec3 shift = distance * Vec3{Uniform(-1, 1), Uniform(-1, 1), Uniform(-1, 1)};
  const char* names[] = {"a.msh", "a.vtu", "a.stl", "a.off"};
  const SurfaceMesh changed =
      Resaved(Moved(Shuffled(mesh, place), shift, scale, Uniform(0, 6)), names[GetParam() % 4]);
  EXPECT_EQ(changed.vertices.size(), mesh.vertices.size());

  const std::vector<double> x = Noise(mesh);
  const double wavenumber = GetParam() % 3 == 0 ? 1 : 0;
  for (const Term term : {Term::kSingleLayer, Term::kDoubleLayer}) {
    // Each of the two is within its tolerance of the exact matrix.
    const std::vector<double> expected =
        Times(MustAssemble(mesh, Options(term, wavenumber, 2e-5)), x);
    const AssembledOperator ours = MustAssemble(changed, Options(term, wavenumber / scale, 2e-5));
    EXPECT_LT(RelativeDifference(Times(ours, Permuted(x, place)), Permuted(expected, place),
                                 std::pow(scale, term == Term::kSingleLayer ? 3 : 2)),
              4e-5)
        << "scale " << scale << ", distance " << distance;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, InvarianceTest, testing::Range(0, 12));

}  // namespace
}  // namespace h2bem
