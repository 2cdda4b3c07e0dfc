#include <gmock/gmock.h>

#include <string>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using ::testing::ElementsAre;

constexpr char kAbaqus[] = R"(*Heading
** A comment, with *NODE in it.
*Node, nset=all
1, 0., 0.
2, 1., 0., 0.
3, 1., 1., 0.
4, , 1., 0.
5, 0.5, -2., 1.e-1
*Element, type=B31
1, 1, 2
*ELEMENT, TYPE=S4R,
  ELSET=Square
5, 1, 2,
   3, 4
*Element, type=STRI3
8, 2, 1, 5
*Elset, elset="flap, left"
1, 8,
*Elset, elset=both
SQUARE, "flap, left"
*Step
*End Step
)";

// Two cubes. The second is shifted along x, and then turned about the z axis.
constexpr char kAssembly[] = R"(*Part, name=Cube
*Node
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
*Element, type=C3D8R
1, 1, 2, 3, 4, 5, 6, 7, 8
*Elset, elset=Steel, generate
1, 1, 1
*End Part
*Assembly, name=Assembly
*Instance, name=A, part=Cube
*End Instance
*Instance, name=B, part=cube
3., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Elset, elset=_Lid_S2, internal, instance=B
1,
*Surface, type=ELEMENT, name=Lid
_Lid_S2, S2
*End Assembly
)";

TEST(AbaqusTest, ReadsShellsAndSets) {
  ExpectMesh(kAbaqus, Flap());
  const MeshFile file = Read(kAbaqus);
  EXPECT_THAT(file.labels.elements, ElementsAre(5, 5, 8));
  EXPECT_THAT(file.labels.groups,
              ElementsAre(MeshGroup{"both", 1, {0, 1, 2}}, MeshGroup{"flap, left", 2, {2}},
                          MeshGroup{"Square", 3, {0, 1}}));
  EXPECT_THAT(file.notices, testing::Contains(testing::HasSubstr("B31")));
}

TEST(AbaqusTest, PlacesInstancesAndNamesTheFacesOfSolids) {
  const MeshFile file = Read(kAssembly);
  ASSERT_EQ(file.surface.triangles.size(), 24);
  EXPECT_LT(Norm(file.surface.vertices[14] - Vec3{-1, 4, 1}), 1e-15);
  std::vector<std::string> names;
  names.reserve(file.labels.groups.size());
  for (const MeshGroup& group : file.labels.groups) names.push_back(group.name);
  ASSERT_THAT(names, ElementsAre("A", "B", "Lid", "A.Steel", "B.Steel"));
  EXPECT_THAT(file.labels.groups[2].triangles, ElementsAre(14, 15));
  for (const int32_t vertex : file.surface.triangles[14])
    EXPECT_EQ(file.surface.vertices[vertex].z, 1);
}

TEST(AbaqusTest, RefusesWhatWouldChangeTheMesh) {
  ExpectRefusal(Changed(kAbaqus, "*Step", "*NGEN"), "line 21: *NGEN is not read");
  ExpectRefusal(Changed(kAbaqus, "*Step", "*Include, input=more.inp"),
                "line 21: the included file was not sent");
  ExpectRefusal(Changed(kAbaqus, "nset=all", "system=C"), "line 3: nodes in cylindrical");
  ExpectRefusal(Changed(kAbaqus, "8, 2, 1, 5", "8, 2, 1, 6"),
                "line 16: element 8 refers to node 6");
  ExpectRefusal(Changed(kAbaqus, "SQUARE", "round"),
                "line 20: the element set \"round\" is not defined");
  ExpectRefusal(Changed(kAbaqus, "*Step", "*Elset, elset=a, generate\n1, 9999999999"),
                "line 22: with its ranges");
  ExpectRefusal("*KEYWORD\n*NODE\n", "this is LS-DYNA");
  ExpectDamageIsCaught(kAbaqus, std::string(kAbaqus).find("3, 4\n"));
  ExpectDamageIsCaught(kAssembly, std::string(kAssembly).find("*End Part"));
}

}  // namespace
}  // namespace h2bem
