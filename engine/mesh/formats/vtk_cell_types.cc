#include "engine/mesh/formats/vtk_cell_types.h"

#include <utility>
#include <vector>

#include "engine/mesh/formats/elements.h"

namespace h2bem {
namespace {

using enum Shape;

// Their corners run along the axes, and not around.
constexpr int kPixel = 8;
constexpr int kVoxel = 11;

constexpr ElementType kVtkCellTypes[] = {{5, kTriangle, 3},
                                         {22, kTriangle, 6},
                                         {34, kTriangle, 7},
                                         {69, kTriangle, 0},
                                         {76, kTriangle, 0},
                                         {kPixel, kQuad, 4},
                                         {9, kQuad, 4},
                                         {23, kQuad, 8},
                                         {28, kQuad, 9},
                                         {30, kQuad, 6},
                                         {70, kQuad, 0},
                                         {77, kQuad, 0},
                                         {kVtkPolygon, kPolygon, 0},
                                         {kVtkStrip, kStrip, 0},
                                         {0, kPointOrLine, 0},
                                         {1, kPointOrLine, 0},
                                         {2, kPointOrLine, 0},
                                         {3, kPointOrLine, 0},
                                         {kVtkLine, kPointOrLine, 0},
                                         {21, kPointOrLine, 0},
                                         {35, kPointOrLine, 0},
                                         {68, kPointOrLine, 0},
                                         {75, kPointOrLine, 0},
                                         {10, kTetrahedron, 4},
                                         {24, kTetrahedron, 10},
                                         {71, kTetrahedron, 0},
                                         {78, kTetrahedron, 0},
                                         {14, kPyramid, 5},
                                         {27, kPyramid, 13},
                                         {37, kPyramid, 19},
                                         {74, kPyramid, 0},
                                         {81, kPyramid, 0},
                                         {13, kPrism, 6},
                                         {26, kPrism, 15},
                                         {31, kPrism, 12},
                                         {32, kPrism, 18},
                                         {73, kPrism, 0},
                                         {80, kPrism, 0},
                                         {kVoxel, kHexahedron, 8},
                                         {12, kHexahedron, 8},
                                         {25, kHexahedron, 20},
                                         {29, kHexahedron, 27},
                                         {33, kHexahedron, 24},
                                         {72, kHexahedron, 0},
                                         {79, kHexahedron, 0},
                                         {15, kOtherVolume, 0},
                                         {16, kOtherVolume, 0},
                                         {41, kOtherVolume, 0},
                                         {42, kOtherVolume, 0}};

// The points of a Bézier cell are not on it. The order of a Lagrange cell may differ between its
// axes, and a Lagrange hexahedron's edges have changed their places between versions of VTK.
bool HasKnownNodeOrder(int64_t code, int64_t points) {
  constexpr int kLagrangeTriangle = 69;
  constexpr int kLagrangeQuad = 70;
  constexpr int kLagrangeTetrahedron = 71;
  constexpr int kPointsOfBiquadratic = 9;
  return code <= kLagrangeTriangle || code == kLagrangeTetrahedron ||
         (code == kLagrangeQuad && points == kPointsOfBiquadratic);
}

}  // namespace

absl::Status AddVtkCell(int64_t code, std::span<const int64_t> points, const Scanner& in,
                        size_t position, MeshBuilder& builder) {
  const ElementType* type = FindType(kVtkCellTypes, code);
  if (type == nullptr) {
    return in.ErrorAt(position, "a cell has the unknown type %d", code);
  }
  const int64_t count = std::ssize(points);
  if (type->nodes > 0 ? count != type->nodes : count < CornerCount(type->shape)) {
    return in.ErrorAt(position, "a cell of type %d cannot have %d points", code, count);
  }
  builder.SetNodeOrder(HasKnownNodeOrder(code, count) ? NodeOrder::kVtk : NodeOrder::kUnknown);
  if (code != kPixel && code != kVoxel) return builder.Add(type->shape, points, position);
  std::vector<int64_t> around(points.begin(), points.end());
  for (size_t i = 2; i < around.size(); i += 4) std::swap(around[i], around[i + 1]);
  return builder.Add(type->shape, around, position);
}

}  // namespace h2bem
