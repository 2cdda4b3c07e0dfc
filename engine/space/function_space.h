// The basis functions of a space, as a map from its unknowns to their triangles.

#ifndef ENGINE_SPACE_FUNCTION_SPACE_H_
#define ENGINE_SPACE_FUNCTION_SPACE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/box.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/space/space.h"

namespace h2bem {

// On this triangle, an unknown's function is the sum of the linear shape functions of these
// corners. Bit i stands for corner i.
struct SupportPiece {
  int32_t triangle;
  uint8_t corners;
};

// The number of the space's unknowns.
int64_t SpaceSize(SpaceKind kind, const SurfaceMesh& mesh);

class FunctionSpace {
 public:
  // The mesh must have the space's normals: see TurnedOver.
  FunctionSpace(const Space& space, const SurfaceMesh& mesh);

  SpaceKind kind() const { return kind_; }
  int64_t size() const { return static_cast<int64_t>(integrals_.size()); }

  // The triangles on which an unknown's function does not vanish, except those without area.
  std::span<const SupportPiece> support(int64_t unknown) const {
    return {pieces_.data() + offsets_[unknown], pieces_.data() + offsets_[unknown + 1]};
  }

  // The integral of an unknown's function over the surface.
  double integral(int64_t unknown) const { return integrals_[unknown]; }
  const std::vector<double>& integrals() const { return integrals_; }

 private:
  SpaceKind kind_;
  std::vector<int64_t> offsets_;
  std::vector<SupportPiece> pieces_;
  std::vector<double> integrals_;
};

// The box of each unknown's support. It is empty for one that has none.
std::vector<Box> SupportBoxes(const FunctionSpace& space, const SurfaceMesh& mesh);

// Tells for each unknown of a P1 space whether its support has an edge on which its function is not
// 0. The triangles of such an edge do not cancel in pairs, as on a rim or where sheets branch.
std::vector<bool> FindLooseEnds(const FunctionSpace& space, const SurfaceMesh& mesh);

}  // namespace h2bem

#endif  // ENGINE_SPACE_FUNCTION_SPACE_H_
