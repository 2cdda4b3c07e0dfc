// Energy tells where the error of a capacitance or of a distant field arises. A value on or near
// the surface depends far more on the triangles around it.

#ifndef ENGINE_ADAPT_GOALS_H_
#define ENGINE_ADAPT_GOALS_H_

#include <span>

#include "engine/adapt/indicators.h"

namespace h2bem {

// Moves half of the shares toward the vertices or the points at which the answer has changed.
void HeedGoals(const SurfaceMesh& mesh, std::span<const Vec3> points, const Difference& difference,
               ErrorShares& shares);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_GOALS_H_
