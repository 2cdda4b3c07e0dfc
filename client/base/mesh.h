// Meshes, as a client describes them and as a server does.

#ifndef CLIENT_BASE_MESH_H_
#define CLIENT_BASE_MESH_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace h2bem::client {

using Point = std::array<double, 3>;

struct Box {
  Point low = {};
  Point high = {};
};

// The unit sphere of 8 N² triangles, made by the server.
struct Sphere {
  int32_t divisions = 0;  // N.
};

// The content of a file. The server recognises the format by the content.
struct MeshFile {
  std::string name;  // The name that error messages give it.
  std::string content;
};

struct MeshArrays {
  std::vector<Point> vertices;
  // Zero-based. The normal of abc points along (b - a) × (c - a).
  std::vector<std::array<int32_t, 3>> triangles;
};

using MeshSource = std::variant<Sphere, MeshFile, MeshArrays>;

// What to take from a file that has both volume and surface elements.
enum class Surface : std::uint8_t {
  kDefault,   // The surface elements, with a warning if the volume's boundary has more faces.
  kElements,  // The same without that warning.
  kBoundary,  // The volume's whole boundary, with its groups.
};

struct MeshOptions {
  // The source's unit, such as 0.001 for millimetres. It multiplies the coordinates, so lengths are
  // then in metres and wavenumbers in 1/m.
  double metres_per_unit = 1;
  // Whether to weld vertices, join faces and flip triangles. If not, the need for it is a warning.
  bool repair = true;
  Surface surface = Surface::kDefault;
};

// Where to look in a mesh's source.
struct MeshPlace {
  int64_t triangle = 0;  // The triangle's index from 0, or -1 for a place on no triangle.
  int64_t element = 0;   // The file's number for the element, or else its index from 0.
  Point position = {};   // The coordinates, in the source's own unit.
};

struct MeshFinding {
  std::string kind;  // Such as "open_edges": see docs/meshes.md.
  int64_t count = 0;
  bool is_warning = false;        // It was left as it is, and may spoil a result.
  std::string message;            // A sentence on what was found and done.
  std::vector<MeshPlace> places;  // The first ten places where it was found.
};

struct MeshGroup {
  std::string name;  // Its number as text, if the file gives it no name.
  int64_t number = 0;
  int64_t triangles = 0;
  double area = 0;
};

// A mesh that a server has checked and keeps. Its triangles are those of the source, in the same
// order. After a repair, coincident vertices are welded and normals point outward.
struct MeshInfo {
  std::string name;  // "meshes/ID".
  int64_t triangles = 0;
  int64_t vertices = 0;
  int64_t components = 0;
  bool closed = false;
  double area = 0;
  Box bounds;
  std::string file_format;  // Empty unless the source is a file.
  // What was skipped or simplified in reading the file, as sentences for people.
  std::vector<std::string> notices;
  std::vector<MeshFinding> findings;  // At most one of each kind.

  double volume = 0;  // 0 unless it is closed.
  double longest_edge = 0;
  double highest_wavenumber = 0;  // The highest κ whose wavelength is six longest edges or more.
  double worst_aspect_ratio = 0;  // 1 for an equilateral triangle.
  MeshPlace thinnest_triangle;
  std::vector<MeshGroup> groups;  // The first 1000.
  int64_t group_count = 0;

  // How many the check found of this kind, or 0 if it has no such finding.
  int64_t CountOf(std::string_view kind) const {
    const auto finding = std::ranges::find(findings, kind, &MeshFinding::kind);
    return finding == findings.end() ? 0 : finding->count;
  }
};

// A connected part of space that the surface encloses.
struct MeshRegion {
  double volume = 0;                // It leaves out the regions within.
  Point point = {};                 // A point inside, which can name the region in a Medium.
  std::vector<std::string> groups;  // The first 20 that bound it.
  int64_t group_count = 0;
};

struct MeshRegions {
  std::vector<MeshRegion> largest;  // At most 1000, and the largest first.
  int64_t count = 0;
};

struct DownloadedMesh {
  MeshArrays arrays;
  // The zero-based position of each vertex among the vertices of the source.
  std::vector<int32_t> source_vertices;
};

}  // namespace h2bem::client

#endif  // CLIENT_BASE_MESH_H_
