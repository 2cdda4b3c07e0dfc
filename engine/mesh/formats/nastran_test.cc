#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kNastran[] = R"(SOL 101
CEND
TITLE = GRID, AND MORE
BEGIN BULK
$ An element may come before its points.
CQUAD4        40       7      10       2       3       4     0.0
PARAM POST -1
GRID          10        0.00E+000.00E+000.00E+00
GRID*                  2               0              1.             0.0+A
*A                   0.0
grid,3,,1.,10.-1,,,,,+B
GRID	4		0.	.1+1	0.   $ tabs
GRID*,5,,5.D-1,-2.,*C
*C,1.-1
PSHELL         7       1     .01
CTRIA6,31,8,2,10,5,,,
CBAR,9,1,2,3
CELAS2,8,1.,2,3
ENDDATA 5f3c
GRID,5
)";

TEST(NastranTest, ReadsEveryKindOfField) {
  ExpectMesh(kNastran, Flap());
  ExpectMesh(Changed(kNastran, "\n", "\r\n"), Flap());
  const MeshFile file = Read(kNastran);
  EXPECT_EQ(file.labels.elements, (std::vector<int64_t>{40, 40, 31}));
  EXPECT_EQ(file.labels.groups, (std::vector<MeshGroup>{{"7", 7, {0, 1}}, {"8", 8, {2}}}));
  EXPECT_EQ(file.notices[0], R"(Skipped 1 element of another kind, such as "CELAS2".)");
}

TEST(NastranTest, PutsPointsIntoTheBasicSystem) {
  // System 1 has its origin at (1, 0, 0), z along x, and x along y. The others lie on it.
  const std::string frames =
      "CORD2R,1,,1.,0.,0.,2.,0.,0.\n,5.,3.,0.\n"
      "CORD2C,2,1,0.,0.,0.,0.,0.,1.,+\n+,1.,0.,0.\n"
      "CORD2S,3,1,0.,0.,0.,0.,0.,1.,1.,0.,0.\n";
  const SurfaceMesh mesh = Read(
                               "GRDSET,,1\nGRID,1,,1.,2.,3.\nGRID,2,2,2.,90.,5.\n"
                               "GRID,3,3,2.,90.,180.\nGRID,4,0,1.,2.,3.\nCTRIA3,1,1,1,2,3\n" +
                               frames)
                               .surface;
  const std::vector<Vec3> expected = {{4, 1, 2}, {6, 0, 2}, {1, -2, 0}, {1, 2, 3}};
  ASSERT_EQ(mesh.vertices.size(), expected.size());
  for (size_t i = 0; i < expected.size(); ++i)
    EXPECT_LT(Norm(mesh.vertices[i] - expected[i]), 1e-14) << i;
}

TEST(NastranTest, RefusesWhatWouldGiveAnotherMesh) {
  ExpectRefusal(Changed(kNastran, "grid,3,,", "grid,3,6,"),
                "line 11: coordinate system 6 is defined by no");
  ExpectRefusal(Changed(kNastran, "grid,3,,", "CORD2R,6,6\ngrid,3,6,"),
                "line 11: coordinate systems refer to");
  ExpectRefusal(Changed(kNastran, "grid,3,,", "CORD2R,6\ngrid,3,6,"),
                "line 11: the three points of a");
  ExpectRefusal(Changed(kNastran, "PARAM POST -1", "INCLUDE 'hull.bdf'"),
                "line 7: the included file was not sent");
  ExpectRefusal(Changed(kNastran, "PARAM POST -1", "=,*1,=,*.5"),
                "line 7: cards that are replicated");
  ExpectRefusal(Changed(kNastran, "PARAM POST -1", "CTRIA3 1 1 2 3 4"),
                "line 7: expected a card's name");
  ExpectRefusal(Changed(kNastran, "grid,3,", "grid,2,"), "line 11: grid point 2 is defined twice");
  ExpectRefusal(Changed(kNastran, "2,10,5", "2,11,5"),
                "line 16: element 31 refers to grid point 11, which");
  ExpectRefusal(Changed(kNastran, "2,10,5", "2,10,"),
                "line 16: expected a grid point's number in field 6");
  ExpectRefusal(Changed(kNastran, "10.-1", "1 0"), "line 11: expected a coordinate in field 5");
}

TEST(NastranTest, CatchesDamage) {
  ExpectDamageIsCaught(kNastran, std::string(kNastran).find(" 5f3c"));
}

}  // namespace
}  // namespace h2bem
