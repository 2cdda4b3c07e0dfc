#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kGmsh[] = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 7 "all $Nodes"
$EndPhysicalNames
$Nodes
5
10 0 0 0
3 1 0 0
4000000000 1 1 0
7 0 1 0
1 0.5 -2 0.1
$EndNodes
$Elements
5
1 15 2 0 1 10
2 1 2 0 1 10 3
9 3 2 7 1 10 3 4000000000 7
4 9 4 7 1 1 -2 3 10 1 7 7 7
5 4 2 0 1 10 3 7 1
$EndElements
)";

TEST(GmshTest, KeepsTheFilesOrderWhateverTheNumbers) {
  ExpectMesh(kGmsh, Flap());
  EXPECT_EQ(Read(kGmsh).format, "Gmsh 2.2 ASCII");
  ExpectMesh(std::string("$Comments\nhello\n$EndComments\n") + kGmsh + "$NodeData\n1\n$EndNodeData",
             Flap());
}

TEST(GmshTest, ReadsNumbersThatAreConsecutiveOnlyAtFirst) {
  const std::string start = "$MeshFormat\n2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n";
  ExpectMesh(start + "5 1 1 0\n3 0 1 0\n4 0.5 -2 0.1\n$EndNodes\n$Elements\n2\n" +
                 "1 3 0 1 2 5 3\n2 2 0 2 1 4\n$EndElements\n",
             Flap());
  ExpectRefusal(start + "1 1 1 0\n", "line 8: node 1 is defined twice");
}

TEST(GmshTest, SaysWhatItLeftOut) {
  const std::vector<std::string> expected = {
      "Skipped 2 point or line elements.",
      "Skipped 1 volume element: only surface elements are used.",
      "Flattened 1 second-order element: only the corners are used, unless the mesh is refined.",
      "Split 1 polygon into triangles."};
  EXPECT_EQ(Read(kGmsh).notices, expected);
}

TEST(GmshTest, NamesTheLineAndTheCause) {
  ExpectRefusal(Changed(kGmsh, "7 0 1 0", "8 0 1 0"),
                "line 20: element 9 refers to node 7, which is not");
  ExpectRefusal(Changed(kGmsh, "7 0 1 0", "3 0 1 0"), "line 13: node 3 is defined twice");
  ExpectRefusal(Changed(kGmsh, "9 3 2", "9 999 2"), "line 20: element 9 has the unknown type 999");
  ExpectRefusal(Changed(kGmsh, "9 3 2", "9 2 2"),
                "line 20: expected the end of the line, found \"7\"");
  ExpectRefusal(Changed(kGmsh, "$Elements\n5", "$Elements\n4"),
                "line 22: expected \"$EndElements\"");
  ExpectRefusal(Changed(kGmsh, "2.2 0 8", "4 0 8"), "line 2: this is Gmsh 4, which is not read");
  ExpectRefusal(Changed(kGmsh, "2.2 0 8", "2.2 1 8"), "byte 24: expected the number 1");
}

TEST(GmshTest, KeepsTheElementsNumbersAndGroups) {
  const MeshLabels labels = Read(kGmsh).labels;
  EXPECT_EQ(labels.elements, (std::vector<int64_t>{9, 9, 4}));
  EXPECT_EQ(labels.groups, (std::vector<MeshGroup>{{"all $Nodes", 7, {0, 1, 2}}}));
  EXPECT_EQ(Read(Changed(kGmsh, "all $Nodes", "T\xfcr")).labels.groups[0].name, "T\xc3\xbcr");
  EXPECT_EQ(Read(Changed(kGmsh, "2 7 \"", "3 7 \"")).labels.groups[0].name, "7");
}

TEST(GmshTest, AnElementThatIsRepeatedForAnotherGroupIsOneElement) {
  const auto with = [](const char* line) {
    return Read(Changed(kGmsh, "5 4 2 0 1 10 3 7 1", line));
  };
  const MeshFile repeated = with("5 3 2 8 1 10 3 4000000000 7");
  EXPECT_EQ(repeated.surface.triangles, Flap().triangles);
  EXPECT_EQ(repeated.labels.groups.back(), (MeshGroup{"8", 8, {0, 1}}));
  // A repeat in the same group, or on another surface, is a duplicate.
  EXPECT_EQ(with("5 3 2 7 1 10 3 4000000000 7").surface.triangles.size(), 5);
  EXPECT_EQ(with("5 3 2 8 2 10 3 4000000000 7").surface.triangles.size(), 5);
}

TEST(GmshTest, ReadsBinaryInEitherByteOrder) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    std::string content =
        "$MeshFormat\n2.2 1 8\n" + Bytes({1}, order) + "\n$EndMeshFormat\n$Nodes\n5\n";
    int number = 0;
    for (const Vec3& at : Flap().vertices) {
      content += Bytes({++number}, order) + Bytes({at.x, at.y, at.z}, order);
    }
    content += "\n$EndNodes\n$Elements\n2\n" + Bytes({3, 1, 0, 1, 1, 2, 3, 4}, order) +
               Bytes({2, 1, 1, 2, 0, 2, 1, 5}, order) + "\n$EndElements";
    ExpectMesh(content, Flap());
    ExpectDamageIsCaught(content, content.size());
  }
}

constexpr char kVersion4[] = R"($MeshFormat
4.1 0 8
$EndMeshFormat
$Entities
0 0 2 0
1 0 0 0 1 1 0 2 5 -6 0
2 0 0 0 1 1 0 0 0
$EndEntities
$Nodes
2 5 1 50
2 1 1 2
50
2
0 0 0 0.5 0.5
1 0 0 0.5 0.5
2 2 0 3
3
4
1
1 1 0
0 1 0
0.5 -2 0.1
$EndNodes
$Elements
2 2 7 8
2 1 3 1
8 50 2 3 4
2 2 2 1
7 2 50 1
$EndElements)";

TEST(GmshTest, ReadsVersion4WithTheGroupsOfItsEntities) {
  ExpectMesh(kVersion4, Flap());
  const MeshLabels labels = Read(kVersion4).labels;
  EXPECT_EQ(labels.elements, (std::vector<int64_t>{8, 8, 7}));
  EXPECT_EQ(labels.groups, (std::vector<MeshGroup>{{"5", 5, {0, 1}}, {"6", 6, {0, 1}}}));
  ExpectRefusal(Changed(kVersion4, "2 2 7 8", "2 3 7 8"),
                "line 30: the blocks have 2 elements, but 3 are announced");
  ExpectRefusal(Changed(kVersion4, "2 5 1 50", "2 4000000000 1 50"),
                "line 10: the number of nodes is 4000000000, but only");
  ExpectDamageIsCaught(kVersion4, std::string(kVersion4).size());
}

TEST(GmshTest, CatchesDamage) { ExpectDamageIsCaught(kGmsh, std::string(kGmsh).size() - 1); }

}  // namespace
}  // namespace h2bem
