#ifndef ENGINE_ASSEMBLY_TUNING_NARROW_GAP_H_
#define ENGINE_ASSEMBLY_TUNING_NARROW_GAP_H_

#include <span>

#include "engine/quadrature/triangle_shape.h"

namespace h2bem {

// How close the surface comes to itself, as in a thin plate or between electrodes: the distance
// along the normal, either way, within which a quarter of the triangles face another. It is
// estimated from a sample, and infinite if so many face none.
double NarrowGap(std::span<const TriangleShape> shapes);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_NARROW_GAP_H_
