// Which triangles meet at each edge. *Side* 3 t + i is the edge of triangle t from its corner i to
// the next. The same number stands for that corner.

#ifndef ENGINE_MESH_CURVED_EDGE_TABLE_H_
#define ENGINE_MESH_CURVED_EDGE_TABLE_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

inline int32_t TriangleOfSide(int32_t side) { return side / 3; }
inline int32_t NextSide(int32_t side) { return side % 3 == 2 ? side - 2 : side + 1; }
inline int32_t PreviousSide(int32_t side) { return NextSide(NextSide(side)); }

// The mesh must outlive it, and its triangles must have an area.
class EdgeTable {
 public:
  static constexpr int32_t kNone = -1;

  explicit EdgeTable(const SurfaceMesh& mesh);

  const SurfaceMesh& mesh() const { return mesh_; }
  int32_t size() const { return static_cast<int32_t>(first_sides_.size()); }
  int32_t side_count() const { return static_cast<int32_t>(edges_.size()); }

  int32_t EdgeOf(int32_t side) const { return edges_[side]; }
  // An edge runs as this side does.
  int32_t FirstSide(int32_t edge) const { return first_sides_[edge]; }
  // The other side of an edge that has exactly two, or kNone.
  int32_t Twin(int32_t side) const { return twins_[side]; }

  int32_t From(int32_t side) const { return mesh_.triangles[TriangleOfSide(side)][side % 3]; }
  int32_t To(int32_t side) const { return From(NextSide(side)); }
  Vec3 Chord(int32_t side) const { return mesh_.vertices[To(side)] - mesh_.vertices[From(side)]; }
  // This is 1 if the triangles of a side and its twin face the same way, and otherwise -1.
  double Agreement(int32_t side) const { return From(side) == To(Twin(side)) ? 1 : -1; }

  // The edge's other end, and the way to it.
  int32_t FarEnd(int32_t edge, int32_t vertex) const {
    const int32_t side = FirstSide(edge);
    return From(side) == vertex ? To(side) : From(side);
  }
  Vec3 ChordFrom(int32_t edge, int32_t vertex) const {
    return mesh_.vertices[FarEnd(edge, vertex)] - mesh_.vertices[vertex];
  }

 private:
  const SurfaceMesh& mesh_;
  std::vector<int32_t> edges_;
  std::vector<int32_t> twins_;
  std::vector<int32_t> first_sides_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_EDGE_TABLE_H_
