// A solution away from its surface.

#ifndef ENGINE_POTENTIALS_FIELD_H_
#define ENGINE_POTENTIALS_FIELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"

namespace h2bem {

// The most that the samples in the making take, unless a caller says otherwise. See layer_sums.h.
inline constexpr int64_t kFieldPieceBytes = int64_t{128} << 20;

struct FieldOptions {
  bool has_gradient = false;  // Otherwise the samples' gradients mean nothing.
  bool is_scattered = false;  // Leaves out the incident waves.
  int64_t piece_bytes = kFieldPieceBytes;
};

enum class Location : std::uint8_t { kInDomain, kWrongSide, kOnSurface, kAtSource };

// Gets one load's samples at consecutive points. They come by load, and then by point, and are NaN
// off the domain and at the load's own point source. An error ends the evaluation.
using TakeSamples = absl::FunctionRef<absl::Status(size_t load, std::span<const FieldSample>)>;

// INVALID_ARGUMENT for a point that is not finite, or absurdly far away.
absl::Status CheckPoints(const Boundary& boundary, std::span<const Vec3> points);
// INVALID_ARGUMENT for a direction that is not finite, or 0.
absl::Status CheckDirections(std::span<const Vec3> directions);

// Checks the points, fills `locations`, and then calls `take`.
absl::Status StreamField(const Boundary& users, const Solution& solution,
                         std::span<const Vec3> points, const FieldOptions& options,
                         std::vector<Location>& locations, TakeSamples take, Progress& progress);

// The normal derivative of the solution's field just off each triangle's centroid, on the side
// where its problem is posed. It serves a formulation whose unknown has no physical meaning.
absl::StatusOr<MultiVector> NormalDerivatives(const Boundary& boundary, const Solution& solution,
                                              Progress& progress);

struct FarFieldOptions {
  bool is_total = false;  // Adds the incident point sources' pattern. A plane wave has none.
  int64_t piece_bytes = kFieldPieceBytes;
};

// The limit of r exp(-iκr) times the scattered field, in the samples' values. The solution must be
// exterior, and the directions finite and not 0: otherwise INVALID_ARGUMENT. It is 0 below a half
// space.
absl::Status StreamFarField(const Boundary& users, const Solution& solution,
                            std::span<const Vec3> directions, const FarFieldOptions& options,
                            TakeSamples take, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_FIELD_H_
