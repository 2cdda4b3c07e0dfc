#include "engine/mesh/formats/unread.h"

#include <utility>

#include "absl/strings/str_format.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {
namespace {

constexpr std::string_view kReadFormats =
    "The formats that are read are Gmsh 2.2 and 4.1, STL, OBJ, PLY, OFF, VTK, VTU, VTP, Nastran, "
    "UNV, Abaqus, FastCap and FasterCap";

}  // namespace

// The header of a packet has nine integers, and the title's and the summary's packets come first.
bool IsPatranNeutral(std::string_view content) {
  Scanner in(content);
  const std::string_view packet = in.NextWord();
  int integers = 1;
  while (ParseInteger(in.Word())) ++integers;
  return (packet == "25" || packet == "26") && integers == 9 && in.last_word().empty();
}

std::string_view UnreadFormat(std::string_view content) {
  if (IsPatranNeutral(content)) return "a Patran neutral file";
  constexpr std::pair<std::string_view, std::string_view> kSignatures[] = {
      {"\x1f\x8b", "gzip within gzip"},
      {"PK\x03\x04", "ZIP, as in 3MF"},
      {"BZh", "bzip2"},
      {"\xfd\x37zXZ", "xz"},
      {"\x28\xb5\x2f\xfd", "Zstandard"},
      {"\x89HDF", "HDF5, as in MED, CGNS or XDMF"},
      {"$NOD", "Gmsh 1"},
      {"ISO-10303-21", "STEP, a CAD model that must be meshed first"},
      {"7z\xbc\xaf", "7-Zip"},
      {"Rar!", "RAR"},
      {"CDF\x01", "NetCDF, as in Exodus"},
      {"CDF\x02", "NetCDF, as in Exodus"},
      {"glTF", "glTF"},
      {"Kaydara FBX", "FBX"},
      {"; FBX", "FBX"},
      {"BLENDER", "a Blender scene"},
      {"#VRML", "VRML"},
      {"3D Geometry File Format", "Rhino's 3DM, a CAD model that must be meshed first"},
      {"\xd0\xcf\x11\xe0", "an OLE document, such as a CAD model that must be meshed first"},
      {"AC10", "DWG, a CAD model that must be meshed first"},
      {"**ABCDEFGHIJKLMNOP", "Parasolid, a CAD model that must be meshed first"},
      {{"\0\6\0\2", 4}, "GDSII, a layout that must be meshed first"},
      {"mesh3d", "Netgen's VOL"},
      {"version https://git-lfs", "a Git LFS pointer in place of the mesh"},
  };
  for (const auto& [signature, format] : kSignatures) {
    if (content.starts_with(signature)) return format;
  }
  // Comments or a declaration may come before these.
  constexpr std::pair<std::string_view, std::string_view> kMarks[] = {
      {"<COLLADA", "COLLADA"},
      {"<X3D", "X3D"},
      {"<amf", "AMF"},
      {"<Xdmf", "XDMF"},
      {"<dolfin", "DOLFIN's XML"},
      {"\"asset\"", "glTF"},
      {"MeshVersionFormatted", "Medit's MESH"},
      {"*KEYWORD", "LS-DYNA"},
      {"/PREP7", "ANSYS's CDB"},
      {"NBLOCK,", "ANSYS's CDB"},
      {"(10 (0 ", "a Fluent mesh"},
      {"COMSOL", "COMSOL's MPHTXT"},
      {"NDIME=", "SU2"},
      {"FoamFile", "OpenFOAM"},
      {"VARIABLES", "Tecplot"},
      {"\nSECTION", "DXF"},
      {"S      1", "IGES, a CAD model that must be meshed first"},
      {"S0000001", "IGES, a CAD model that must be meshed first"},
      {"CASCADE Topology", "BREP, a CAD model that must be meshed first"},
      {"ACIS ", "ACIS, a CAD model that must be meshed first"},
      {"SetFactory(", "Gmsh's GEO, a model that must be meshed first"},
      {"Point(1)", "Gmsh's GEO, a model that must be meshed first"},
  };
  const std::string_view head = content.substr(0, 4096);
  // A damaged binary STL file has any text in its header.
  if (head.find('\0') != std::string_view::npos) return {};
  for (const auto& [mark, format] : kMarks) {
    if (head.find(mark) != std::string_view::npos) return format;
  }
  return {};
}

std::string NotRead(std::string_view format) {
  return absl::StrFormat("this is %s, which is not read. %s", format, kReadFormats);
}

std::string WhyUnknown(std::string_view content) {
  const std::string_view first = Scanner(content).NextWord();
  if (first.empty()) return "the file is empty";
  return absl::StrFormat("no known mesh format starts with %s. %s", Quoted(first), kReadFormats);
}

}  // namespace h2bem
