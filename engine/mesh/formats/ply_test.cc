#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

// Faces come first, z comes before x, and other elements and properties are in the way.
std::string PlyHeader(const std::string& format) {
  return "ply\nformat " + format + R"( 1.0
comment end_header
element face 2
property list uchar float texcoord
property list uint16 int vertex_indices
element nothing 7
element vertex 5
property double z
property float x
property uchar red
property short y
element edge 1
property int32 vertex1
end_header
)";
}

std::string Ascii() {
  return PlyHeader("ascii") +
         "2 0.5 -nan(ind) 4 0 1 2 3\n0 3 1 0 4\n0 0 9 0\n0 1 9 0\n0 1 9 1\n0 0 9 1\n0.1 0.5 9 "
         "-2\n1\n";
}

std::string BinaryPly(std::endian order) {
  std::string content =
      PlyHeader(order == std::endian::big ? "binary_big_endian" : "binary_little_endian");
  content += '\2' + Bytes<float>({0.5, 0.5}, order) + Bytes<uint16_t>({4}, order) +
             Bytes<int32_t>({0, 1, 2, 3}, order);
  content += '\0' + Bytes<uint16_t>({3}, order) + Bytes<int32_t>({1, 0, 4}, order);
  for (const auto& [x, y, z] : Flap().vertices) {
    content += Bytes({z}, order) + Bytes({static_cast<float>(x)}, order) + '\n' +
               Bytes({static_cast<int16_t>(y)}, order);
  }
  return content + Bytes<int32_t>({1}, order);
}

TEST(PlyTest, ReadsAscii) { ExpectMesh(Ascii(), Flap()); }

TEST(PlyTest, ReadsBothByteOrders) {
  ExpectMesh(BinaryPly(std::endian::big), Flap());
  ExpectMesh(BinaryPly(std::endian::little), Flap());
  EXPECT_EQ(Read(BinaryPly(std::endian::big)).format, "PLY binary big-endian");
}

TEST(PlyTest, ReadsBinaryDataBehindAWindowsHeader) {
  const std::string header = PlyHeader("binary_big_endian");
  ExpectMesh(Changed(header, "\n", "\r\n") + BinaryPly(std::endian::big).substr(header.size()),
             Flap());
}

TEST(PlyTest, NamesThePlaceAndTheCause) {
  ExpectRefusal(Changed(Ascii(), "1 0 4", "1 0 5"), "line 17: a face refers to vertex 5");
  ExpectRefusal(Changed(Ascii(), "0 1 9 1", "0 1 9 1 1"), "line 20: expected the end of the line");
  ExpectRefusal(Changed(Ascii(), "short y", "short v"), "line 15: the header must give a vertex");
  ExpectRefusal(Changed(Ascii(), "vertex_indices", "points"),
                "line 15: the header must give a face");
  ExpectRefusal(Changed(Ascii(), "double z", "real z"), "line 9: expected a type");
  ExpectRefusal(Changed(Ascii(), "vertex 5", "vertex 2000000000"),
                "line 8: the number of \"vertex\" elements is");
  ExpectRefusal(Ascii() + "1\n", "line 24: the file goes on");

  const std::string binary = BinaryPly(std::endian::little);
  ExpectRefusal(binary.substr(0, binary.size() - 1),
                "byte " + std::to_string(binary.size() - 4) + ": expected a property's value");
}

TEST(PlyTest, CatchesDamage) {
  ExpectDamageIsCaught(Ascii(), Ascii().size() - 1);
  ExpectDamageIsCaught(BinaryPly(std::endian::big), BinaryPly(std::endian::big).size());
}

}  // namespace
}  // namespace h2bem
