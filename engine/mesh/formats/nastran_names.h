// Nastran has only numbers, so preprocessors keep the names of parts in comments:
//
//   $ANSA_NAME_COMMENT;2;PSHELL;cone;;NO;NO;NO;NO;    ANSA: property 2
//   $ANSA_NAME;2;PSHELL;~                             the same, with "$cone" on the next line
//   $HMNAME PROP   2"cone"                            HyperMesh: property 2
//   $HMNAME COMP   5"cone"   2 "steel" 4              component 5, which has property 2
//   $HMMOVE        5                                  its elements follow, as in "$  1THRU  9  12"
//   $HMCOMP ID     5                                  the cards of its elements follow

#ifndef ENGINE_MESH_FORMATS_NASTRAN_NAMES_H_
#define ENGINE_MESH_FORMATS_NASTRAN_NAMES_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/mesh/formats/elements.h"
#include "engine/mesh/formats/group_table.h"

namespace h2bem {

// Names the groups of the properties, and adds those of the components. `properties` has each
// element's, or 0. A comment that is not understood stays a comment.
void NameNastranParts(std::string_view content, const ElementList& elements,
                      std::span<const int64_t> properties, GroupTable& groups);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_NASTRAN_NAMES_H_
