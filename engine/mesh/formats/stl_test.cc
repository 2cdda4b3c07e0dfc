#include <gtest/gtest.h>

#include "absl/strings/match.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kStlSample[] = R"(solid square
facet normal 0 0 -1
 outer loop
  vertex 0 0 0
  vertex 1 0 0
  vertex 1 1 0
 endloop
endfacet
FACET NORMAL -1.#IND nan 0 OUTER LOOP VERTEX 0 0 0 VERTEX 1 1 0 VERTEX 0 1 0 ENDLOOP ENDFACET
endsolid square
solid the flap
facet outer loop
  vertex 1 0 0
  vertex 0 0 0
  vertex 5,0e-1 -2 1D-1
endloop endfacet
endsolid)";

std::string BinaryStl(const std::string& title, uint32_t count = 3) {
  std::string content = title + std::string(80 - title.size(), ' ');
  content += Bytes({count}, std::endian::little);
  const SurfaceMesh soup = AsSoup(Flap());
  for (size_t i = 0; i < soup.vertices.size(); ++i) {
    const Vector3<float> at = Cast<float>(soup.vertices[i]);
    if (i % 3 == 0) content += std::string(12, '\xff');
    content += Bytes({at.x, at.y, at.z}, std::endian::little);
    if (i % 3 == 2) content += "\r\n";
  }
  return content;
}

TEST(StlTest, ReadsTextWithSeveralSolids) {
  ExpectMesh(kStlSample, AsSoup(Flap()));
  const MeshFile file = Read(kStlSample);
  EXPECT_TRUE(file.is_soup);
  EXPECT_EQ(file.labels.groups,
            (std::vector<MeshGroup>{{"square", 1, {0, 1}}, {"the flap", 2, {2}}}));
  EXPECT_TRUE(Read(*WriteMeshFile("a.stl", Flap())).labels.groups.empty());
}

TEST(StlTest, ReadsBinaryWhateverItsTitleSays) {
  SurfaceMesh expected = AsSoup(Flap());
  expected.vertices.back().z = 0.1F;
  for (const char* title : {"", "solid part\nfacet", "OFF", "ply", "v 1 2 3", "\xff\xfe"}) {
    ExpectMesh(BinaryStl(title), expected);
  }
  ExpectMesh(BinaryStl("") + "\r\n", expected);
  ExpectMesh(BinaryStl("solid", 0), expected);
  EXPECT_EQ(Read(BinaryStl("solid")).format, "STL binary");
}

TEST(StlTest, NamesThePlaceAndTheCause) {
  ExpectRefusal(BinaryStl("solid").substr(0, 200),
                "byte 80: a binary STL file of 3 facets has 234 bytes, but this has 200");
  ExpectRefusal(BinaryStl("solid", 4'000'000'000),
                "byte 80: a binary STL file of 4000000000 facets");
  EXPECT_TRUE(absl::StartsWith(ReadMeshFile("A.STL", BinaryStl("", 2)).status().message(),
                               "A.STL: byte 80"));
  ExpectRefusal(BinaryStl("").replace(96, 4, "\xff\xff\xff\x7f"), "byte 96: a vertex is (nan");
  ExpectRefusal(Changed(kStlSample, "  vertex 1 1 0\n", ""),
                R"(line 6: expected "vertex", found "endloop")");
  ExpectRefusal(std::string(kStlSample).substr(0, 107),
                R"(line 8: expected "facet" or "endsolid", but the file ends)");
}

TEST(StlTest, CatchesDamage) {
  ExpectDamageIsCaught(kStlSample, std::string(kStlSample).find("endsolid") + 8);
  ExpectDamageIsCaught(BinaryStl("solid"), 234);
}

}  // namespace
}  // namespace h2bem
