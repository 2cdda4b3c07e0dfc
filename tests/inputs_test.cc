// Meshes and values as users really have them, through the command.

#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <filesystem>
#include <numbers>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/testing/test_seams.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

using std::numbers::pi;
using ::testing::HasSubstr;
using ::testing::Not;

class InputsTest : public ReportFixture {
 protected:
  void Save(const std::string& name, const SurfaceMesh& mesh, const MeshLabels& labels = {}) const {
    folder_.Write(name, Must(WriteMeshFile(name, mesh, labels)));
  }

  std::string Said(const Words& arguments) const {
    const Outcome outcome = H2bem(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  }
};

TEST_F(InputsTest, ACubeWithHangingVerticesRadiatesAndKeepsItsNumbering) {
  const SurfaceMesh cube = CubeOfFaces({4, 4, 4, 4, 4, 7});
  const int64_t triangles = std::ssize(cube.triangles);
  Save("cube.off", cube);
  const Json mesh = Report({"mesh", "cube.off"});
  EXPECT_EQ(mesh["closed"], true);
  EXPECT_EQ(mesh["triangles"], triangles);
  for (const char* data : {"--neumann", "--dirichlet"}) {
    Report({"solve", "cube.off", "--exterior", "--wavenumber=1",
            absl::StrCat(data, "=point-source:.5,.5,.5"), "--points=3,.5,.5", "--field=u.npy",
            "--out=t.npy"});
    const std::complex<double> exact = std::polar(1 / (10 * pi), 2.5);
    EXPECT_LT(std::abs(Load("u.npy").vectors.at(0, 0) / exact - 1.0), 0.02);
  }
  EXPECT_EQ(Load("t.npy").vectors.length, triangles);

  // Gauss's theorem, in each of the file's triangles.
  const Vectors ones = Vectors::Real(std::vector<double>(mesh["vertices"], 1));
  const Vectors rows = Apply(
      {"cube.off", "--operator=0.5*mass+double-layer", "--space=p0", "--trial-space=p1"}, ones);
  ASSERT_EQ(rows.length, triangles);
  for (const double row : rows.values) EXPECT_NEAR(row, 0, 1e-5);
  EXPECT_THAT(Said({"assemble", "cube.off", "--operator=hypersingular", "--space=p1", "--check"}),
              Not(HasSubstr("warning")));
}

TEST_F(InputsTest, TheSurfaceOfAVolumeIsChosenAndItsDeckIncludesFiles) {
  std::filesystem::create_directory(folder_.Path("parts"));
  folder_.Write(
      "main.bdf",
      "INCLUDE 'not at hand.v2001'\nCEND\nBEGIN BULK\ninclude 'parts\\\n   solid.bdf' $ The body.\n"
      "CTRIA3,2,5,1,3,2\n$HMNAME PROP 5\"cone\"\nENDDATA\n");
  folder_.Write("parts/solid.bdf", "CTETRA,1,7,1,2,3,4\r\nINCLUDE nodes.bdf\r\nENDDATA\r\n");
  folder_.Write("parts/nodes.bdf",
                "GRID,1,,0.,0.,0.\nGRID,2,,6.,0.,0.\nGRID,3,,0.,6.,0.\nGRID,4,,0.,0.,6.");
  EXPECT_THAT(Said({"mesh", "main.bdf"}),
              HasSubstr("warning: Kept only the file's surface elements"));
  EXPECT_THAT(Said({"mesh", "main.bdf", "--surface=elements"}), Not(HasSubstr("--surface")));
  const Json whole = Report({"mesh", "main.bdf", "--surface=boundary", "--unit=Microns"});
  EXPECT_NEAR(whole["volume"], 36e-18, 1e-27);
  EXPECT_EQ(whole["groups"][0]["name"], "cone");
  EXPECT_EQ(whole["groups"][0]["triangles"], 1);

  folder_.Write("parts/nodes.bdf", "GRID,1,,0.,0.,0.\nGRID,1,,6.,0.,0.\n");
  EXPECT_TRUE(Failed(H2bem({"mesh", "main.bdf"}), 1, "line 2 of nodes.bdf: grid point 1"));
  folder_.Write("parts/nodes.bdf", "INCLUDE 'main.bdf'\n");
  EXPECT_TRUE(Failed(H2bem({"mesh", "main.bdf"}), 1, "main.bdf includes itself"));
  folder_.Write("main.inp", "*Heading\n*Include, input=gone.inp\n");
  EXPECT_TRUE(Failed(H2bem({"mesh", "main.inp"}), 1, "main.inp: line 2: cannot read gone.inp"));
}

TEST_F(InputsTest, GroupsAreFoundAsTheyAreTyped) {
  Save("cube.msh", CubeOfFaces({1, 1, 1, 1, 1, 1}),
       {{}, {{"e\u0301lectrode", 1, {0, 1}}, {"plate, left", 2, {2, 3}}}});
  const Json by_number = Report({"capacitance", "cube.msh", "--conductors=1,2"});
  const Json by_name =
      Report({"capacitance", "cube.msh", "--conductors=\u00e9lectrode,plate, left"});
  EXPECT_EQ(by_name["farads"], by_number["farads"]);
  EXPECT_EQ(by_name["conductors"][1], "plate, left");
}

TEST_F(InputsTest, WarnsOfValuesThatReadLikeSomethingElse) {
  EXPECT_THAT(Said({"capacitance", "sphere:1", "--permittivity=8.854e-12"}),
              HasSubstr("F/m, give 0.9999"));
  EXPECT_THAT(Said({"solve", "sphere:1", "--unit=MM", "--exterior", "--neumann=1",
                    "--frequency=100:100:2kHz"}),
              HasSubstr("give 100:2kHz:100"));
  folder_.Write("p.csv", "x [mm],y [mm],z [mm]\n0,0,100\n");
  EXPECT_THAT(Said({"solve", "sphere:2", "--dirichlet=1+2i*z", "--points=p.csv", "--field=u.npy"}),
              HasSubstr("converted to metres"));
  EXPECT_LT(std::abs(Load("u.npy").vectors.at(0, 0) - std::complex(1.0, 0.2)), 1e-3);
}

TEST_F(InputsTest, TheFarFieldSaysThatItLeavesOutAPointSource) {
  Words words = {"solve",
                 "sphere:2",
                 "--wavenumber=1",
                 "--neumann=0",
                 "--incident=point-source:0,0,2",
                 "--directions=0,0,1",
                 "--no-estimate",
                 "--far-field=f.npy"};
  EXPECT_THAT(Said(words), HasSubstr("--total adds it"));
  const std::complex<double> scattered = Load("f.npy").vectors.at(0, 0);
  words.emplace_back("--scattered");
  EXPECT_EQ(Said(words), "");
  words.back() = "--total";
  EXPECT_EQ(Said(words), "");
  EXPECT_LT(std::abs(Load("f.npy").vectors.at(0, 0) - scattered - std::polar(0.25 / pi, -2.0)),
            1e-12);
}

}  // namespace
}  // namespace h2bem::client
