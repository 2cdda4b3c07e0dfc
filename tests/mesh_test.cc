// What the command tells of a mesh, and what it does about it.

#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/support/fixtures.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

using testing::HasSubstr;
using MeshTest = ReportFixture;

// A corner of a cube, whose element 12 faces inward.
constexpr const char* kCorner = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 5 "Tür"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 6 0 0
3 0 6 0
4 0 0 6
$EndNodes
$Elements
4
11 2 2 5 1 1 3 2
12 2 2 8 2 1 4 2
13 2 2 8 2 1 4 3
14 2 2 8 2 2 3 4
$EndElements
)";

TEST_F(MeshTest, ReportsGroupsAndFindingsWithTheirPlaces) {
  folder_.Write("a.msh", kCorner);
  const Json report = Report({"mesh", "a.msh"});
  EXPECT_EQ(report["volume"], 36.0);
  EXPECT_EQ(report["open_edges"], 0);
  EXPECT_EQ(report["groups"][0],
            Json::parse(R"({"name":"Tür","number":5,"triangles":1,"area":18})"));
  ASSERT_EQ(report["findings"].size(), 1);
  EXPECT_EQ(report["findings"][0]["kind"], "flipped_triangles");
  EXPECT_EQ(report["findings"][0]["places"],
            Json::parse(R"([{"triangle":1,"element":12,"position":[2,0,2]}])"));

  const Outcome outcome = H2bem({"mesh", "a.msh"});
  EXPECT_THAT(outcome.err, HasSubstr("h2bem: notice: Flipped 1 triangle"));
  EXPECT_THAT(outcome.err, HasSubstr("element 12 of the file (triangle 1), at (2, 0, 2)"));
  for (const char* part : {"volume    36", "5 \"Tür\": 1 triangle", "0 open, 0 non-manifold",
                           "0 intersecting", "aspect ratio 1.7321", "wavenumbers up to 0.123"}) {
    EXPECT_THAT(outcome.out, HasSubstr(part));
  }
}

TEST_F(MeshTest, WritesTheRepairedMeshInEachFormat) {
  folder_.Write("a.msh", kCorner);
  for (const std::string name : {"b.msh", "b.vtu", "b.STL", "b.off"}) {
    Report({"mesh", "a.msh", "--out=" + name});
    const Json report = Report({"mesh", name});
    EXPECT_EQ(report["findings"], Json::array()) << name;
    EXPECT_EQ(report["volume"], 36.0) << name;
  }
  EXPECT_EQ(Report({"mesh", "b.msh"})["groups"], Report({"mesh", "a.msh"})["groups"]);
}

TEST_F(MeshTest, WithoutRepairTheOperatorIsTheFiles) {
  folder_.Write("a.msh", kCorner);
  EXPECT_THAT(H2bem({"mesh", "a.msh", "--no-repair"}).err,
              HasSubstr("h2bem: warning: Left 1 triangle facing into the solid"));
  EXPECT_LT(RelativeError(Apply({"a.msh", kDouble, "--no-repair"}, Vectors::Real({1, -1, 1, 1})),
                          Apply({"a.msh", kDouble}, Vectors::Real({1, 1, 1, 1}))),
            1e-4);
}

TEST_F(MeshTest, AUnitTurnsLengthsIntoMetresButNotPlaces) {
  const TcpServer server = StartTcpServer();
  const std::string at_server = "--server=" + server.address();
  // The padding makes the file so long that it is sent in parts.
  folder_.Write("a.msh", kCorner + std::string(3'000'000, '\n'));
  EXPECT_EQ(Report({"mesh", "a.msh", at_server})["volume"], 36.0);
  const Json report = Report({"mesh", "a.msh", "--unit=mm", at_server});
  EXPECT_NEAR(report["volume"].get<double>(), 36e-9, 1e-22);
  EXPECT_NEAR(report["findings"][0]["places"][0]["position"][0].get<double>(), 2, 1e-14);

  const Vectors x = Noise(32, 1, /*is_complex=*/false);
  Vectors eighth = Apply({"sphere:2", "--operator=single-layer", "--wavenumber=1"}, x);
  for (double& value : eighth.values) value /= 8;
  EXPECT_LT(RelativeError(
                Apply({"sphere:2", "--operator=single-layer", "--wavenumber=2", "--unit=0.5"}, x),
                eighth),
            1e-12);
  EXPECT_TRUE(
      Failed(H2bem({"mesh", "a.msh", "--unit=ell"}), 2, "--unit: 'ell' is unknown; use km"));
}

