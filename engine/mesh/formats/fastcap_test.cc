#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <complex>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

constexpr char kFlapPanels[] =
    "0 A flap\n"
    "Q lid 0 0 0  1 0 0  1 1 0  0 1 0\n"
    "T flap 1 0 0  0 0 0  0.5 -2 0.1\n";

// The list's own lines count from 1, and "tile" is a unit square at the origin.
MeshFile ReadWithTile(const std::string& list) {
  return Read(list + "\nFile tile\nQ pad 0 0 0 1 0 0 1 1 0 0 1 0\n");
}

void ExpectRefusalWithTile(const std::string& list, const std::string& start) {
  ExpectRefusal(list + "\nFile tile\nQ pad 0 0 0 1 0 0 1 1 0 0 1 0\n", start);
}

// Each group's name and its number of triangles, with a bar after the conductors.
std::string PartsOf(const MeshFile& file) {
  std::string text;
  for (const MeshGroup& group : file.labels.groups) {
    absl::StrAppendFormat(&text, "%s%s:%d%s", text.empty() ? "" : " ", group.name,
                          group.triangles.size(),
                          group.number == file.labels.conductor_count ? " |" : "");
  }
  return text;
}

TEST(FastCapTest, ReadsPanelsInAnySpelling) {
  const MeshFile file = Read(kFlapPanels);
  EXPECT_EQ(file.format, "FastCap panels");
  EXPECT_EQ(PartsOf(file), "lid:2 flap:1 |");
  EXPECT_THAT(file.labels.elements, ElementsAre(0, 0, 1));
  EXPECT_EQ(file.labels.panels.at(2).kind, PanelMedia::kUnstated);
  EXPECT_THAT(file.notices, IsEmpty());
  for (const char* title : {"", "* node\n", "# v\n", "solid flap\n", "OFF\n", "T junction\n",
                            "End plate\n", "g flap\n", "0flap\n", "\xef\xbb\xbf% 2D\n"})
    ExpectMesh(Changed(kFlapPanels, "0 A flap\n", title), Flap());
  ExpectMesh(Changed(kFlapPanels, "\n", "\r\n\r\n"), Flap());
  ExpectMesh(Changed(kFlapPanels, " ", "\t"), Flap());
  ExpectMesh(Changed(kFlapPanels, "0.1\n", "+.1E+00"), Flap());
  ExpectMesh(Changed(kFlapPanels, "\nT", " * The lid.\n0 Another file\nt"), Flap());
  ExpectDamageIsCaught(kFlapPanels, 35);
}

TEST(FastCapTest, LeavesOtherFormatsAlone) {
  EXPECT_EQ(Read("# c 1 2 3\ng a\ns 1\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").format, "OBJ");
  EXPECT_THAT(Read("*Heading\nT joint 3 mm by 4\n*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n"
                   "*Element,type=S3\n1,1,2,3\n")
                  .format,
              StartsWith("Abaqus"));
  ExpectRefusal("0\nSECTION\n2\nHEADER\n", "this is DXF");
}

TEST(FastCapTest, SplitsAwkwardPanels) {
  const auto areas = [](const std::string& corners) {
    return TriangleAreas(Read("Q a " + corners).surface);
  };
  EXPECT_THAT(areas("0 0 0  2 1 0  4 0 0  2 3 0"), ElementsAre(2, 2));
  EXPECT_THAT(areas("0 0 0  1 0 0  2 0 0  1 2 0"), ElementsAre(1, 1));
  EXPECT_THAT(areas("0 0 0  0 0 0  2 0 0  0 1 0"), ElementsAre(1));
  EXPECT_THAT(areas("0 0 0  2 0 0  0 1 0  0 0 0"), ElementsAre(1));
  EXPECT_THAT(Read("Q a 0 0 0  1 0 0  1 1 .1  0 1 0").notices,
              ElementsAre(StartsWith("Split a warped")));
  ExpectRefusal("Q a 0 0 0  1 1 0  1 0 0  0 1 0", "line 1: the panel's edges cross");

  const std::string flap = kFlapPanels;
  const MeshFile file =
      Read(flap + "Q lid 1 1 0 1 0 0 0 0 0 0 1 0\nT lid 0 0 0 1 0 0 2 0 0\nT b 0 0 1 1 0 1 0 1 1");
  EXPECT_EQ(PartsOf(file), "lid:2 flap:1 b:1 |");
  EXPECT_THAT(file.labels.elements, ElementsAre(0, 0, 1, 4));
  EXPECT_THAT(file.notices, ElementsAre("Dropped a panel without area. See line 5.",
                                        "Dropped a repeated panel, as FastCap2 does. See line 4."));
  ExpectRefusal(flap + "T b 0 0 0 1 0 0 2 0 0", "line 4: the conductor \"b\" has no area");
  EXPECT_EQ(PartsOf(ReadWithTile("C tile 1 0 0 0 +\nC tile 2 0 0 0")), "pad:4 |");
  EXPECT_EQ(PartsOf(ReadWithTile("D tile 1 2 0 0 0 0 0 1\nD tile 2 1 0 0 0 0 0 -1")), "tile:2");
}

