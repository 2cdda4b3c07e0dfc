// Meshes as text. Each coordinate has the fewest digits that read back exactly.

#ifndef ENGINE_MESH_FORMATS_WRITERS_H_
#define ENGINE_MESH_FORMATS_WRITERS_H_

#include <string>

#include "engine/mesh/mesh_labels.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Writes version 2.2, which keeps the triangles' order, and includes the groups.
std::string WriteGmsh(const SurfaceMesh& mesh, const MeshLabels& labels);

// Writes each triangle's element and groups as cell data.
std::string WriteVtu(const SurfaceMesh& mesh, const MeshLabels& labels);

// Writes ASCII, since binary STL has only single precision.
std::string WriteStl(const SurfaceMesh& mesh);

std::string WriteOff(const SurfaceMesh& mesh);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_WRITERS_H_
