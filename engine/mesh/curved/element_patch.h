// The part of a second-order element that lies over one triangle of a checked mesh.

#ifndef ENGINE_MESH_CURVED_ELEMENT_PATCH_H_
#define ENGINE_MESH_CURVED_ELEMENT_PATCH_H_

#include <cstdint>

#include "engine/mesh/check/check.h"
#include "engine/mesh/curved/patch.h"
#include "engine/mesh/mesh_labels.h"

namespace h2bem {

// `triangle` is one of the conforming mesh, and comes from `element`.
SurfacePatch ElementPatch(const CheckedMesh& mesh, int32_t triangle, const CurvedElement& element);

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_ELEMENT_PATCH_H_
