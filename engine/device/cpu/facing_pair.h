// A pair that lies close without meeting, as across a narrow gap. The potential of one triangle is
// taken in closed form (potential_chain.h), and averaged on the other by a graded rule
// (graded_rules.h). One pass gives all the layers, for both orders of the pair.

#ifndef ENGINE_DEVICE_CPU_FACING_PAIR_H_
#define ENGINE_DEVICE_CPU_FACING_PAIR_H_

#include <array>
#include <optional>

#include "engine/device/integrand.h"
#include "engine/quadrature/adaptive/adaptive_line.h"

namespace h2bem {

// The means of the kernel times the shape functions of the first triangle and of the second. For a
// P0 layer, only the first entry of each is set, to the kernel's own mean.
struct LayerMeans {
  Means<3> value;
  std::array<Means<3>, 2> derivatives;  // They are along the normal of each triangle.
};

// There is no result if the triangles may meet, or if the closed form would lose too many digits.
std::optional<LayerMeans> AverageFacingPair(const Integrand& integrand, const TriangleShape& first,
                                            const TriangleShape& second);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_FACING_PAIR_H_
