// Where each format puts the nodes of a second-order element that follow its corners.

#ifndef ENGINE_MESH_FORMATS_NODE_ORDER_H_
#define ENGINE_MESH_FORMATS_NODE_ORDER_H_

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "engine/mesh/formats/elements.h"

namespace h2bem {

enum class NodeOrder : std::uint8_t { kUnknown, kGmsh, kVtk, kNastran, kAbaqus };

// Stands for a node that the file leaves out. Its edge is then straight.
inline constexpr int64_t kNoNode = -1;

// Returns a word for each node after the corners, with the corners that the node lies amid. So
// "01 12 20" is a triangle's three edges. Words to spare mean nothing, and a last node within a
// volume has none. The result is empty unless an element with so many nodes is of second order.
std::string_view MiddlePlaces(NodeOrder order, Shape shape, size_t nodes);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_NODE_ORDER_H_
