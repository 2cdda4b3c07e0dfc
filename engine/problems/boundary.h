#ifndef ENGINE_PROBLEMS_BOUNDARY_H_
#define ENGINE_PROBLEMS_BOUNDARY_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/check.h"
#include "engine/mesh/topology.h"
#include "engine/quadrature/triangle_piece.h"
#include "engine/solve/mass_matrix.h"

namespace h2bem {

// That of a sphere with the mean area of a component.
double MeanRadius(const MeshReport& report);

// A checked mesh as the boundary of a problem. The mesh must outlive it. Thread-safe.
class Boundary {
 public:
  explicit Boundary(const CheckedMesh& mesh);

  const CheckedMesh& checked() const { return checked_; }
  const SurfaceMesh& mesh() const { return checked_.surface; }
  const std::vector<Sheet>& sheets() const { return sheets_; }
  const MassMatrix& mass() const { return mass_; }
  const std::vector<double>& areas() const { return mass_.triangle_areas(); }
  // It must have an area.
  TrianglePiece Piece(int64_t triangle) const;
  MeshPlace Place(int32_t triangle) const;

  // By triangle: 1 on the wall of a body, and 0 on a screen.
  const std::vector<double>& closed() const { return closed_; }
  bool has_bodies() const;
  bool has_screens() const;
  bool has_cavities() const { return checked_.report.Find(FindingKind::kCavities) != nullptr; }
  double radius() const { return MeanRadius(checked_.report); }

  // The triangles around each connected part of one side, apart from the part that is infinite.
  std::vector<std::vector<int32_t>> BoundedRegions(bool is_exterior) const;

 private:
  const CheckedMesh& checked_;
  MassMatrix mass_;
  std::vector<Sheet> sheets_;
  std::vector<double> closed_;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_BOUNDARY_H_
