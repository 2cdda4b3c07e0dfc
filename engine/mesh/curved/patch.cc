#include "engine/mesh/curved/patch.h"

#include <algorithm>
#include <limits>

#include "engine/mesh/rounding.h"

namespace h2bem {
namespace {

Barycentric OnLongestEdge(const Corners& corners, const Vec3& point) {
  const auto chord = [&](int i) { return corners[(i + 1) % 3] - corners[i]; };
  const int from = std::ranges::max({0, 1, 2}, {}, [&](int i) { return Norm(chord(i)); });
  const double square = Dot(chord(from), chord(from));
  const double along =
      square == 0 ? 0 : std::clamp(Dot(point - corners[from], chord(from)) / square, 0.0, 1.0);
  Barycentric at = {};
  at[from] = 1 - along;
  at[(from + 1) % 3] = along;
  return at;
}

}  // namespace

Barycentric BarycentricOf(const Corners& corners, const Vec3& point) {
  constexpr double kRoundingOfAPoint = 32 * std::numeric_limits<double>::epsilon();
  const auto& [a, b, c] = corners;
  const double noise = kRoundingOfAPoint *
                       std::max({LargestCoordinate(a), LargestCoordinate(b), LargestCoordinate(c)});
  const double longest = std::max({Norm(b - a), Norm(c - b), Norm(a - c)});
  if (Norm(Cross(b - a, c - a)) <= noise * longest) return OnLongestEdge(corners, point);
  const Vec3 normal = UnitNormal(b - a, c - a);
  Barycentric at = {};
  for (int i = 0; i < 3; ++i) {
    const Vec3& from = corners[(i + 1) % 3];
    const Vec3 opposite = corners[(i + 2) % 3] - from;
    const double twice_area = Dot(normal, Cross(opposite, point - from));
    if (twice_area > noise * Norm(opposite)) at[i] = twice_area;
  }
  const double sum = at[0] + at[1] + at[2];
  if (sum == 0) return OnLongestEdge(corners, point);
  for (double& each : at) each /= sum;
  return at;
}

SurfacePatch SurfacePatch::Interpolating(
    const std::function<Vec3(const Barycentric&)>& displacement) {
  const Corners at_corners = {displacement({1, 0, 0}), displacement({0, 1, 0}),
                              displacement({0, 0, 1})};
  const auto reduced = [&](const Barycentric& at) {
    return displacement(at) - at[0] * at_corners[0] - at[1] * at_corners[1] - at[2] * at_corners[2];
  };
  SurfacePatch patch;
  for (int i = 0; i < 3; ++i) {
    const auto polynomial = [&](double s) {
      Barycentric at = {};
      at[i] = (1 - s) / 2;
      at[(i + 1) % 3] = (1 + s) / 2;
      return (4 / (1 - s * s)) * reduced(at);
    };
    const Vec3 before = polynomial(-0.5);
    const Vec3 middle = polynomial(0);
    const Vec3 after = polynomial(0.5);
    patch.edges[i] = {{middle, after - before, 2.0 * (after + before) - 4.0 * middle}};
  }
  // Where λᵢ is 1/2 and the others are 1/4, the last term of D is (cᵢ + Σ c) / 128.
  std::array<Vec3, 3> rests = {};
  for (int i = 0; i < 3; ++i) {
    Barycentric at = {0.25, 0.25, 0.25};
    at[i] = 0.5;
    rests[i] = 128.0 * (reduced(at) - patch.Displacement(at));
  }
  const Vec3 sum = 0.25 * (rests[0] + rests[1] + rests[2]);
  for (int i = 0; i < 3; ++i) patch.interior[i] = rests[i] - sum;
  return patch;
}

Vec3 SurfacePatch::Displacement(const Barycentric& at) const {
  const double bubble = at[0] * at[1] * at[2];
  Vec3 sum = {};
  for (int i = 0; i < 3; ++i) {
    const double next = at[(i + 1) % 3];
    sum = sum + (at[i] * next) * edges[i].At(next - at[i]) + (bubble * at[i]) * interior[i];
  }
  return sum;
}

bool SurfacePatch::IsFlat() const {
  return std::ranges::all_of(edges, &EdgeCurve::IsStraight) && interior == std::array<Vec3, 3>{};
}

}  // namespace h2bem
