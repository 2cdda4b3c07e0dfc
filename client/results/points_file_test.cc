#include <gmock/gmock.h>

#include <utility>
#include <vector>

#include "client/results/points_file.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"

namespace h2bem::client {
namespace {

const std::vector<Point> kPoints = {{1, 2, 3}, {-4, 0.5, 6}};

absl::StatusOr<PointList> Load(const std::string& content) {
  const ScratchFolder folder;
  return LoadPoints(folder.Write("a,b.csv", content));
}

void ExpectPoints(const std::vector<std::string>& contents) {
  for (const std::string& content : contents) {
    const absl::StatusOr<PointList> list = Load(content);
    EXPECT_TRUE(list.ok() && list->points == kPoints) << content << "\n" << list.status();
  }
}

TEST(PointsFileTest, ReadsTextAsToolsSaveIt) {
  ExpectPoints({"1,2,3\n-4,.5,6e0", "\xEF\xBB\xBFx;y;z\r\n1;2;3\r\n-4;0.5;6\r\n\r\n",
                "# savetxt\n1.0e+00 2 3\n -4\t0.5  6\n", "1,\t2,\t3\n\u22124, 5D-1, 6\n",
                "\"Points:0\",\"Points:1\",\"Points:2\"\r\"1\", 2, 3\r-4,0.5,+6\r",
                "sep=;\nx;y;z\n1;2;3\n-4;0,5;6\n", "1 2 3\n-4 0,5 6\n", "1\t2\t3\n-4\t0,5\t6\n",
                "x,y,z\n1,2,3\n-4,\"0,5\",6\n", ",\f,\n1,2,3\n-4,.5,6\n",
                "Microphones, room 2\n,,\nx,y,z,\n1,2,3,\n-4,.5,6,\n,,,\n",
                "########\n# x, y and z of each microphone\n1 2 3\n#7 8 9\n-4 .5 6\n"});
  EXPECT_THAT(Must(LoadPoints("1,2,-3")).points, testing::ElementsAre(Point{1, 2, -3}));
}

TEST(PointsFileTest, ReadsWideText) {
  std::string little = "\xff\xfe";
  std::string big;
  for (const char c : std::string("x\ty\tz\r\n1\t2\t3\r\n-4\t0.5\t6\r\n")) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  ExpectPoints({little, big});
}

TEST(PointsFileTest, FindsTheColumnsByTheirNames) {
  ExpectPoints({"z,y,x\n3,2,1\n6,0.5,-4\n", "# Z Y X\n3 2 1\n6 0.5 -4\n",
                "name,X Coord,Y Coord,Z Coord\n\"mic, left\",1,2,3\n#2,-4,.5,6\n",
                "id\tnote\tx\ty\tz\n7\t\t1\t2\t3\n8\tby the door\t-4\t.5\t6\n",
                "load,x,y,z,gradient_x,nx\n0,1,2,3,nan,1\n0,-4,.5,6,9,1\n",
                ",0,1,2\n0,1,2,3\n1,-4,.5,6\n", "V1,V2,V3\n1,2,3\n-4,.5,6\n",
                "dx,dy,dz\n-,-,-\n1,2,3\n-4,.5,6\n"});
}

TEST(PointsFileTest, ConvertsTheUnitsOfTheHeaderToMetres) {
  for (const char* header : {"x [mm],y (cm),z/m", "pos_x_mm;pos_y_cm;pos_z_m", "X [MM] Y [cm] Z m",
                             "x in mm\ty in cm\tz in m", "x,y,z\n[mm],[cm],[m]"}) {
    const PointList list = Must(Load(std::string(header) + "\n1000 200 3\n-4000 50 6\n"));
    EXPECT_EQ(list.points, kPoints) << header;
    EXPECT_TRUE(list.was_converted);
  }
  for (const char* header : {"# x y z in mm", "x,y,z (mm)"})
    EXPECT_EQ(Must(Load(std::string(header) + "\n1000,2000,3000\n-4000,500,6000")).points, kPoints);
  EXPECT_FALSE(Must(Load("x [m],y [m],z [m]\n1,2,3\n")).was_converted);
}

TEST(PointsFileTest, NamesWhatItDoesNotUnderstand) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"1,2,3\n1,2\n", "line 2"},
      {"1,2,3,4\n", "line 1"},
      {"nan,nan,nan\n1,2,3\n", "line 1"},
      {"#N/A,#N/A,#N/A\n1,2,3\n", "line 1"},
      {"x,y,z\n1,2,3\n#N/A,1,2\n", "line 3"},
      {"x;y;z\n1;2;3\n#WERT!;1;2\n", "line 3"},
      {"x,y,z\n1,2,3\n,5,6\n", "line 3"},
      {"x,y,z\nx,y,z\n", "line 2"},
      {"x,y,z\n3,0,5,0,25\n", "line 2 has 5 cells"},
      {"x y z note\n1 2 3\n", "line 2 has 3 cells"},
      {"x;y;z\n1.000;0,5;1\n", "one decimal mark"},
      {"x\ty\tz\n1,000\t2\t3\n", "thousands"},
      {"azimuth,elevation,radius\n1,2,3\n", "'azimuth'"},
      {"# theta phi r\n1 2 3\n", "Angles are not read"},
      {"north,east,up\n1,2,3\n", "'north'"},
      {"V1,V2,V3,V4\n1,2,3,4\n", "no column x"},
      {"x,y,z,X\n1,2,3,4\n", "the same axis"},
      {"x [mm],y,z\n1,2,3\n", "only some"},
      {"x [yd],y,z\n1,2,3\n", "'yd'"},
      {"PK\x03\x04", "workbook"},
      {"x,y,z\n", "no points"}};
  for (const auto& [content, cause] : cases)
    EXPECT_THAT(std::string(Load(content).status().message()), testing::HasSubstr(cause))
        << content;
}

}  // namespace
}  // namespace h2bem::client
