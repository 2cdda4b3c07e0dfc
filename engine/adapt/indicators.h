// Where the error arises. A field's energy is that of two densities on the surface: the flux, and
// the gradient of u. Both are constant on each triangle. What the finer mesh adds to a triangle is
// their variance over its pieces, and a density that alternates over the width w has the energy
//
//   w / 4π · area · variance
//
// Where the pieces lie δ off the triangle, that shift adds δ · area · the mean square.

#ifndef ENGINE_ADAPT_INDICATORS_H_
#define ENGINE_ADAPT_INDICATORS_H_

#include <vector>

#include "engine/adapt/difference.h"
#include "engine/adapt/level.h"

namespace h2bem {

// Each has an entry for each triangle of the coarser level, and together they add up to 1.
struct ErrorShares {
  double Total(int64_t triangle) const {
    return across[triangle] + along[triangle] + of_shape[triangle];
  }

  // These come from the change of the densities across a triangle's longest edge, and along it.
  std::vector<double> across;
  std::vector<double> along;
  std::vector<double> of_shape;  // This comes from its distance to the true surface.
  // For each load, the energy that the finer mesh has changed in its first system, if it has
  // regions.
  std::vector<double> energies;
  double spanning = 0;  // The share of the spanning triangles: see estimate_constants.h.
};

// Each load counts as much as its difference does. There are none if it is cancelled.
ErrorShares LocateError(const Level& coarse, const Level& fine, const Difference& difference,
                        const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_INDICATORS_H_
