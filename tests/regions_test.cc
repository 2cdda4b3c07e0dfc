// Mixed data, media, mirrors and extraction, against closed forms.

#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "tests/support/fixtures.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

// The capacitance of a sphere with a radius of one metre.
constexpr double kFaradsOfBall = 4 * std::numbers::pi * 8.8541878128e-12;

class RegionsTest : public ReportFixture {
 protected:
  // Adds the faces of the cube [-1, 1]³ to shape.obj, with n × n squares each and their corners
  // moved by `place`. The faces come in the order -x, +x, -y, +y, -z, +z, and one without a group
  // is left out.
  template <class Place>
  void AddFaces(const Words& groups, int n, const Place& place) {
    for (int face = 0; face < 6; ++face) {
      if (groups[face].empty()) continue;
      absl::StrAppend(&obj_, "g ", groups[face], "\n");
      const int axis = face / 2;
      const double side = face % 2 == 0 ? -1 : 1;
      for (int square = 0; square < n * n; ++square) {
        for (const int corner : {0, 1, 3, 2}) {
          const int i = square / n + corner % 2;
          const int j = square % n + corner / 2;
          Point point = {};
          point[axis] = side;
          point[(axis + 1) % 3] = side * (2 * i - n) / n;
          point[(axis + 2) % 3] = 1.0 * (2 * j - n) / n;
          const auto [x, y, z] = place(point);
          absl::StrAppendFormat(&obj_, "v %.12f %.12f %.12f\n", x, y, z);
        }
        obj_ += "f -4 -3 -2\nf -4 -2 -1\n";
      }
    }
    folder_.Write("shape.obj", obj_);
  }

  // Its triangles lower its capacitance by about 1%.
  void AddBall(const std::string& group, double radius, double height = 0) {
    AddFaces(Words(6, group), 6, [&](const Point& point) {
      const double scale = radius / std::hypot(point[0], point[1], point[2]);
      return Point{scale * point[0], scale * point[1], scale * point[2] + height};
    });
  }

  Json Extract(Words flags) const {
    flags.insert(flags.begin(), {"capacitance", "shape.obj"});
    return Report(flags);
  }

  static double FirstEntry(const Json& matrix) { return matrix[0][0]; }

 private:
  std::string obj_;
};

TEST_F(RegionsTest, DrivesADuctWithAnOpenEnd) {
  AddFaces({"inlet", "outlet", "wall", "wall", "wall", "wall"}, 6,
           [](const Point& point) { return point; });
  Report({"solve", "shape.obj", "--wavenumber=0.4", "--neumann=inlet=1", "--dirichlet=outlet=0",
          "--points=0,0.1,0.2", "--field=u.npy", "--out=u.vtu", "--plot=u.png"});
  EXPECT_NEAR(Load("u.npy").vectors.at(0).real() / (std::sin(0.4) / (0.4 * std::cos(0.8))), 1,
              0.02);
  EXPECT_THAT(folder_.Read("u.vtu"), testing::HasSubstr("Name=\"neumann"));
  EXPECT_TRUE(Failed(H2bem({"solve", "shape.obj", "--neumann=inlet=1", "--dirichlet=exit=0"}), 1,
                     "--dirichlet or --neumann names the group \"exit\""));
}

TEST_F(RegionsTest, CoatsABallInARegionThatMeshLists) {
  AddBall("core", 1);
  AddBall("coat", 2);
  const Json mesh = Report({"mesh", "shape.obj"});
  ASSERT_EQ(mesh["region_count"], 2);
  EXPECT_EQ(mesh["regions"][0]["groups"].size(), 2U);
  const Point point = mesh["regions"][0]["point"];
  const std::string medium =
      absl::StrFormat("--medium=%.17g,%.17g,%.17g:permittivity=4+1i", point[0], point[1], point[2]);
  const Json report = Extract({"--conductors=core", medium, "--frequency=1MHz"});
  const std::complex<double> exact = kFaradsOfBall / (0.5 / std::complex(4.0, 1.0) + 0.5);
  EXPECT_NEAR(FirstEntry(report["farads"]) / exact.real(), 1, 0.03);
  EXPECT_NEAR(FirstEntry(report["siemens"]) / (2e6 * std::numbers::pi * exact.imag()), 1, 0.03);
  EXPECT_EQ(report["frequency"], 1e6);
  EXPECT_TRUE(
      Failed(H2bem({"capacitance", "shape.obj", "--medium=lid:permittivity=2"}), 1, "--medium"));
}

TEST_F(RegionsTest, FloatsAShieldAndChoosesAColumn) {
  AddBall("core", 1);
  AddBall("inner", 2);
  AddBall("outer", 3);
  const Json floating = Extract({"--conductors=core", "--floating=inner+outer"});
  EXPECT_NEAR(FirstEntry(floating["farads"]) * (1 - 1.0 / 2 + 1.0 / 3) / kFaradsOfBall, 1, 0.03);

  const Json chosen = Extract(
      {"--conductors=core,can=inner+outer", "--columns=can", "--out=c.npy", "--spice=c.cir"});
  EXPECT_EQ(chosen["columns"], Json::array({"can"}));
  EXPECT_NEAR(FirstEntry(chosen["farads"]) / kFaradsOfBall, -2, 0.06);
  EXPECT_EQ(Load("c.npy").shape(), (std::vector<int64_t>{2, 1}));
  EXPECT_THAT(folder_.Read("c.cir"), testing::HasSubstr(".subckt c core can ref\nC2_0 can ref 3."));
}

