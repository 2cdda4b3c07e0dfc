// What a file calls its triangles.

#ifndef ENGINE_MESH_MESH_LABELS_H_
#define ENGINE_MESH_MESH_LABELS_H_

#include <array>
#include <complex>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/vec3.h"

namespace h2bem {

// A physical group of Gmsh, a property of Nastran, an object or group of OBJ, or a solid of STL.
struct MeshGroup {
  std::string name;    // Valid UTF-8. It is the number as text if the file gives no name.
  int64_t number = 0;  // The file's number. Groups that have only names count from 1.
  // They are in order. A triangle may be in several groups, or in none.
  std::vector<int32_t> triangles;

  bool operator==(const MeshGroup&) const = default;
};

// What a file of FastCap or FasterCap says of the media beside a triangle.
struct PanelMedia {
  enum Kind : std::uint8_t {
    kUnstated,  // A conductor outside any list, which faces the background.
    kOneSide,   // A conductor that faces `outer`. If it is a sheet, one side may face another.
    kBetween,   // An interface, or a conductor of no thickness on one.
  };

  Kind kind = kUnstated;
  // These are relative permittivities. A loss is a positive imaginary part.
  std::complex<double> outer = 1;
  std::complex<double> inner = 1;
  // For kBetween, the triangle's normal on the side of `outer`. The check may turn triangles over.
  Vec3 toward_outer = {};
};

// A triangle or quad of second order that is not flat, in the source's unit.
struct CurvedElement {
  // Its triangles follow each other.
  int32_t first_triangle = 0;
  int32_t triangle_count = 0;
  int32_t corner_count = 0;
  std::array<Vec3, 4> corners = {};
  // From the middle of the chord between corner i and the next to the node on that edge.
  std::array<Vec3, 4> edge_bulges = {};
  // From the centre of the element that the edges alone give to the central node, if it has one.
  Vec3 centre_bulge = {};
};

// All the lists are empty for a mesh that comes from no file.
struct MeshLabels {
  // The element that each triangle comes from. Where a format does not number its elements, they
  // count from 0.
  std::vector<int64_t> elements;
  std::vector<MeshGroup> groups;

  // Only a file of FastCap or FasterCap has the next two. The first so many groups are its
  // conductors, in the order of its matrix, with names that differ. The others are interfaces.
  int64_t conductor_count = 0;
  // It has an entry for each triangle.
  std::vector<PanelMedia> panels = {};  // NOLINT(readability-redundant-member-init): optional.

  // They are in the order of their triangles.
  std::vector<CurvedElement> curved = {};  // NOLINT(readability-redundant-member-init): optional.
  // Whether the mesh stands for the sphere of radius 1 about the origin, in the source's unit.
  bool is_sphere = false;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_MESH_LABELS_H_
