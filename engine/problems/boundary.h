#ifndef ENGINE_PROBLEMS_BOUNDARY_H_
#define ENGINE_PROBLEMS_BOUNDARY_H_

#include <cstdint>
#include <vector>

#include "engine/assembly/mass_matrix.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/topology.h"
#include "engine/quadrature/rules/triangle_piece.h"

namespace h2bem {

// A checked mesh as the boundary of a problem. The mesh must outlive it. Thread-safe.
//
// Its triangles are those of the conforming mesh. Only a user's arrays count the source's.
class Boundary {
 public:
  // The sheet of a triangle that repeats another or a vertex, or has only such neighbours.
  static constexpr int32_t kNoSheet = -1;

  explicit Boundary(const CheckedMesh& mesh);

  const CheckedMesh& checked() const { return checked_; }
  const SurfaceMesh& mesh() const { return checked_.conforming(); }
  const std::vector<Sheet>& sheets() const { return sheets_; }
  const std::vector<Edge>& open_edges() const { return open_edges_; }
  const std::vector<Duplicate>& duplicates() const { return duplicates_; }
  const MassMatrix& mass() const { return mass_; }
  const std::vector<double>& areas() const { return mass_.triangle_areas(); }
  // The triangle must have an area.
  TrianglePiece Piece(int64_t triangle) const;
  // Where the user's file has the triangle, for a message.
  MeshPlace Place(int32_t triangle) const;
  // It takes P0 functions to their means on the source's triangles.
  MultiVector OnSourceTriangles(MultiVector values) const;

  int32_t SheetOf(int32_t triangle) const { return sheet_of_triangle_[triangle]; }
  // A vertex that a body shares with a screen is the body's.
  const std::vector<int32_t>& SheetsOfUnknowns(SpaceKind space) const {
    return space == SpaceKind::kP0 ? sheet_of_triangle_ : sheet_of_vertex_;
  }
  const std::vector<double>& sheet_areas() const { return sheet_areas_; }
  double SheetRadius(size_t sheet) const { return RadiusOfArea(sheet_areas_[sheet]); }

  // Each triangle has 1 on the wall of a body, and 0 on a screen.
  const std::vector<double>& closed() const { return closed_; }
  bool has_bodies() const;
  bool has_screens() const;
  bool has_cavities() const { return checked_.Find(FindingKind::kCavities) != nullptr; }
  double radius() const { return MeanRadius(checked_.report); }

  // The triangles around each connected part of one side, apart from the part that is infinite.
  std::vector<std::vector<int32_t>> BoundedRegions(bool is_exterior) const;

 private:
  const CheckedMesh& checked_;
  MassMatrix mass_;
  std::vector<Sheet> sheets_;
  std::vector<Edge> open_edges_;
  std::vector<Duplicate> duplicates_;
  std::vector<double> closed_;
  std::vector<int32_t> sheet_of_triangle_;
  std::vector<int32_t> sheet_of_vertex_;
  std::vector<double> sheet_areas_;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_BOUNDARY_H_
