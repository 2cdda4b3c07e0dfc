#ifndef ENGINE_ASSEMBLY_SCALED_SURFACE_H_
#define ENGINE_ASSEMBLY_SCALED_SURFACE_H_

#include <optional>
#include <span>

#include "absl/status/statusor.h"
#include "engine/base/arena.h"
#include "engine/base/progress.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/quadrature/triangle_shape.h"

namespace h2bem {

// The mesh's triangles in a unit near its size, so that single precision has the range for
// nanometres and for kilometres. The unit is a power of two, so that no coordinate is rounded.
struct ScaledSurface {
  double unit = 1;  // The unit of all lengths below, measured in the mesh's own unit.
  double diameter = 0;
  double largest_radius = 0;
  double smallest_radius = 0;
  double smallest_area = 0;
  double elongation = 0;  // The mean of radius² / area: about 1 for well-shaped triangles.
  std::span<const TriangleShape> shapes;  // A triangle without area has all zeros.
  Arena memory;
  std::optional<SurfaceMesh> turned;  // The mesh of the shapes, if a space turned triangles over.
};

absl::StatusOr<ScaledSurface> ScaleSurface(const SurfaceMesh& mesh, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_SCALED_SURFACE_H_
