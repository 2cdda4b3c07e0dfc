// How the triangles of a welded mesh hang together.
//
// A *component* is connected through edges. A *sheet* is connected through the edges that belong to
// exactly two triangles, so that it has a front and a back of its own. The two differ only where a
// surface branches. Duplicates, and triangles that name a vertex twice, belong to neither.

#ifndef ENGINE_MESH_TOPOLOGY_H_
#define ENGINE_MESH_TOPOLOGY_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

struct Sheet {
  std::vector<int32_t> triangles;  // The lowest number comes first.
  bool orientable = true;
  bool closed = true;  // It encloses a volume. Implies `orientable`.
};

struct Duplicate {
  int32_t triangle;
  int32_t original;  // The first triangle with the same vertices, in whichever order.
};

struct Edge {
  int32_t from, to;
  int32_t triangle;  // The first triangle that has this edge.
};

struct Topology {
  // Only components with an area count.
  int64_t components = 0;
  std::vector<Sheet> sheets;

  // Whether each triangle of an orientable sheet faces against the sheet's first one.
  std::vector<bool> opposes_first;
  std::vector<Duplicate> duplicates;
  // The edges of one triangle alone, and those of more than two, in the order of their triangles.
  std::vector<Edge> open_edges;
  std::vector<Edge> non_manifold_edges;
};

Topology FindTopology(const SurfaceMesh& mesh, std::span<const double> areas);

}  // namespace h2bem

#endif  // ENGINE_MESH_TOPOLOGY_H_
