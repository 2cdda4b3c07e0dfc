// The names of parts, where a format has no place of its own for them.

#include <gmock/gmock.h>

#include <string>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using ::testing::ElementsAre;
using Groups = std::vector<MeshGroup>;

Groups GroupsOf(const std::string& content) { return Read(content).labels.groups; }

// Elements 11 and 12 have property 1, and 13 has property 2.
Groups NastranGroups(const std::string& comments) {
  return GroupsOf(
      "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,1.,1.,0.\nGRID,4,,0.,1.,0.\n"
      "CTRIA3,11,1,1,2,3\nCTRIA3,12,1,1,3,4\nCTRIA3,13,2,2,1,4\n" +
      comments);
}

TEST(GroupNamesTest, MaterialsFollowTheGroupsOfAnObjFileAndChangeNone) {
  EXPECT_THAT(
      GroupsOf("v 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl Left ear\no head\nf 1 2 3\ng neck\n"
               "f 1 2 3\nusemtl head\nf 1 2 3\nusemtl 1\nf 1 2 3\nusemtl (null)\nf 1 2 3\n"),
      ElementsAre(MeshGroup{"head", 1, {0, 1, 2, 3, 4}}, MeshGroup{"neck", 2, {1, 2, 3, 4}},
                  MeshGroup{"Left ear", 3, {0, 1}}, MeshGroup{"material:head", 4, {2}},
                  MeshGroup{"material:1", 5, {3}}));
}

TEST(GroupNamesTest, CommentsNameNastransProperties) {
  const Groups named = {{"1", 1, {0, 1}}, {"the cone", 2, {2}}};
  for (const char* comments :
       {"$ANSA_NAME_COMMENT;2;PSHELL;the cone;;NO;NO;\n$ANSA_NAME_COMMENT;1;MAT1;steel;;NO;\n",
        "$ANSA_NAME_COMMENT;2;PSHELL;the c~\n$one;;NO;\n", "$ANSA_NAME;2;PSHELL;~\n$the cone\n",
        "$ANSA_NAME;2;PSHELL;\n$the cone\n", "$HMNAME PROP          2\"the cone\" 4\n",
        "$HMNAME COMP          2\"the cone\"\n$HMNAME MAT 1\"steel\"\n",
        "$HMNAME COMP          9\"the cone\"   2 \"shell\" 4\n"}) {
    EXPECT_EQ(NastranGroups(comments), named) << comments;
  }
  EXPECT_EQ(NastranGroups("$HMNAME PROP 2\"1\"\n").back().name, "property:1");
}

TEST(GroupNamesTest, HyperMeshsComponentsListTheirElements) {
  EXPECT_THAT(
      NastranGroups("$HMMOVE        1\n$             12THRU\n$             13\n$\n"
                    "$HMNAME COMP                   1\"cone\"\n"),
      ElementsAre(MeshGroup{"1", 1, {0, 1}}, MeshGroup{"2", 2, {2}}, MeshGroup{"cone", 3, {1, 2}}));
  EXPECT_EQ(NastranGroups("$HMNAME COMP 7\"lid\"\n$HMCOMP ID 7\nCTRIA3,14,1,2,3,4\n").back(),
            (MeshGroup{"lid", 3, {3}}));
}

TEST(GroupNamesTest, LegacyVtkHasGmshsGroupsAmongItsCellData) {
  const std::string mesh =
      "# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 float\n"
      "0 0 0 1 0 0 0 1 0\nCELLS 3 11\n2 0 1\n3 0 1 2\n3 0 2 1\nCELL_TYPES 3\n3 5 5\n"
      "POINT_DATA 3\nSCALARS group int\nLOOKUP_TABLE default\n1 1 1\n"
      "CELL_DATA 3\nVECTORS v float\n0 0 0 0 0 0 0 0 0\n";
  const Groups second = {{"8", 8, {1}}};
  EXPECT_EQ(GroupsOf(mesh + "SCALARS CellEntityIds int 1\nLOOKUP_TABLE default\n4\n-1\n8\n"),
            second);
  EXPECT_EQ(GroupsOf(mesh + "FIELD FieldData 1\ngmsh:physical 1 3 vtktypeint32\n4 0 8\n"), second);
  const MeshFile cut = Read(mesh + "SCALARS CellEntityIds int 1\nLOOKUP_TABLE default\n4\n");
  EXPECT_THAT(cut.labels.groups, testing::IsEmpty());
  EXPECT_THAT(cut.notices, testing::Contains(testing::HasSubstr("Skipped the groups")));
}

TEST(GroupNamesTest, OurOwnVtuKeepsNamesAndOverlaps) {
  const Groups groups = {{"<\"é\" & co>", 2, {0, 2}}, {"all", 5, {0, 1, 2}}, {"9", 9, {2}}};
  EXPECT_EQ(GroupsOf(WriteMeshFile("flap.vtu", Flap(), {{}, groups}).value()), groups);
}

TEST(GroupNamesTest, AnErrorNamesTheIncludedFileAndItsLine) {
  const std::string deck =
      "BEGIN BULK\n$ h2bem: line 1 of nodes.bdf\nBEGIN BULK\nGRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\n"
      "GRID,3,,1.,1.,0.\nENDDATA\n$ h2bem: line 3 of main.bdf\n\nCTRIA3,1,1,1,2,3\nENDDATA\n";
  EXPECT_EQ(Read(deck).surface.triangles.size(), 1);
  ExpectRefusal(Changed(deck, "GRID,3", "GRID,2"), "line 4 of nodes.bdf: grid point 2");
  ExpectRefusal(Changed(deck, "1,2,3", "1,2,4"), "line 4 of main.bdf: element 1");
}

}  // namespace
}  // namespace h2bem
