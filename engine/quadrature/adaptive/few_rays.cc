#include "engine/quadrature/adaptive/few_rays.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

// The closed form cancels far from a small source, so the outer triangle may be only this much
// longer.
constexpr double kMostLengthOverSource = 4;
// On the ellipse, a potential is about this much larger than on the triangle.
constexpr double kGrowthOfSingleLayer = 2;
constexpr double kGrowthOfDoubleLayer = 100;

// A lower bound on the distance, from the planes through the edges of `own` and through itself.
double GapBesideEdges(const LocalTriangle<double>& own, const LocalTriangle<double>& other) {
  const Simplex<double> first(own);
  const Simplex<double> second(other);
  const auto gap_along = [&](const Vec3& axis) {
    return std::max(Dot(second.Extreme(-1.0 * axis) - first.Extreme(axis), axis),
                    Dot(first.Extreme(-1.0 * axis) - second.Extreme(axis), axis)) /
           Norm(axis);
  };
  const Vec3 normal = UnitNormal(own.to_second, own.to_third);
  return std::max({gap_along(normal), gap_along(Cross(normal, own.to_second)),
                   gap_along(Cross(normal, own.to_third)),
                   gap_along(Cross(normal, own.to_third - own.to_second))});
}

// A triangle that starts at the corner opposite its shortest edge, as a HardPair's do.
struct ThinTriangle {
  explicit ThinTriangle(const LocalTriangle<double>& triangle)
      : end(Norm(triangle.to_second) >= Norm(triangle.to_third) ? 1 : 2),
        base(Norm(triangle.to_third - triangle.to_second)) {
    const Vec3& longest = end == 1 ? triangle.to_second : triangle.to_third;
    length = Norm(longest);
    height = 2 * Area(triangle) / length;
    foot = Dot(triangle.to_second, triangle.to_third) / Dot(longest, longest);
  }

  int end;  // The other corner of its longest edge.
  double base;
  double length;
  double height;
  double foot;  // Where its height meets the longest edge, as a fraction of that.
};

}  // namespace

FewRays::FewRays(HardPair& pair, double scale, bool is_linear) {
  if (pair.is_touching || pair.is_zero) return;
  double gap = std::max({GapBesideEdges(pair.local.row, pair.local.column),
                         GapBesideEdges(pair.local.column, pair.local.row),
                         Gap(Simplex<double>(pair.local.row), Simplex<double>(pair.local.column))});
  // A wave grows off the real axis.
  if (scale * gap > 1) gap = 1 / scale;
  if (gap <= 0) return;
  const ThinTriangle row(pair.local.row);
  const ThinTriangle column(pair.local.column);
  const bool are_alike = std::max(row.length, column.length) <=
                         kMostLengthOverSource * std::min(row.length, column.length);
  const bool is_over_row = are_alike ? row.height <= column.height : pair.is_over_row;
  const ThinTriangle& outer = is_over_row ? row : column;
  const double digits =
      std::log((pair.is_dipole ? kGrowthOfDoubleLayer : kGrowthOfSingleLayer) / pair.error);
  const auto rays_across = [&](double base) {
    // A linear shape function takes one degree of the rule.
    const double degree =
        digits / std::asinh(std::numbers::sqrt2 * gap / base) + (is_linear ? 1 : 0);
    return static_cast<int>(std::clamp(std::ceil(degree / 2), 1.0, kMostRays + 1.0));
  };
  const int of_one = rays_across(outer.base);
  const int of_each = rays_across(outer.height);
  if (std::min(of_one, 2 * of_each) > kMostRays) return;
  pair.is_over_row = is_over_row;
  if (of_one <= 2 * of_each) {
    AddFan(0, {0, 1, 0}, {0, 0, 1}, 1, of_one);
    return;
  }
  Vec3 foot = {1 - outer.foot, 0, 0};
  foot[outer.end] = outer.foot;
  Vec3 top = {};
  top[3 - outer.end] = 1;
  AddFan(0, foot, top, outer.foot, of_each);
  AddFan(outer.end, foot, top, 1 - outer.foot, of_each);
}

void FewRays::AddFan(int apex, const Vec3& from, const Vec3& to, double part, int count) {
  static const auto kRules = [] {
    std::array<std::vector<GaussPoint>, kMostRays> rules;
    for (int i = 0; i < kMostRays; ++i) rules[i] = GaussRule(i + 1);
    return rules;
  }();
  for (const auto& [position, weight] : kRules[count - 1])
    rays_[count_++] = {apex, from + position * (to - from), part * weight};
}

}  // namespace h2bem
