// Where a mesh meets its mirrors.

#ifndef ENGINE_MESH_CURVED_MIRROR_CONTACTS_H_
#define ENGINE_MESH_CURVED_MIRROR_CONTACTS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/check/check.h"
#include "engine/mesh/mirrors.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Has bit i of a vertex set if it lies in plane i, up to rounding.
using MirrorContacts = std::vector<std::uint8_t>;

MirrorContacts FindMirrorContacts(const CheckedMesh& mesh, std::span<const Plane> planes);

// The mesh, followed by the images of the triangles near each plane, which join it there. So what
// is computed from the neighbourhood of a vertex is as on the whole body.
SurfaceMesh ContinuedThroughMirrors(SurfaceMesh mesh, MirrorContacts contacts,
                                    std::span<const Plane> planes);

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_MIRROR_CONTACTS_H_
