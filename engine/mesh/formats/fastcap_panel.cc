#include "engine/mesh/formats/fastcap_panel.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace h2bem {
namespace {

double AddDecimals(double a, double b) {
  constexpr int kDigits = 13;
  constexpr int kLargestExactPower = 22;
  const double sum = a + b;
  if (a == 0 || b == 0) return sum;
  const double larger = std::max(std::abs(a), std::abs(b));
  const double decimals = kDigits - std::ceil(std::log10(larger));
  const double scale = std::pow(10.0, std::clamp<double>(decimals, 0, kLargestExactPower));
  const double rounded = std::round(sum * scale) / scale;
  const double noise = 2 * std::numeric_limits<double>::epsilon() * larger;
  return std::abs(rounded - sum) <= noise ? rounded : sum;
}

// The two triangles beside one of a panel's diagonals.
struct PanelHalves {
  PanelHalves(const std::array<Vec3, 4>& corners, int32_t from)
      : triangles({{{from, from + 1, from + 2}, {from, from + 2, (from + 3) % 4}}}) {
    for (int i = 0; i < 2; ++i) {
      const auto [a, b, c] = triangles[i];
      normals[i] = Cross(corners[b] - corners[a], corners[c] - corners[a]);
    }
  }

  double smaller() const { return std::min(Norm(normals[0]), Norm(normals[1])); }
  // The smaller half's doubled area, or 0 if one half folds back over the other.
  double merit() const { return Dot(normals[0], normals[1]) > 0 ? smaller() : 0; }

  std::array<Triangle, 2> triangles;
  std::array<Vec3, 2> normals = {};
};

}  // namespace

Vec3 DecimalSum(const Vec3& point, const Vec3& offset) {
  return {AddDecimals(point.x, offset.x), AddDecimals(point.y, offset.y),
          AddDecimals(point.z, offset.z)};
}

int PanelShape::SideOf(const Vec3& point) const {
  constexpr double kInPlane = 1e-9;
  const double height = Dot(point - centre, normals.front() + normals.back()) / 2;
  if (std::abs(height) <= kInPlane * std::max(size, Norm(point - centre))) return 0;
  return height > 0 ? 1 : -1;
}

bool PanelShape::is_warped() const {
  // Rounded coordinates bend a flat panel by less than this angle.
  constexpr double kSlightAngle = 1e-3;
  return Norm(normals.front() - normals.back()) > kSlightAngle;
}

std::optional<PanelShape> SplitPanel(const std::array<Vec3, 4>& corners) {
  // The first diagonal serves unless it leaves a sliver, as it does if three corners are in line.
  constexpr double kMuchBetter = 10;
  PanelShape shape;
  for (const Vec3& corner : corners) {
    shape.centre = shape.centre + 0.25 * corner;
    shape.size = std::max(shape.size, Norm(corner - corners[0]));
  }
  const double no_area = 1e-12 * shape.size * shape.size;
  const PanelHalves first(corners, 0);
  const PanelHalves second(corners, 1);
  bool takes_second = second.merit() > kMuchBetter * first.merit();
  if (std::max(first.merit(), second.merit()) <= no_area) {
    if (std::min(first.smaller(), second.smaller()) > no_area) return std::nullopt;
    takes_second = first.smaller() > no_area;
  }
  const PanelHalves& halves = takes_second ? second : first;
  for (int i = 0; i < 2; ++i) {
    const double length = Norm(halves.normals[i]);
    if (length <= no_area) continue;
    shape.triangles.push_back(halves.triangles[i]);
    shape.normals.push_back((1 / length) * halves.normals[i]);
  }
  return shape;
}

}  // namespace h2bem
