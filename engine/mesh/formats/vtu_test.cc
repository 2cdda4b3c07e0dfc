#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

constexpr char kVtu[] = R"(<?xml version="1.0"?>
<!-- Two pieces -->
<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
<Piece NumberOfPoints=" 4" NumberOfCells="2">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">
0 0 0 1 0 0 <InformationKey>7</InformationKey> 1 1 0 0 1 0</DataArray></Points>
<Cells>
<DataArray type="Int32" Name="connectivity" format="ascii">0 1 0 1 2 3</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">2 6</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">3 9</DataArray>
</Cells></Piece>
<Piece NumberOfPoints="3" NumberOfCells="1">
<Points><DataArray type="Float64" format="ascii">1 0 0 0 0 0 0.5 -2 0.1</DataArray></Points>
<Cells>
<DataArray type="UInt8" Name="connectivity" format="binary">AwAAAA==
AAEC</DataArray>
<DataArray type="UInt8" Name="offsets" format="binary">AQAAAAM=</DataArray>
<DataArray type="UInt8" Name="types" format="appended" offset="0"/>
</Cells></Piece></UnstructuredGrid>
<AppendedData encoding="base64">_AQAAAAU=</AppendedData></VTKFile>)";

TEST(VtuTest, JoinsPiecesInAnyEncoding) {
  SurfaceMesh expected = Flap();
  expected.vertices.insert(expected.vertices.begin() + 4, {{1, 0, 0}, {0, 0, 0}});
  expected.triangles[2] = {4, 5, 6};
  ExpectMesh(kVtu, expected);
  EXPECT_EQ(Read(kVtu).labels.elements, (std::vector<int64_t>{1, 1, 2}));
}

TEST(VtuTest, NamesTheLineAndTheCause) {
  ExpectRefusal(Changed(kVtu, "1 2 3<", "1 2 4<"),
                R"(line 8: number 6 of the array "connectivity" is 4, but must be from 0 to 3)");
  ExpectRefusal(Changed(kVtu, R"(" 4")", R"("2000000000")"),
                R"(line 5: the array "Points" has 12 numbers, but needs 6000000000)");
  ExpectRefusal(Changed(kVtu, "-2 0.1", "-2 nan"), "line 13: a vertex is (0.5, -2, nan)");
  ExpectRefusal(Changed(kVtu, ">2 6<", ">7 6<"), "line 7: the offsets must not fall");
  ExpectRefusal(Changed(kVtu, ">3 9<", ">3 99<"), "line 7: a cell has the unknown type 99");
  ExpectRefusal(Changed(kVtu, "AQAAAAM=", "AgAAAAM="),
                R"(line 17: the array "offsets" has 2 bytes, but)");
  ExpectRefusal(Changed(kVtu, R"(Cells="1")", R"(Cells="2000000000")"),
                R"(line 17: the array "offsets" needs 2000000000 bytes)");
  ExpectRefusal(Changed(kVtu, "</Cells></Piece>\n<P", "</Piece>\n<P"),
                "line 11: the XML is corrupt");
  ExpectRefusal(Changed(kVtu, R"("UnstructuredGrid")", R"("PUnstructuredGrid")"),
                R"(line 3: this is a VTK data set of the kind "PUnstructuredGrid", which is not)");
}

TEST(VtuTest, CatchesDamage) { ExpectDamageIsCaught(kVtu, std::string(kVtu).size()); }

}  // namespace
}  // namespace h2bem
