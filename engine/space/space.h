// What the rows or the columns of a matrix stand for: an element on some triangles of a mesh, each
// with a sign for its normal. So an operator can be posed on the walls of one region, with normals
// that point out of that region, or on the triangles that have one kind of data.
//
// Unknowns keep the numbers that they have on the whole mesh. Those that lie outside the part have
// no function, and so their rows and columns are zero.

#ifndef ENGINE_SPACE_SPACE_H_
#define ENGINE_SPACE_SPACE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/check/check.h"

namespace h2bem {

enum class SpaceKind : std::uint8_t {
  kP0,         // Unknown i is 1 on triangle i and 0 elsewhere.
  kP1,         // Unknown i is 1 at vertex i, 0 at the others, and linear on each triangle.
  kP1ZeroRim,  // The same, but the function of a vertex on the space's rim is 0.
};

// It is a value, and copies share their signs.
class Space {
 public:
  // NOLINTNEXTLINE(*-explicit-constructor): an element alone stands for the whole mesh.
  Space(SpaceKind kind) : kind_(kind) {}
  // Each triangle has 1 to keep its normal, -1 to turn it over, or 0 to be left out.
  Space(SpaceKind kind, std::vector<int8_t> signs);

  SpaceKind kind() const { return kind_; }
  // Whether it has all triangles, with the normals of the mesh.
  bool is_whole() const { return signs_ == nullptr; }
  int sign(int64_t triangle) const { return is_whole() ? 1 : (*signs_)[triangle]; }

  friend bool operator==(const Space& a, const Space& b) {
    return a.kind_ == b.kind_ &&
           (a.signs_ && b.signs_ ? *a.signs_ == *b.signs_ : a.signs_ == b.signs_);
  }

 private:
  SpaceKind kind_;
  std::shared_ptr<const std::vector<int8_t>> signs_;
};

// The mesh with the normals that both spaces give it, or nothing if it has them already. INTERNAL
// if they give one triangle opposite signs.
absl::StatusOr<std::optional<SurfaceMesh>> TurnedOver(const SurfaceMesh& mesh, const Space& rows,
                                                      const Space& columns);

// The triangles over which an operator is integrated, so that its P0 unknowns are the triangles of
// the user's file, and its P1 functions are continuous at hanging vertices too.
const SurfaceMesh& SurfaceForSpaces(const CheckedMesh& mesh, SpaceKind rows, SpaceKind columns);

}  // namespace h2bem

#endif  // ENGINE_SPACE_SPACE_H_
