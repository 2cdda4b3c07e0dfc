#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kObjSample[] = R"(# From a modeller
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

std::string ChangedObj(const char* from, const char* to) {
  return absl::StrReplaceAll(kObjSample, {{from, to}});
}

TEST(ObjTest, ReadsEveryKindOfIndex) {
  ExpectMesh(kObjSample, Flap());
  ExpectMesh(ChangedObj("\n", "\r\n"), Flap());
}

TEST(ObjTest, ObjectsGroupsAndMaterialsAreGroups) {
  EXPECT_EQ(Read(kObjSample).labels.groups, (std::vector<MeshGroup>{{"My Part", 1, {0, 1, 2}},
                                                                    {"top", 2, {0, 1}},
                                                                    {"both", 3, {0, 1, 2}},
                                                                    {"steel", 4, {0, 1, 2}}}));
}

TEST(ObjTest, TellsOfKeywordsThatItDoesNotKnow) {
  EXPECT_EQ(Read(ChangedObj("s off", "vc 1 2")).notices[0],
            R"(Skipped 1 line with an unknown keyword, such as "vc".)");
}

TEST(ObjTest, NamesTheLineAndTheCause) {
  ExpectRefusal(ChangedObj("2 1 5", "2 1 6"),
                "line 17: a face refers to vertex 6, but the file has 5 vertices, numbered from 1");
  ExpectRefusal(ChangedObj("2 1 5", "2 1 0"), "line 17: a face refers to vertex 0");
  ExpectRefusal(ChangedObj("2 1 5", "2 1 -5"),
                "line 17: a face refers to vertex -5, but follows only 4");
  ExpectRefusal(ChangedObj("2 1 5", "2 1"), "line 17: expected a face's third corner");
  ExpectRefusal(ChangedObj("v 0 1 0", "v 0 1"), "line 7: expected a coordinate");
  ExpectRefusal(ChangedObj("v 0 1 0", "v 0, 1, 0"), "line 7: expected a coordinate");
  ExpectRefusal(ChangedObj("v 0 1 0", "v0 1 0"), "line 7: expected a keyword");
  ExpectRefusal(ChangedObj("s off", "surf 0 1"), "line 12: the file has a free-form surface");
}

TEST(ObjTest, CatchesDamage) {
  ExpectDamageIsCaught(kObjSample, std::string(kObjSample).find("  -1") - 8);
}

}  // namespace
}  // namespace h2bem
