#include "engine/mesh/formats/nastran_frames.h"

#include <cmath>
#include <numbers>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

// Converts from (r, θ, z) or (r, θ, φ), with the angles in degrees.
Vec3 ToRectangular(char kind, const Vec3& point) {
  constexpr double kDegree = std::numbers::pi / 180;
  const double theta = kDegree * point.y;
  const double phi = kDegree * point.z;
  if (kind == 'C') return {point.x * std::cos(theta), point.x * std::sin(theta), point.z};
  if (kind != 'S') return point;
  return point.x *
         Vec3{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

}  // namespace

absl::Status NastranFrames::Add(const NastranCard& card) {
  Frame frame = {card.name().back(), card.position(), 0, {}};
  H2BEM_ASSIGN_OR_RETURN(const int64_t number, card.Integer(0, "a coordinate system's number"));
  H2BEM_ASSIGN_OR_RETURN(frame.reference, card.Integer(1, "a coordinate system's number", 0));
  for (size_t i = 0; i < 3; ++i) {
    H2BEM_ASSIGN_OR_RETURN(frame.points[i], card.Point(2 + 3 * i));
  }
  if (frames_.try_emplace(number, frame).second) return absl::OkStatus();
  return card.Error(absl::StrFormat("coordinate system %d is defined twice", number));
}

absl::Status NastranFrames::Resolve(Frame& frame, int depth) {
  constexpr int kDeepest = 100;
  if (depth > kDeepest) {
    return in_.ErrorAt(frame.position, "coordinate systems refer to each other in a circle");
  }
  std::array<Vec3, 3> points = {};
  for (size_t i = 0; i < 3; ++i) {
    H2BEM_ASSIGN_OR_RETURN(points[i],
                           ToBasic(frame.reference, frame.points[i], frame.position, depth + 1));
  }
  const Vec3 z = points[1] - points[0];
  const Vec3 y = Cross(z, points[2] - points[0]);
  if (!(Norm(y) > 1e-12 * Norm(z) * Norm(points[2] - points[0]))) {
    return in_.ErrorAt(frame.position, "the three points of a coordinate system lie on a line");
  }
  frame.origin = points[0];
  frame.axes[2] = (1 / Norm(z)) * z;
  frame.axes[1] = (1 / Norm(y)) * y;
  frame.axes[0] = Cross(frame.axes[1], frame.axes[2]);
  frame.is_resolved = true;
  return absl::OkStatus();
}

absl::StatusOr<Vec3> NastranFrames::ToBasic(int64_t system, const Vec3& point, size_t position,
                                            int depth) {
  if (system == 0) return point;
  const auto entry = frames_.find(system);
  if (entry == frames_.end()) {
    return in_.ErrorAt(position, "coordinate system %d is defined by no CORD2R, CORD2C or CORD2S",
                       system);
  }
  Frame& frame = entry->second;
  if (!frame.is_resolved) H2BEM_RETURN_IF_ERROR(Resolve(frame, depth));
  const Vec3 local = ToRectangular(frame.kind, point);
  return frame.origin + local.x * frame.axes[0] + local.y * frame.axes[1] + local.z * frame.axes[2];
}

}  // namespace h2bem
