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
#include "engine/mesh/formats/node_numbers.h"
#include "engine/mesh/rounding.h"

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

// The counts that all the parts of a file add to.
struct AbaqusTally {
  // Fails once the file has expanded to far more than its size, as ranges and instances can.
  absl::Status Spend(int64_t items, const AbaqusBlock& block);

  int64_t file_bytes = 0;
  int64_t spent_items = 0;
  PrintedDigits digits;
  int64_t other_elements = 0;
  std::string other_type;  // The type of the first of those.
};

// The parts that a set can refer to, by the names of their instances in lower case.
using AbaqusInstances = std::map<std::string, const AbaqusPart*>;

// Reads the block if it has nodes, elements, an element set or a surface, and else does nothing.
absl::Status ReadIntoPart(AbaqusBlock& block, const AbaqusInstances& instances, AbaqusPart& part,
                          AbaqusTally& tally);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ABAQUS_PART_H_
