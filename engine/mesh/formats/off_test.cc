#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kVertices[] = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n0.5 -2 0.1\n";

std::string Off(const std::string& header, const std::string& faces = "4 0 1 2 3\n3 1 0 4\n") {
  return header + kVertices + faces;
}

TEST(OffTest, ReadsEachStyleOfHeader) {
  for (const char* header : {"OFF\n5 2 0\n", "OFF 5 2 6\n", "OFF5 2 0\n", "OFF\n5 2\n",
                             "# by a tool\n\nOFF # keyword\n# counts\n 5\t2 0#here\n\n"}) {
    ExpectMesh(Off(header), Flap());
  }
}

TEST(OffTest, IgnoresNormalsColorsAndEdges) {
  ExpectMesh(
      "CNOFF\n5 2 1\n0 0 0 0 0 1 9 9 9 255\n1 0 0 0 0 1 9 9 9 255\n1 1 0 0 0 1 9 9 9 255\n"
      "0 1 0 0 0 1 9 9 9 255\n0.5 -2 0.1 0 0 1 9 9 9 255\n4 0 1 2 3 255 0 0\n3 1 0 4 .5 .5 .5 1\n0 "
      "1\n",
      Flap());
}

TEST(OffTest, ReadsNumbersAsFortranAndNumpyWriteThem) {
  ExpectMesh(
      "OFF\n5 2 0\n0. -0 .0\n+1 0 0\n1.0D+00 10d-1 0\n0 1E0 0\n+.5 -2 1.0D-01\n"
      "4.0e+00 0.0e+00 1.0e+00 2.0e+00 3.0e+00\n3 +1 0 004\n",
      Flap());
}

TEST(OffTest, NamesTheLineAndTheCause) {
  ExpectRefusal(Off("OFF\n5 1 0\n", "3 0 1 5\n"),
                "line 8: a face refers to vertex 5, but the file has 5 vertices, numbered from 0");
  ExpectRefusal(Off("OFF\n5 1 0\n", "3 0 1 -1\n"), "line 8: a face refers to vertex -1");
  ExpectRefusal(Off("OFF\n5 1 0\n", "3 0 1 2.5\n"),
                "line 8: expected a vertex index, found \"2.5\"");
  ExpectRefusal(Off("OFF\n5 2 0\n", "3 0 1\n3 0 1 2\n"),
                "line 8: expected a vertex index, but the line ends");
  ExpectRefusal(Off("OFF\n5 3 0\n"), "line 9: the file ends after 2 of its 3 faces");
  ExpectRefusal(Off("OFF\n5 1 0\n"), "line 9: the file goes on after");
  ExpectRefusal(Off("OFF\n5 0 0\n", ""), "line 7: the file has no triangles");
  ExpectRefusal("OFF\r1 0 0\r0 nan 0\r", "line 3: a vertex is (0, nan, 0)");
  ExpectRefusal("OFF\r\n1 0 0\r\n0,5 0 0\r\n",
                "line 3: expected a coordinate, found \"0,5\" (numbers");
  ExpectRefusal("OFF\n1 0 0\n0 +-1 0\n", "line 3: expected a coordinate");
  ExpectRefusal("OFF\n1 0 0\n0 1e999 0\n", "line 3: expected a coordinate");
  ExpectRefusal("OFF\n4000000000 4000000000 0\n", "line 2: the number of vertices is 4000000000");
  ExpectRefusal("OFF\n-1 0 0\n", "line 2: the number of vertices is -1");
  ExpectRefusal(Off("4OFF\n5 2 0\n"), "line 1: this is OFF with a dimension");
  ExpectRefusal("OFF BINARY\n", "line 1: this is binary OFF");
}

TEST(OffTest, CatchesDamage) {
  const std::string content = Off("OFF\n5 2 0\n");
  ExpectDamageIsCaught(content, content.size() - 1);
}

}  // namespace
}  // namespace h2bem
