#include <gmock/gmock.h>

#include <cmath>

#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using enum Condition;

void ExpectRefusal(Body& body, const Problem& problem, const std::string& cause,
                   Scalar wavenumber = 0, const SolverOptions& options = {}) {
  const absl::Status status = body.TrySolve(problem, wavenumber, options).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << cause;
  EXPECT_THAT(std::string(status.message()), testing::HasSubstr(cause));
  EXPECT_EQ(body.assemblies(), 0);
}

TEST(ValidateTest, RefusesBadDataBeforeAnyAssembly) {
  const SurfaceMesh mesh = MakeSphere(2);
  Body ball(mesh, {GroupWhere("cap", mesh, [](const Vec3& x) { return x.z > 0; })});
  const auto refuse = [&](const BoundaryData& data, const char* cause) {
    ExpectRefusal(ball, Inside(kDirichlet, data), cause);
  };
  refuse(Everywhere("x + w"), "\"w\" is unknown");
  refuse(Everywhere("sin(x"), "a closing bracket");
  refuse(Everywhere(""), "It needs a number");
  refuse(Everywhere("1,5"), "not a comma");
  refuse(Everywhere("x = 1"), "assigns");
  refuse(Everywhere("sqrt(x)"), "not finite on triangle");
  refuse({"lid", "1"}, R"(names the group "lid", but the mesh has only "cap")");
  refuse(Everywhere(std::vector<Scalar>(31)),
         "31 numbers, but needs one for each of the 32 triangles, or of the 18");
  refuse({.group = "", .source = std::vector<Scalar>(32), .is_by_corner = true},
         "needs three for each");
  refuse(Everywhere(std::vector<Scalar>(32, NAN)), "entry 0 is not finite");
  refuse(Everywhere(Wave{Wave::kPointSource, {0, 0, 1}}), "lies on the surface");
  refuse(Everywhere(Wave{Wave::kPlane, {0, 0, 0}}), "must not be 0");
  refuse({"", "1", /*is_velocity=*/true}, "need a frequency");
  ExpectRefusal(ball, Scattering(kNeumann, {Wave::kPointSource, {0, 0, 0.1}}),
                "lies inside a body");
  ExpectRefusal(ball, Inside(kNeumann, {"7", "1"}), "must sum to zero");
  ExpectRefusal(ball, Problem(), "problem.loads has 0");

  Problem problem = Outside(kNeumann, Everywhere("1"));
  ExpectRefusal(ball, problem, "options.tolerance is 1", 0, {1, {}});
  ExpectRefusal(ball, problem, "imaginary part must not be negative", {0, -1});
  problem.walls = {Yielding("cap", -1)};
  ExpectRefusal(ball, problem, "real part not negative", 1);
  problem.condition = kDirichlet;
  ExpectRefusal(ball, problem, "only a Neumann problem", 1);
}

TEST(ValidateTest, RefusesSurfacesThatHaveNoSuchProblem) {
  Body disc(MakeDisc(3));
  ExpectRefusal(disc, Inside(kDirichlet, Everywhere("1")), "needs a closed mesh");
  Problem yielding = Outside(kNeumann, Everywhere("1"));
  yielding.walls = {Yielding("", 1)};
  ExpectRefusal(disc, yielding, "open screen", 1);

  SurfaceMesh mesh = MakeSphere(2);
  mesh.vertices.push_back({3, 3, 3});
  mesh.triangles.push_back({mesh.triangles[0][0], mesh.triangles[0][1], 18});
  Body finned(mesh);
  ExpectRefusal(finned, Outside(kNeumann, Everywhere("1")), "does not branch");
  mesh.triangles.back() = mesh.triangles.front();
  Body doubled(mesh);
  ExpectRefusal(doubled, Outside(kDirichlet, Everywhere("1")), "each triangle once");
}

TEST(ValidateTest, TakesValuesByVertexOrByTriangleAndAGroupBeforeTheRest) {
  const SurfaceMesh mesh = MakeSphere(2);
  const MeshGroup cap = GroupWhere("cap", mesh, [](const Vec3& x) { return x.z > 0; });
  Body ball(mesh, {cap});
  std::vector<Scalar> heights;
  heights.reserve(mesh.vertices.size());
  for (const Vec3& vertex : mesh.vertices) heights.emplace_back(0, vertex.z);
  const Solution linear = ball.Solve(Inside(kDirichlet, Everywhere(heights)), 0);
  EXPECT_TRUE(linear.is_complex);
  for (size_t i = 0; i < heights.size(); ++i)
    EXPECT_LT(std::abs(linear.arrays[1].values(i, 0) - heights[i]), 1e-12);

  Problem problem = Outside(kNeumann, {"cap", "2"});
  problem.loads[0].data.push_back(Everywhere(std::vector<Scalar>(32, 5)));
  const std::vector<Scalar> t = ball.Solve(problem, 0).arrays[1].values.Entries(0);
  for (int i = 0; i < 32; ++i)
    EXPECT_NEAR(t[i].real(), std::ranges::count(cap.triangles, i) > 0 ? 2 : 5, 1e-12);
}

}  // namespace
}  // namespace h2bem
