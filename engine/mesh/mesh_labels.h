// What a file calls its triangles.

#ifndef ENGINE_MESH_MESH_LABELS_H_
#define ENGINE_MESH_MESH_LABELS_H_

#include <cstdint>
#include <string>
#include <vector>

namespace h2bem {

// A physical group of Gmsh, a property of Nastran, an object or group of OBJ, or a solid of STL.
struct MeshGroup {
  std::string name;    // Valid UTF-8. It is the number as text if the file gives no name.
  int64_t number = 0;  // The file's number. Groups that have only names count from 1.
  // They are in order. A triangle may be in several groups, or in none.
  std::vector<int32_t> triangles;

  bool operator==(const MeshGroup&) const = default;
};

// Both are empty for a mesh that comes from no file.
struct MeshLabels {
  // The element that each triangle comes from. Where a format does not number its elements, they
  // count from 0.
  std::vector<int64_t> elements;
  std::vector<MeshGroup> groups;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_MESH_LABELS_H_