TEST_F(MeshTest, WarnsOfFewerThanSixElementsToAWavelength) {
  const double highest = Report({"mesh", "sphere:4"})["highest_wavenumber"];
  const auto errors = [&](double wavenumber) {
    return H2bem({"assemble", "sphere:4", kDouble, "--wavenumber=" + std::to_string(wavenumber)})
        .err;
  };
  EXPECT_EQ(errors(0.99 * highest), "");
  EXPECT_THAT(errors(1.01 * highest),
              HasSubstr("warning: The mesh has 5.9 elements to a wavelength"));
  EXPECT_THAT(errors(3 * highest), HasSubstr("check its unit"));
}

TEST_F(MeshTest, AOneSidedSurfaceHasASingleLayerAlone) {
  folder_.Write("band.obj",
                "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 1 1 1\n"
                "f 1 2 3\nf 2 3 4\nf 3 4 5\nf 4 5 1\nf 5 1 2\n");
  EXPECT_EQ(Report({"assemble", "band.obj", "--operator=single-layer"})["open_edges"], 5);
  EXPECT_TRUE(Failed(H2bem({"assemble", "band.obj", kDouble}), 1, "the operator needs normals"));
}

TEST_F(MeshTest, TheCheckMeasuresTheErrorThatWasReached) {
  const Vectors ones = Vectors::Real(std::vector<double>(1152, 1));
  const Vectors exact = Apply({"sphere:12", "--operator=single-layer", "--tolerance=1e-7"}, ones);
  const Words crude = {"apply",      "sphere:12",   "--operator=single-layer", "--check",
                       "--in=x.npy", "--out=y.npy", "--regular-order=1"};
  const double estimate = Report(crude)["check"]["error"];
  // It is that of the worst vector, and ones are among them.
  EXPECT_GT(estimate, 0.5 * RelativeError(Load("y.npy").vectors, exact));
  EXPECT_LT(estimate, 0.1);
  EXPECT_THAT(H2bem(crude).err, HasSubstr("warning: The operator misses its tolerance of 0.0001"));

  const Outcome sound = H2bem({"assemble", "sphere:12", kDouble, "--check"});
  EXPECT_EQ(sound.err, "");
  EXPECT_THAT(sound.out,
              testing::ContainsRegex("error +[1-9].[0-9]e-0[56] for the tolerance 0.0001"));
}

TEST_F(MeshTest, TheCheckOutlivesTheMesh) {
  const TcpServer server = StartTcpServer();
  const Client& client = server.client;
  const std::string mesh =
      Must(client.CreateMesh(MeshArrays{{{0, 0, 0}, {1, 0, 0}, {0, 0, 1}}, {{0, 1, 2}}})).name;
  const std::string name = Must(client.Assemble({.mesh = mesh})).name;
  Must(client.DeleteMesh(mesh));
  const OperatorCheck check = Must(client.CheckOperator(name));
  EXPECT_EQ(check.rows, 1);
  EXPECT_LT(check.error, 1e-4);
  EXPECT_TRUE(absl::IsNotFound(client.CheckOperator("operators/" + std::string(32, '0')).status()));
  EXPECT_TRUE(Fails(client.CreateMesh(Sphere{1}, {.metres_per_unit = 0}),
                    absl::StatusCode::kInvalidArgument, "options.metres_per_unit is 0"));
}

}  // namespace
}  // namespace h2bem::client
