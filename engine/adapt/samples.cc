#include "engine/adapt/samples.h"

#include <algorithm>

#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"
#include "engine/potentials/field.h"

namespace h2bem {
namespace {

// A companion lies this part of the point's distance to the side, or of the nearest triangle's
// size.
constexpr double kPartOfDistance = 0.3;
constexpr double kPartOfTriangle = 0.35;

// Fills `values`, and `gradients` unless that has no rows.
auto SampleTaker(MultiVector& values, MultiVector& gradients) {
  return [&values, &gradients, taken = int64_t{0}](size_t load,
                                                   std::span<const FieldSample> samples) mutable {
    for (const FieldSample& sample : samples) {
      const int64_t row = taken++ % values.rows();
      values.Set(row, load, sample.value);
      for (int axis = 0; axis < 3 && gradients.rows() > 0; ++axis)
        gradients.Set(3 * row + axis, load, sample.gradient[axis]);
    }
    return absl::OkStatus();
  };
}

absl::StatusOr<PointSamples> SampleAt(std::span<const Vec3> points, const AnswerSpec& answer,
                                      const Level& level, Progress& progress) {
  const int64_t loads = std::ssize(level.solution.incident);
  PointSamples samples = {{std::ssize(points), loads},
                          {answer.has_gradient ? 3 * std::ssize(points) : 0, loads}};
  if (points.empty()) return samples;
  std::vector<Location> locations;
  auto take = SampleTaker(samples.values, samples.gradients);
  H2BEM_RETURN_IF_ERROR(StreamField(
      *level.boundary, level.solution, points, {answer.has_gradient, answer.is_scattered},
      locations, [&](size_t load, std::span<const FieldSample> some) { return take(load, some); },
      progress));
  return samples;
}

}  // namespace

std::vector<Vec3> CompanionsOf(const AnswerSpec& answer, const Boundary& coarse) {
  std::vector<Vec3> companions;
  if (!answer.has_few_points()) return companions;
  const SurfaceMesh& mesh = coarse.mesh();
  for (const Vec3& point : answer.points) {
    const auto [distance, triangle] = NearestTriangle(mesh, point);
    const Corners corners = CornersOf(mesh, triangle);
    for (int side = 0; side < 3; ++side) {
      const Vec3 edge = corners[NextCorner(side)] - corners[side];
      const Vec3 step = std::max(kPartOfTriangle, kPartOfDistance * distance / Norm(edge)) * edge;
      companions.insert(companions.end(), {point + step, point - step});
    }
  }
  return companions;
}

absl::StatusOr<Samples> SampleAnswer(const AnswerSpec& answer, std::span<const Vec3> companions,
                                     const Level& level, Progress& progress) {
  Samples samples;
  H2BEM_ASSIGN_OR_RETURN(samples.at_points, SampleAt(answer.points, answer, level, progress));
  H2BEM_ASSIGN_OR_RETURN(samples.at_companions, SampleAt(companions, answer, level, progress));
  if (answer.directions.empty() || !level.solution.is_exterior) return samples;
  samples.pattern = {std::ssize(answer.directions), std::ssize(level.solution.incident)};
  MultiVector none;
  auto take = SampleTaker(samples.pattern, none);
  H2BEM_RETURN_IF_ERROR(StreamFarField(
      *level.boundary, level.solution, answer.directions, {answer.is_total},
      [&](size_t load, std::span<const FieldSample> some) { return take(load, some); }, progress));
  return samples;
}

}  // namespace h2bem
