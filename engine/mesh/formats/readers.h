// The formats that are read. Each is recognised by its content, and its reader requires content
// that was recognised.

#ifndef ENGINE_MESH_FORMATS_READERS_H_
#define ENGINE_MESH_FORMATS_READERS_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

// The input file of Abaqus and CalculiX, flat or with parts and their instances.
bool IsAbaqus(std::string_view content);
absl::StatusOr<MeshFile> ReadAbaqus(std::string_view content, const ReadOptions& options);

// The 3D panel and list files of FastCap and FasterCap. A list's files are its File sections.
bool IsFastCap(std::string_view content);
absl::StatusOr<MeshFile> ReadFastCap(std::string_view content);

// Gmsh's MSH format, versions 2.2 and 4.1, in ASCII and binary.
bool IsGmsh(std::string_view content);
absl::StatusOr<MeshFile> ReadGmsh(std::string_view content, const ReadOptions& options);

// Nastran bulk data, in small, large and free fields. It has no signature, so IsNastran may look at
// all of the content.
bool IsNastran(std::string_view content);
absl::StatusOr<MeshFile> ReadNastran(std::string_view content, const ReadOptions& options);

// Wavefront's OBJ format, as far as it has polygons.
bool IsObj(std::string_view content);
absl::StatusOr<MeshFile> ReadObj(std::string_view content);

// Geomview's Object File Format in ASCII, with its colour, normal and texture variants.
bool IsOff(std::string_view content);
absl::StatusOr<MeshFile> ReadOff(std::string_view content);

// The Stanford polygon format, in ASCII and in both byte orders.
bool IsPly(std::string_view content);
absl::StatusOr<MeshFile> ReadPly(std::string_view content);

// STL in ASCII. A facet faces as its vertices run, and its stored normal is ignored.
bool IsTextStl(std::string_view content);
absl::StatusOr<MeshFile> ReadTextStl(std::string_view content);

// STL in binary, whose facets face likewise. It has no signature, so it is recognised by its size.
bool IsWholeBinaryStl(std::string_view content);
// This is asked of content that fits no other format, so that it gets the most helpful message.
bool MayBeDamagedBinaryStl(std::string_view name, std::string_view content);
absl::StatusOr<MeshFile> ReadBinaryStl(std::string_view content);

// The universal file of I-DEAS, as Salome, Gmsh and Simcenter write it.
bool IsUnv(std::string_view content);
absl::StatusOr<MeshFile> ReadUnv(std::string_view content, const ReadOptions& options);

// Legacy VTK files of polygonal data or an unstructured grid, in ASCII and binary.
bool IsVtk(std::string_view content);
absl::StatusOr<MeshFile> ReadVtk(std::string_view content, const ReadOptions& options);

// VTK's XML files of an unstructured grid (VTU) or of polygonal data (VTP), in every encoding.
bool IsVtu(std::string_view content);
absl::StatusOr<MeshFile> ReadVtu(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_READERS_H_
