#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kPoints[] = "POINTS 5 float\n0 0 0 1 0\n0 1 1 0 0 1 0 0.5 -2 0.1\n";
constexpr char kMetadata[] =
    "\nMETADATA\nCOMPONENT_NAMES\nlines\n\nz\nINFORMATION 1\n"
    "NAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 2.06\n\n";

std::string VtkHeader(const std::string& kind, const std::string& encoding = "ASCII",
                      const std::string& title = "title") {
  return "# vtk DataFile Version 5.1\n" + title + "\n" + encoding + "\nDATASET " + kind + "\n";
}

std::string Polydata(const std::string& cells) { return VtkHeader("POLYDATA") + kPoints + cells; }

std::string Grid(const std::string& cells) {
  return VtkHeader("UNSTRUCTURED_GRID") + kPoints + cells;
}

std::string BinaryVtk(const std::string& cells) {
  return VtkHeader("UNSTRUCTURED_GRID", "BINARY") +
         "FIELD f 3\nnames 1 2 string\n\xc2hi\x80\x01!\n" + "flags 1 9 bit\n\n\n\nt 1 1 double\n" +
         Bytes({1.5}) + "\nPOINTS 5 double\n" +
         Bytes<double>({0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, -2, 0.1}) + kMetadata + cells +
         "\nCELL_TYPES 2\n" + Bytes<int32_t>({9, 5});
}

std::string BinaryWithOffsets() {
  return BinaryVtk("CELLS 3 7\nOFFSETS vtktypeint64\n" + Bytes<int64_t>({0, 4, 7}) +
                   "\nCONNECTIVITY vtktypeint32\n" + Bytes<int32_t>({0, 1, 2, 3, 1, 0, 4}));
}

TEST(VtkTest, ReadsPolygonsUnderAnyTitle) {
  for (const char* title : {"title", "", "ASCII", "binary dataset"}) {
    ExpectMesh(VtkHeader("POLYDATA", "ASCII", title) + kPoints +
                   "LINES 1 3\n2 0 1\npolygons 2 9\n4 0 1 2 3\n3 1 0 4\nPOINT_DATA 5\nSCALARS",
               Flap());
  }
}

TEST(VtkTest, TurnsEveryOtherTriangleOfAStrip) {
  EXPECT_EQ(Read(Polydata("TRIANGLE_STRIPS 1 6\n5 4 1 0 2 3\n")).surface.triangles,
            (Triangles{{4, 1, 0}, {0, 1, 2}, {0, 2, 3}}));
}

TEST(VtkTest, ReadsTheFacesOfAGrid) {
  // A pixel, a tetrahedron, a line and a quadratic triangle.
  const std::string content =
      Grid("CELLS 4 20\n4 0 1 3 2\n4 0 1 2 4\n2 0 1\n6 1 0 4 2 2 2\nCELL_TYPES 4\n8 10 3 22\n");
  ExpectMesh(content, Flap());
  EXPECT_EQ(Read(content).notices.size(), 4);
}

TEST(VtkTest, ReadsOffsetsAmongFieldsAndMetadata) {
  ExpectMesh(VtkHeader("POLYDATA") + "FIELD FieldData 4\nTIME 1 1 double\n0.5\n" + kMetadata +
                 "name 1 2 string\n\nPOINTS\nNULL_ARRAY\nids 2 1 vtkIdType\n1 2\n" + kPoints +
                 kMetadata + "POLYGONS 3 7\nOFFSETS vtktypeint64\n0 4 7\n" +
                 "CONNECTIVITY vtktypeint64\n0 1 2 3 1 0 4\n",
             Flap());
}

TEST(VtkTest, ReadsBothBinaryLayouts) {
  ExpectMesh(BinaryVtk("CELLS 2 9\n" + Bytes<int32_t>({4, 0, 1, 2, 3, 3, 1, 0, 4})), Flap());
  ExpectMesh(BinaryWithOffsets(), Flap());
}

TEST(VtkTest, NamesTheLineAndTheCause) {
  ExpectRefusal(Polydata("POLYGONS 1 4\n3 0 1 5\n"), "line 9: a face refers to vertex 5");
  ExpectRefusal(Polydata("POLYGONS 1 8\n3 0 1 2\n3 0 2 3\n"), "line 9: the 1 cells take 4 numbers");
  ExpectRefusal(Polydata("POLYGONS 1 4\n3 0 1 2\n3 0 2 3\n"), "line 10: expected the next section");
  ExpectRefusal(Polydata("POLYGONS 3 3\nOFFSETS int\n0 4 3\n"), "line 10: the OFFSETS must rise");
  ExpectRefusal(Grid("CELLS 1 4\n3 0 1 2\n"), "line 9: the CELLS have no CELL_TYPES");
  ExpectRefusal(Grid("CELLS 1 4\n3 0 1 2\nCELL_TYPES 2\n5 5\n"), "line 10: there are 2 CELL_TYPES");
  ExpectRefusal(Grid("CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n9\n"), "line 9: a cell of type 9 cannot");
  ExpectRefusal(Grid("CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n99\n"),
                "line 9: a cell has the unknown type");
  ExpectRefusal(VtkHeader("STRUCTURED_POINTS"), "line 4: this is a VTK data set of the kind");
}

TEST(VtkTest, CatchesDamage) {
  const std::string ascii = Polydata("POLYGONS 2 9\n4 0 1 2 3\n3 1 0 4");
  ExpectDamageIsCaught(ascii, ascii.size());
  ExpectDamageIsCaught(BinaryWithOffsets(), BinaryWithOffsets().size());
}

}  // namespace
}  // namespace h2bem
