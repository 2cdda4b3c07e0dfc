// A constrained Delaunay triangulation of points with integer coordinates, by exact predicates.

#ifndef ENGINE_MESH_REFINE_CONSTRAINED_DELAUNAY_H_
#define ENGINE_MESH_REFINE_CONSTRAINED_DELAUNAY_H_

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

using LatticePoint = std::array<int64_t, 2>;

// Coordinates up to this size keep the determinant of the circle test within 128 bits.
inline constexpr int64_t kLatticeReach = int64_t{1} << 27;

// It is positive if a, b, c run counter-clockwise.
inline int64_t TwiceLatticeArea(const LatticePoint& a, const LatticePoint& b,
                                const LatticePoint& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

// Edges are directed, e ^ 1 is the reverse of e, and an edge stands for the triangle on its left.
// Vertices 0, 1, 2 and the fixed edges 0 to 5 form a frame around all other points.
class ConstrainedDelaunay {
 public:
  static constexpr int32_t kFrameVertices = 3;

  ConstrainedDelaunay();

  int32_t vertex_count() const { return static_cast<int32_t>(points_.size()); }
  int32_t edge_count() const { return static_cast<int32_t>(edges_.size()); }
  const LatticePoint& point(int32_t vertex) const { return points_[vertex]; }
  int32_t from(int32_t edge) const { return edges_[edge].from; }
  int32_t to(int32_t edge) const { return from(edge ^ 1); }
  int32_t next(int32_t edge) const { return edges_[edge].next; }
  int32_t apex(int32_t edge) const { return to(next(edge)); }
  bool fixed(int32_t edge) const { return edges_[edge].fixed; }
  // It is negative outside all loops, and everywhere until NumberCells.
  int32_t cell(int32_t edge) const { return edges_[edge].cell; }
  Triangle Corners(int32_t edge) const { return {from(edge), to(edge), apex(edge)}; }

  // The edges that leave the vertex.
  std::vector<int32_t> Spokes(int32_t vertex) const;
  // One edge of each triangle that lies in a cell.
  std::vector<int32_t> TrianglesInCells() const;

  // Walks from a triangle to the one that holds p, unless a fixed edge is in the way or under p.
  std::optional<int32_t> Locate(const LatticePoint& p, int32_t edge) const;
  // The edges that would face p if it were inserted in the triangle that holds it.
  std::vector<int32_t> CavityRim(const LatticePoint& p, int32_t edge) const;
  // Adds p, which is no vertex yet, to the triangle that holds it.
  void Insert(const LatticePoint& p, int32_t edge);

  // Makes a fixed edge from a to b, or returns where a vertex or a fixed edge is in the way.
  std::optional<LatticePoint> Fix(int32_t a, int32_t b);
  // The triangles around the vertex must stay counter-clockwise.
  void Move(int32_t vertex, const LatticePoint& p) { points_[vertex] = p; }
  // Call this after Fix or Move and before Locate, which might otherwise walk in a circle.
  void RestoreDelaunay();
  // Numbers the regions that the fixed edges enclose.
  void NumberCells();

 private:
  struct Edge {
    int32_t from;
    int32_t next;
    int32_t cell;
    bool fixed;
  };

  std::array<int32_t, 3> Sides(int32_t edge) const { return {edge, next(edge), next(next(edge))}; }
  int64_t TwiceArea(int32_t a, int32_t b, int32_t c) const {
    return TwiceLatticeArea(points_[a], points_[b], points_[c]);
  }
  // Whether the edge is free and the circumcircle on its right holds p.
  bool YieldsTo(int32_t edge, const LatticePoint& p) const;
  void Link(int32_t first, int32_t second, int32_t third);
  void Flip(int32_t edge);
  void FlipUntilDelaunay(std::vector<int32_t> suspects);

  std::vector<LatticePoint> points_;
  std::vector<int32_t> first_spokes_;
  std::vector<Edge> edges_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_CONSTRAINED_DELAUNAY_H_