// The series of images gives 1.3411 for a ball whose centre is two radii above the ground.
TEST_F(RegionsTest, PutsABallOverAGround) {
  AddBall("ball", 1, 2);
  EXPECT_NEAR(FirstEntry(Extract({"--half-space=z=0:ground"})["farads"]) / kFaradsOfBall, 1.3411,
              0.03);
}

// A unit cube has 0.66068 of a unit ball's capacitance.
TEST_F(RegionsTest, MirrorsAnEighthOfACubeWithoutAWarningOfItsRim) {
  AddFaces({"", "cube", "", "cube", "", "cube"}, 6, [](const Point& point) {
    return Point{(point[0] + 1) / 4, (point[1] + 1) / 4, (point[2] + 1) / 4};
  });
  const Outcome outcome = H2bem(
      {"capacitance", "shape.obj", "--symmetry=x=0", "--symmetry=y=0", "--symmetry=z=0", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, testing::Not(testing::HasSubstr("warning")));
  EXPECT_NEAR(FirstEntry(Json::parse(outcome.out)["farads"]) / kFaradsOfBall, 0.66068, 0.005);
}

TEST_F(RegionsTest, WarnsOfAbuttingBoxesOnlyWhereTheyDoHarm) {
  AddFaces(Words(6, "left"), 2, [](const Point& point) { return point; });
  // A mirror image has the same triangles on the face between the two.
  AddFaces(Words(6, "right"), 2,
           [](const Point& point) { return Point{2 - point[0], point[1], point[2]}; });
  for (const Words& words :
       {Words{"capacitance", "shape.obj", "--conductors=left+right"},
        Words{"solve", "shape.obj", "--wavenumber=0.2", "--incident=plane-wave:0,0,1",
              "--medium=0,0,0:density=2", "--medium=2,0,0:density=3"}}) {
    const Outcome outcome = H2bem(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, testing::Not(testing::ContainsRegex("duplicate|non-manifold")));
  }
  EXPECT_THAT(H2bem({"mesh", "shape.obj"}).err, testing::HasSubstr("counts twice"));
  EXPECT_THAT(H2bem({"solve", "shape.obj", "--dirichlet=1"}).err,
              testing::HasSubstr("counts twice"));
}

// A pulsating unit sphere has the efficiency κ² / (1 + κ²).
TEST_F(RegionsTest, RadiatesThePowerOfAVelocityFromATable) {
  folder_.Write("v.csv", "Frequency (Hz);Velocity (mm/s)\r\n40;10,0\r\n60;30,0\r\n");
  const Json step =
      Report({"solve", "sphere:8", "--exterior", "--velocity=v.csv", "--frequency=50"})["steps"][0];
  const double squared = std::pow(2 * std::numbers::pi * 50 / 343, 2);
  const double efficiency = squared / (1 + squared);
  const double watts = 1.204 * 343 / 2 * 0.02 * 0.02 * 4 * std::numbers::pi * efficiency;
  EXPECT_NEAR(step["radiated_power"][0].get<double>() / watts, 1, 0.04);
  EXPECT_NEAR(step["radiation_efficiency"][0].get<double>() / efficiency, 1, 0.03);
  EXPECT_EQ(step["absorbed_power"][0], 0);
  EXPECT_TRUE(
      Failed(H2bem({"solve", "sphere:2", "--exterior", "--velocity=v.csv", "--frequency=70"}), 1,
             "--velocity"));
}

// The matrix of 501 conductors is too large to come with its solution.
TEST_F(RegionsTest, DownloadsALargeMatrixOnEveryPath) {
  constexpr int32_t kCount = 501;
  MeshArrays flakes;
  for (int32_t i = 0; i < kCount; ++i) {
    const double z = 3.0 * i;
    flakes.vertices.insert(flakes.vertices.end(), {Point{0, 0, z}, Point{1, 0, z}, Point{0, 1, z}});
    flakes.triangles.push_back({3 * i, 3 * i + 1, 3 * i + 2});
  }
  const TcpServer server = StartTcpServer();
  const CapacitanceSpec spec = {.mesh = Must(server.client.CreateMesh(flakes)).name,
                                .options = {.tolerance = 1e-2}};
  const SolutionInfo solution = Must(server.client.ComputeCapacitance(spec));
  ASSERT_EQ(std::ssize(solution.farads), kCount);
  EXPECT_GT(solution.farads.back().at(kCount - 1), 0);
  ASSERT_EQ(std::ssize(solution.farad_errors), kCount);
  EXPECT_GT(solution.farad_errors.back().at(kCount - 1), 0);
  EXPECT_TRUE(Must(server.client.DescribeSolution(solution.name)).needs_download);
  EXPECT_EQ(Must(server.client.GetSolution(solution.name)).farads, solution.farads);

  const JobInfo job = Must(server.client.ComputeCapacitanceDetached(spec));
  const Json fetched =
      Report({"fetch", job.name, "--server=" + server.address(), "--spice=all.cir"});
  EXPECT_EQ(fetched["farads"].size(), solution.farads.size());
  EXPECT_THAT(folder_.Read("all.cir"), testing::HasSubstr("\nC501_0 n501 ref "));
}

}  // namespace
}  // namespace h2bem::client
