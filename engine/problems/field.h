// A solution away from its surface.

#ifndef ENGINE_PROBLEMS_FIELD_H_
#define ENGINE_PROBLEMS_FIELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"

namespace h2bem {

struct FieldOptions {
  bool has_gradient = false;  // Otherwise the samples' gradients mean nothing.
  bool is_scattered = false;  // Leaves out the incident waves.
};

enum class Location : std::uint8_t { kInDomain, kWrongSide, kOnSurface, kAtSource };

// By load, then by point.
using FieldSamples = std::vector<std::vector<FieldSample>>;

struct Field {
  std::vector<Location> locations;
  FieldSamples samples;  // NaN off the domain, and at the load's own point source.
};

// INVALID_ARGUMENT for a point that is not finite, or absurdly far away.
absl::StatusOr<Field> EvaluateField(const Boundary& boundary, const Solution& solution,
                                    std::span<const Vec3> points, const FieldOptions& options,
                                    Progress& progress);

// The same for points that are known to be in the domain.
absl::StatusOr<FieldSamples> SampleField(const Boundary& boundary, const Solution& solution,
                                         std::span<const Vec3> points, const FieldOptions& options,
                                         Progress& progress);

// The limit of r exp(-iκr) times the scattered field, in the samples' values. `is_total` adds that
// of the incident point sources; a plane wave has none. The solution must be exterior, and the
// directions finite and not 0: otherwise INVALID_ARGUMENT.
absl::StatusOr<FieldSamples> EvaluateFarField(const Boundary& boundary, const Solution& solution,
                                              std::span<const Vec3> directions, Progress& progress,
                                              bool is_total = false);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_FIELD_H_
