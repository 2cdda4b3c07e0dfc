#include "engine/mesh/formats/mesh_file.h"

#include <gtest/gtest.h>
#include <zlib.h>

#include "engine/mesh/sphere.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

std::vector<std::string> TextSamples() {
  const std::string points = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n0.5 -2 0.1\n";
  const std::string faces = "4 0 1 2 3\n3 1 0 4\n";
  return {*WriteMeshFile("a.off", Flap()),
          *WriteMeshFile("a.msh", Flap()),
          *WriteMeshFile("a.vtu", Flap()),
          "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0.5 -2 0.1\nf 1 2 3 4\nf 2 1 5\n",
          "ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\nproperty float y\n"
          "property float z\nelement face 2\nproperty list uchar int vertex_index\nend_header\n" +
              points + faces,
          "# vtk DataFile Version 3.0\nM\xfcller\nASCII\nDATASET POLYDATA\nPOINTS 5 float\n" +
              points + "POLYGONS 2 9\n" + faces};
}

// Takes the text for Latin-1.
template <class Unit>
std::string Widened(const std::string& text, std::endian order, bool marked) {
  std::string wide = marked ? Bytes<Unit>({0xfeff}, order) : "";
  for (const unsigned char c : text) wide += Bytes<Unit>({c}, order);
  return wide;
}

TEST(MeshFileTest, ReadsAnyLineEndsAndSpacing) {
  for (const std::string& text : TextSamples()) {
    for (const char* line_end : {"\r\n", "\r", "\r\r\n", "\n\n", " \t\n  "}) {
      ExpectMesh(Changed(text, "\n", line_end), Flap());
    }
    ExpectMesh(Changed(text, " ", "\t"), Flap());
    if (text.starts_with("ply")) ExpectMesh(Changed(text, " ", "\xc2\xa0"), Flap());
    ExpectMesh("\n" + text.substr(0, text.size() - 1), Flap());
    ExpectMesh(text + "\x1a", Flap());
  }
}

TEST(MeshFileTest, ReadsAnyUnicodeEncoding) {
  for (const std::string& text : TextSamples()) {
    ExpectMesh("\xef\xbb\xbf" + text, Flap());
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      for (const bool marked : {true, false}) {
        ExpectMesh(Widened<char16_t>(text, order, marked), Flap());
        ExpectMesh(Widened<char32_t>(text, order, marked), Flap());
      }
    }
  }
  ExpectRefusal(Widened<char16_t>("OFF", std::endian::little, true) + "\n",
                "byte 8: the UTF-16LE text is corrupt or cut short");
}

TEST(MeshFileTest, NamesTheFormatsThatItDoesNotRead) {
  ExpectRefusal("", "the file is empty");
  ExpectRefusal("\xef\xbb\xbf \r\n", "the file is empty");
  ExpectRefusal("ISO-10303-21;",
                "this is STEP, a CAD model that must be meshed first, which is not");
  ExpectRefusal("PK\x03\x04",
                "this is ZIP, as in 3MF, which is not read. The formats that are read");
  ExpectRefusal("# By a tool.\nMeshVersionFormatted 2\n",
                "this is Medit's MESH, which is not read");
  ExpectRefusal("<?xml version=\"1.0\"?>\n<COLLADA>", "this is COLLADA, which is not read");
  ExpectRefusal("office\xff", R"(no known mesh format starts with "office\xff". The formats)");
}

TEST(MeshFileTest, WritesWhatReadsBackExactly) {
  SurfaceMesh mesh = MakeSphere(3);
  mesh.vertices[0] = {-2.2250738585072014e-308, 1e6 + 1e-9, 1.0 / 3};
  ExpectMesh(*WriteMeshFile("sphere.off", mesh), mesh);
  ExpectMesh(*WriteMeshFile("SPHERE.MSH", mesh), mesh);
  EXPECT_EQ(Read(*WriteMeshFile("a.off.msh", mesh)).format, "Gmsh 2.2 ASCII");
  ExpectMesh(*WriteMeshFile("sphere.vtu", mesh), mesh);
  ExpectMesh(*WriteMeshFile("sphere.stl", mesh), AsSoup(mesh));
  EXPECT_EQ(WriteMeshFile("sphere.ply", mesh).status().code(), absl::StatusCode::kInvalidArgument);
}

TEST(MeshFileTest, WritesGroupsThatOverlapOrLeaveTrianglesOut) {
  const MeshLabels labels = {{4, 4, 9}, {{"a b", 2, {0, 1}}, {"c", 5, {1}}}};
  const std::string gmsh = *WriteMeshFile("a.msh", Flap(), labels);
  ExpectMesh(gmsh, Flap());
  EXPECT_EQ(Read(gmsh).labels.groups, labels.groups);
  EXPECT_NE(WriteMeshFile("a.vtu", Flap(), labels)->find("\"group\" format=\"ascii\">\n2\n2\n0\n<"),
            std::string::npos);
}

std::string Gzip(std::string text) {
  z_stream stream = {};
  deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

TEST(MeshFileTest, ExpandsGzipWithinItsLimit) {
  const std::string text = *WriteMeshFile("a.off", Flap());
  const std::string packed = Gzip(text);
  const auto megabytes = [](size_t count) { return std::string(count * 1'000'000, ' '); };
  ExpectMesh(packed, Flap());
  EXPECT_EQ(Read(packed).format, "OFF, gzip");
  ExpectMesh(Gzip(text.substr(0, 20)) + Gzip(text.substr(20)) + std::string(9, '\0'), Flap());
  ExpectMesh(Gzip(text + megabytes(10)), Flap());
  ExpectDamageIsCaught(packed, packed.size());
  ExpectRefusal(packed.substr(0, 30), "byte 30: the gzip data is cut short");
  ExpectRefusal(Gzip(text + megabytes(20)), "it expands to more than 200 times");
}

}  // namespace
}  // namespace h2bem
