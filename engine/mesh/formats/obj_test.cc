#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kObj[] = R"(# From a modeller
mtllib a.mtl
o My Part
v 0 0 0 1
v 1 0 0 0.5 0.5 0.5
v 1 1 0 # a comment
v 0 1 0
vt 0 0
vn 0 0 1
g top both
usemtl steel
s off
f 1/1/1 -3//1 3/1 \
  -1
l 1 2
g both
f 2 1 5
v 0,5 -2 0.1
)";

TEST(ObjTest, ReadsEveryKindOfIndex) {
  ExpectMesh(kObj, Flap());
  ExpectMesh(Changed(kObj, "\n", "\r\n"), Flap());
}

TEST(ObjTest, ObjectsGroupsAndMaterialsAreGroups) {
  EXPECT_EQ(Read(kObj).labels.groups, (std::vector<MeshGroup>{{"My Part", 1, {0, 1, 2}},
                                                              {"top", 2, {0, 1}},
                                                              {"both", 3, {0, 1, 2}},
                                                              {"steel", 4, {0, 1, 2}}}));
}

TEST(ObjTest, TellsOfKeywordsThatItDoesNotKnow) {
  EXPECT_EQ(Read(Changed(kObj, "s off", "vc 1 2")).notices[0],
            R"(Skipped 1 line with an unknown keyword, such as "vc".)");
}

TEST(ObjTest, NamesTheLineAndTheCause) {
  ExpectRefusal(Changed(kObj, "2 1 5", "2 1 6"),
                "line 17: a face refers to vertex 6, but the file has 5 vertices, numbered from 1");
  ExpectRefusal(Changed(kObj, "2 1 5", "2 1 0"), "line 17: a face refers to vertex 0");
  ExpectRefusal(Changed(kObj, "2 1 5", "2 1 -5"),
                "line 17: a face refers to vertex -5, but follows only 4");
  ExpectRefusal(Changed(kObj, "2 1 5", "2 1"), "line 17: expected a face's third corner");
  ExpectRefusal(Changed(kObj, "v 0 1 0", "v 0 1"), "line 7: expected a coordinate");
  ExpectRefusal(Changed(kObj, "v 0 1 0", "v 0, 1, 0"), "line 7: expected a coordinate");
  ExpectRefusal(Changed(kObj, "v 0 1 0", "v0 1 0"), "line 7: expected a keyword");
  ExpectRefusal(Changed(kObj, "s off", "surf 0 1"), "line 12: the file has a free-form surface");
}

TEST(ObjTest, CatchesDamage) { ExpectDamageIsCaught(kObj, std::string(kObj).find("  -1") - 8); }

}  // namespace
}  // namespace h2bem
