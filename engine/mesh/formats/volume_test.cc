// Which surface a file with volume elements gives.

#include <gmock/gmock.h>

#include <random>
#include <string>

#include "absl/strings/str_format.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using ::testing::ElementsAre;

// A tetrahedron in the volume group 1, with these further elements.
std::string Tetrahedron(int count, const std::string& elements) {
  return absl::StrFormat(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n3 1 \"cabinet\"\n2 1 \"piston\"\n"
      "$EndPhysicalNames\n$Nodes\n4\n1 0 0 0\n2 3 0 0\n3 0 3 0\n4 0 0 3\n$EndNodes\n$Elements\n%d\n"
      "1 4 2 1 1 1 2 3 4\n%s$EndElements\n",
      count + 1, elements);
}

// Eight cubes that fill a larger one, each with its own points, which are off by up to `noise`.
std::string CellsWithOwnPoints(double noise) {
  std::mt19937 engine(std::lround(1e15 * noise));
  std::uniform_real_distribution<double> error(-noise, noise);
  std::string text = "*NODE\n";
  for (int node = 0; node < 64; ++node) {
    absl::StrAppendFormat(&text, "%d", node + 1);
    const int corner = node % 8 ^ (node / 2 % 2);  // Corners run around each square.
    for (int axis = 0; axis < 3; ++axis) {
      const int place = (node / 8 >> axis & 1) + (corner >> axis & 1);
      absl::StrAppendFormat(&text, ", %.17g", place + error(engine));
    }
    text += '\n';
  }
  text += "*ELEMENT, TYPE=C3D8";
  for (int node = 0; node < 64; ++node) {
    if (node % 8 == 0) absl::StrAppendFormat(&text, "\n%d", node / 8 + 1);
    absl::StrAppendFormat(&text, ", %d", node + 1);
  }
  return text;
}

TEST(VolumeTest, CellsThatShareNoNodesLoseTheirInnerFaces) {
  for (const double noise : {0.0, 1e-13}) {
    const MeshFile file = Read(CellsWithOwnPoints(noise));
    EXPECT_EQ(file.surface.triangles.size(), 48);
    EXPECT_TRUE(file.differs_from_first_rules);
  }
  EXPECT_EQ(Read(CellsWithOwnPoints(1e-3)).surface.triangles.size(), 96);
  const auto as_released = ReadMeshFile("", CellsWithOwnPoints(0), {.has_first_rules = true});
  EXPECT_EQ(as_released->surface.triangles.size(), 96);
}

TEST(VolumeTest, OneNamedFaceIsKeptWithAWarningUnlessTheUserChooses) {
  const std::string content = Tetrahedron(1, "2 2 2 1 1 2 4 1\n");
  const MeshFile face = Read(content);
  EXPECT_EQ(face.surface.triangles.size(), 1);
  const Finding omitted = face.omitted_boundary.value_or(Finding());
  EXPECT_EQ(omitted.count, 3);
  EXPECT_THAT(omitted.message, testing::HasSubstr("(1, 1, 0). For the whole boundary"));
  EXPECT_FALSE(ReadMeshFile("", content, {SurfaceChoice::kElements})->omitted_boundary);

  // The number 1 still means the face.
  const MeshFile whole = ReadMeshFile("", content, {SurfaceChoice::kBoundary}).value();
  EXPECT_FALSE(whole.omitted_boundary);
  EXPECT_THAT(whole.labels.groups,
              ElementsAre(MeshGroup{"piston", 1, {1}}, MeshGroup{"cabinet", 2, {0, 1, 2, 3}}));

  EXPECT_FALSE(
      Read(Tetrahedron(4, "2 2 2 1 1 2 4 1\n3 2 2 1 1 1 3 2\n4 2 2 1 1 2 3 4\n5 2 2 1 1 1 4 3\n"))
          .omitted_boundary);
}

TEST(VolumeTest, AnElementThatGmshRepeatsReversedIsOne) {
  const MeshFile face = Read(Tetrahedron(2, "2 2 2 1 1 1 2 4\n3 2 2 5 1 1 4 2\n"));
  EXPECT_THAT(face.surface.triangles, ElementsAre(Triangle{0, 1, 3}));
  EXPECT_THAT(face.labels.groups, ElementsAre(MeshGroup{"piston", 1, {0}}, MeshGroup{"5", 5, {0}}));
  EXPECT_TRUE(face.differs_from_first_rules);
  EXPECT_EQ(Read(Tetrahedron(1, "2 4 2 6 1 2 1 3 4\n")).surface.triangles.size(), 4);
}

}  // namespace
}  // namespace h2bem
