// From the media that a user names to the regions that they fill.

#ifndef ENGINE_PROBLEMS_REGIONS_MEDIA_H_
#define ENGINE_PROBLEMS_REGIONS_MEDIA_H_

#include <cstdint>

#include "absl/status/status.h"
#include "engine/mesh/regions/covering.h"
#include "engine/problems/regions/domain.h"

namespace h2bem {

inline constexpr int32_t kBackground = -1;

// The ranges of the numbers, and the mirrors' axes. INVALID_ARGUMENT names the field.
absl::Status CheckSurroundings(const Surroundings& surroundings);

// Fills in the domain's `named`. INVALID_ARGUMENT for a point on the surface, a group that encloses
// nothing, and a region with two media.
absl::Status PlaceMedia(const Boundary& boundary, const Surroundings& surroundings,
                        const Covering& covering, Domain& domain);

// The error for an interface with the same region on both sides.
absl::Status HoleError(const Boundary& boundary, const Domain& domain, int32_t triangle);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_MEDIA_H_
