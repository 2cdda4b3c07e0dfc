// The nodes, elements and sets of a part of an Abaqus model, or of a model that has no parts.

#ifndef ENGINE_MESH_FORMATS_ABAQUS_PART_H_
#define ENGINE_MESH_FORMATS_ABAQUS_PART_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/base/vec3.h"
#include "engine/mesh/formats/abaqus_block.h"
#include "engine/mesh/formats/elements.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/node_numbers.h"

namespace h2bem {

// An element set, or a surface.
struct AbaqusSet {
  struct Member {
    // The instance's name in lower case, or empty for an element of the set's own part.
    std::string instance;
    int64_t element;
    int face = 0;  // A solid's face, counted from 1, or 0 for the whole element.
  };

  std::string name;          // The name as it is first spelt.
  bool is_internal = false;  // Abaqus/CAE made it, to define something else.
  std::vector<Member> members;
};

struct AbaqusPart {
  NodeNumbers node_numbers;
  std::vector<Vec3> nodes;
  std::vector<size_t> node_positions;
  ElementList elements;  // Their corners are node numbers, not yet positions.
  // The key of both is a name in lower case.
  std::map<std::string, AbaqusSet> element_sets;
  std::map<std::string, AbaqusSet> surfaces;
};

// The parts that a set can refer to, by the names of their instances in lower case.
using AbaqusInstances = std::map<std::string, const AbaqusPart*>;

// Reads the block if it has nodes, elements, an element set or a surface, and else does nothing.
// `builder` gets only the digits of the coordinates, and the elements of other kinds.
absl::Status ReadIntoPart(AbaqusBlock& block, const AbaqusInstances& instances, AbaqusPart& part,
                          MeshBuilder& builder);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ABAQUS_PART_H_