TEST(FastCapTest, JoinsAndNamesConductors) {
  EXPECT_EQ(PartsOf(ReadWithTile("C tile 1 0 0 0 +\nC tile 1 0 0 1")), "pad:4 |");
  EXPECT_EQ(PartsOf(ReadWithTile("C tile 1 0 0 0\nD tile 1 2 0 0 1 0 0 0\nC tile 1 0 0 2\n"
                                 "G top\nC tile 1 0 0 3\nG top\nC tile 1 0 0 4")),
            "pad%GROUP1:2 pad%GROUP3:2 pad%top:2 pad%top%4:2 | tile:2");
  const MeshFile across = ReadWithTile("C tile 1 0 0 0 +\nD tile 1 2 0 0 1 0 0 0\nC tile 1 0 0 2");
  EXPECT_EQ(PartsOf(across), "pad:4 | tile:2");
  EXPECT_THAT(across.notices, ElementsAre(StartsWith("Kept a + in force")));
  EXPECT_EQ(PartsOf(ReadWithTile("C two 1 0 0 0 +\nC two 1 5 0 0\n"
                                 "File two\nC tile 1 0 0 0\nC tile 1 0 0 1")),
            "pad%GROUP2:4 pad%GROUP3:4 |");

  const std::string flap = kFlapPanels;
  EXPECT_EQ(PartsOf(Read(flap + "N lid x\nN flap lid\nn x flap")), "flap:2 lid:1 |");
  const MeshFile merged = Read(flap + "N lid flap");
  EXPECT_EQ(PartsOf(merged), "flap:3 |");
  EXPECT_THAT(merged.notices, ElementsAre(StartsWith("Merged two conductors")));
  ExpectRefusal(flap + "N lip x", "line 4: N renames \"lip\", but no earlier panel");
}

TEST(FastCapTest, FindsTheSidesOfInterfaces) {
  const auto side = [](const std::string& list) {
    const PanelMedia media = ReadWithTile(list).labels.panels.at(0);
    EXPECT_EQ(media.kind, PanelMedia::kBetween);
    EXPECT_TRUE(media.outer == 2.0 && media.inner == 3.0);
    return media.toward_outer.z;
  };
  EXPECT_EQ(side("D tile 2 3  0 0 0  0 0 1"), 1);
  EXPECT_EQ(side("D tile 2 3  0 0 0  0 0 1 -"), -1);
  EXPECT_EQ(side("B tile 2 3  0 0 0  0 0 1 -+"), -1);
  // Only the offsets of enclosing lines move the line's point, but all move a panel's own.
  EXPECT_EQ(side("D tile 2 3  0 0 5  0 0 1"), -1);
  EXPECT_EQ(side("C list 7  0 0 5\nFile list\nD tile 2 3  0 0 0  0 0 1"), 1);
  EXPECT_EQ(side("D own 2 3  0 0 5  0 0 0\nFile own\nT a 0 0 0  0 1 0  1 0 0  0 0 1"), 1);
  ExpectRefusalWithTile("D tile 2 3  0 0 1  7 7 1",
                        "line 3: the reference point (7, 7, 1) from line 1 lies in this panel's");
}

TEST(FastCapTest, ConjugatesPermittivities) {
  for (const std::string text : {"3-j0.5", "3 - j 0.5", "3 -j.5", "3- J5e-1", "3 - j0.5"}) {
    const MeshFile file = ReadWithTile("C tile " + text + " -1 0 0");
    EXPECT_EQ(file.labels.panels.at(0).kind, PanelMedia::kOneSide);
    EXPECT_EQ(file.labels.panels.at(0).outer, std::complex(3.0, 0.5)) << text;
    EXPECT_EQ(file.surface.vertices.at(0).x, -1);
  }
  for (const std::string text : {"0", "-2", "0-j1", "1e400"})
    ExpectRefusalWithTile("*\nC tile 1 0 0 0\nC tile " + text + " 0 0 1", "line 3: ");
  ExpectRefusalWithTile("D tile 1 -2 0 0 0 0 0 1", "line 1: a permittivity is \"-2\", but must");
}

TEST(FastCapTest, AddsOffsetsAsDecimals) {
  const MeshFile file = Read("C a 1 0.2 10 0\nFile a\nT a 0.1 -9.9 0  1 0 0  0 1 0");
  EXPECT_TRUE(file.surface.vertices.at(0) == (Vec3{0.3, 0.1, 0}));
}

TEST(FastCapTest, MentionsWhatItSkips) {
  EXPECT_THAT(
      ReadWithTile("My list\nC tile 1 0 0 0\nEnd\nQ\nT\nF spare\nE").notices,
      ElementsAre("Skipped a line after End, as FasterCap does. See line 4, the first of 2.",
                  "Took a first line for a title. See line 1.",
                  "Skipped a File section that no line includes. See line 6."));
}

TEST(FastCapTest, RefusesByName) {
  const std::string flap = kFlapPanels;
  const std::string patran = "25       0       0       1       0       0       0       0       0\n";
  ExpectRefusal(patran, "this is a Patran neutral file");
  ExpectRefusal("C a 1 0 0 0\nFile a\n" + patran, "line 3: this is a Patran neutral file");
  ExpectRefusal("* 2D lines\nC a 1 0 0\n", "its title marks a 2D problem");
  ExpectRefusal("*\nS a 0 0 1 0\n", "line 2: an S line belongs to a 2D problem");
  ExpectRefusal("C gone.qui 1 0 0 0", "line 1: the file \"gone.qui\" was not found");
  ExpectRefusal("C a 1 0 0 0\nFile a\nC b 1 0 0 0\nFile b\nC a 1 0 0 0",
                "line 5: the file \"a\" includes itself");
  ExpectRefusal("C a 1 0 0 0\nFile a\nEnd", "line 1: the file \"a\" has no panels");
  ExpectRefusalWithTile("C tile 1 0 0 0\nFile tile", "line 3: there are two files");
  ExpectRefusalWithTile("C tile 1 0 0 0 -", "line 1: expected the end of the line");
  ExpectRefusal(flap + "X a\n", "line 4: expected a statement");
  ExpectRefusal(flap + "0 0 1\n", "line 4: expected a statement");
  ExpectRefusal(Changed(flap, "0 1 0\n", "0 1\n"), "line 2: expected a coordinate, but the line");
  ExpectRefusal(Changed(flap, "0 1 0\n", "0 1 0 5\n"), "line 2: expected a coordinate of the ref");
  ExpectRefusal(Changed(flap, "0.1", "nan"), "line 3: a coordinate is nan");
  ExpectRefusal(
      "C a.qui 1 0 0 0\nEnd\nFile a.qui\n* h2bem: line 1 of a.qui\n" + flap + "Q a 1\nEnd",
      "line 4 of a.qui: expected a coordinate");
}

TEST(FastCapTest, BoundsNestedLists) {
  const auto refusal = [](int levels, int copies) {
    std::string text;
    for (int level = 0; level < levels; ++level) {
      for (int i = 0; i < copies; ++i) absl::StrAppendFormat(&text, "C %d 1 0 0 %d\n", level, i);
      absl::StrAppendFormat(&text, "File %d\n", level);
    }
    return ReadMeshFile("sample", text + kFlapPanels).status().ToString();
  };
  EXPECT_EQ(refusal(64, 1), "OK");
  EXPECT_THAT(refusal(65, 1), HasSubstr("nests more than 64 files deep"));
  EXPECT_THAT(refusal(60, 9), HasSubstr("expands to more than 524288 panels"));
}

TEST(FastCapTest, TheCheckKeepsTheLabelsAndReportsNothingNormal) {
  const MeshFile file = Read(std::string(kFlapPanels) +
                             "T flap 0 0 0  1 0 0  0 0 1\nT lid 1 0 0  1 .5 0  2 0 0\n"
                             "T lid 1 .5 0  2 0 0  1 1 0");
  const absl::StatusOr<CheckedMesh> mesh = CheckMesh(file.surface, file.labels);
  ASSERT_TRUE(mesh.ok()) << mesh.status();
  EXPECT_THAT(mesh->report.findings, IsEmpty());
  EXPECT_NE(mesh->Find(FindingKind::kNonManifoldEdges), nullptr);
  EXPECT_EQ(mesh->labels.conductor_count, 2);
  EXPECT_EQ(mesh->labels.panels.size(), mesh->surface.triangles.size());
}

}  // namespace
}  // namespace h2bem
