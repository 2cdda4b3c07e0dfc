#include "engine/quadrature/rules/graded_rules.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/quadrature/pair_measures.h"
#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

constexpr int kMostFanOrder = kMostKeptOrder;
// A graded rule cuts an interval that would need more points, but not into shorter ones than this.
constexpr int kMostIntervalOrder = 14;
constexpr double kShortestInterval = 1e-7;
constexpr size_t kMostGradedPoints = 40'000;

// The points for an interval that is `phase` radians long, and whose ellipse has this half axis
// across it, in half lengths. A wave grows off the real axis, so a smaller ellipse may be better.
double OrderFor(double half_axis, double phase, const RuleTarget& target) {
  const double used = std::min(half_axis, 1 + target.digits / std::max(phase, 1e-6));
  const double log_rho = std::log(used + std::sqrt(1 + used * used));
  return ((target.digits + phase / 2 * used) / log_rho + (target.is_linear ? 1 : 0)) / 2;
}

double SegmentDistance(const Vec3& offset, const Vec3& first, const Vec3& second) {
  const double a = Dot(first, first);
  const double b = Dot(first, second);
  const double c = Dot(second, second);
  const double d = Dot(first, offset);
  const double e = Dot(second, offset);
  const Vec3 normal = Cross(first, second);
  const double determinant = Dot(normal, normal);
  double s =
      determinant > 0 ? std::clamp(Dot(Cross(second, offset), normal) / determinant, 0.0, 1.0) : 0;
  const double t = std::clamp((b * s + e) / c, 0.0, 1.0);
  s = std::clamp((b * t - d) / a, 0.0, 1.0);
  return Norm(offset + s * first - t * second);
}

// The integrand is singular at place ± i distance.
struct Singularity {
  double place;
  double distance2;
};

class Singularities {
 public:
  // Adds the roots of |offset + t · step|², if `counts` holds for their real part.
  template <class Counts>
  void AddRoots(const Vec3& offset, const Vec3& step, const Counts& counts) {
    const double length2 = Dot(step, step);
    if (length2 < 1e-200) return;
    const double place = -Dot(offset, step) / length2;
    const Vec3 miss = offset + place * step;
    if (counts(place)) all_[size_++] = {place, Dot(miss, miss) / length2};
  }

  // Those of the source's potential along a line.
  void AddAlong(const SourceTriangle& source, const Vec3& start, const Vec3& step) {
    for (int i = 0; i < 3; ++i) {
      const Vec3 offset = start - source.corners[i];
      const Vec3& tangent = source.tangents[i];
      const double first = Dot(offset, tangent);
      const double speed = Dot(step, tangent);
      AddRoots(offset, step, [](double /*place*/) { return true; });
      AddRoots(offset - first * tangent, step - speed * tangent, [&](double place) {
        const double foot = first + place * speed;
        return foot > 0 && foot < Dot(source.corners[(i + 1) % 3] - source.corners[i], tangent);
      });
    }
  }

  // Calls visit(place, weight) for a rule on [low, high], of a line that is `phase` radians long.
  // It stops if that returns false.
  template <class Visit>
  bool ForEachPoint(double low, double high, double phase, const RuleTarget& target,
                    const Visit& visit) const {
    const double length = high - low;
    double least = 1e6;
    Singularity nearest = {low + length / 2, 1};
    for (const Singularity& each : std::span(all_).first(size_)) {
      const double focal_sum =
          std::sqrt((each.place - low) * (each.place - low) + each.distance2) +
          std::sqrt((each.place - high) * (each.place - high) + each.distance2);
      if (focal_sum < least * length) nearest = each;
      least = std::min(least, focal_sum / length);
    }
    // The fan's density takes one more degree.
    const double order =
        OrderFor(std::sqrt(std::max(least * least - 1, 1e-12)), phase * length, target) + 0.5;
    if (order <= kMostIntervalOrder) {
      return std::ranges::all_of(
          KeptGaussRule(static_cast<int>(order) + 1, 0), [&](const GaussPoint& point) {
            return visit(low + length * point.position, length * point.weight);
          });
    }
    if (length < kShortestInterval) return false;
    // Beside a singularity at an end, the intervals shrink by this factor.
    constexpr double kGrading = 0.2;
    const double margin = std::min(nearest.place - low, high - nearest.place);
    const double cut =
        margin > 0 && margin * margin > nearest.distance2
            ? nearest.place
            : std::clamp(nearest.place, low + kGrading * length, high - kGrading * length);
    return ForEachPoint(low, cut, phase, target, visit) &&
           ForEachPoint(cut, high, phase, target, visit);
  }

 private:
  std::array<Singularity, 12> all_;  // NOLINT(*-member-init): only the first `size_` are read.
  size_t size_ = 0;
};

// The integral along a ray is singular where its end is, and where it runs into a corner of the
// source, or into the point at which an edge passes through its plane.
Singularities SingularitiesAcross(const SourceTriangle& source, const Vec3& apex, const Vec3& first,
                                  const Vec3& base) {
  Singularities across;
  across.AddAlong(source, apex + first, base);
  const auto add_point = [&](const Vec3& point) {
    across.AddRoots(Cross(point, first), Cross(point, base), [&](double place) {
      const Vec3 ray = first + place * base;
      return Dot(point, ray) > 0 && Dot(point, ray) < Dot(ray, ray);
    });
  };
  const Vec3 normal = Cross(first, base);
  for (int i = 0; i < 3; ++i) {
    const Vec3 from = source.corners[i] - apex;
    const Vec3 to = source.corners[(i + 1) % 3] - apex;
    add_point(from);
    if (Dot(from, normal) * Dot(to, normal) < 0)
      add_point(from + (Dot(from, normal) / Dot(from - to, normal)) * (to - from));
  }
  return across;
}

}  // namespace

Fans::Fans(const LocalTriangle<double>& triangle) {
  constexpr std::array<Vec3, 3> kCorners = {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}};
  std::array<double, 3> squares = {};
  for (int i = 0; i < 3; ++i) squares[i] = Dot(triangle.OppositeEdge(i), triangle.OppositeEdge(i));
  const auto widest = static_cast<int>(std::ranges::max_element(squares) - squares.begin());
  const int next = (widest + 1) % 3;
  const int last = (widest + 2) % 3;
  const int sharpest = squares[next] <= squares[last] ? next : last;
  spine_start = triangle.At(kCorners[next].x, kCorners[next].y);
  spine = triangle.OppositeEdge(widest);
  length = std::sqrt(squares[widest]);
  height = 2 * Area(triangle) / length;
  base = std::sqrt(squares[sharpest]);
  constexpr double kMostBaseOverHeight = 4;
  if (base <= kMostBaseOverHeight * height) {
    const Vec3& apex = kCorners[sharpest];
    fans[0] = {apex, kCorners[(sharpest + 1) % 3] - apex, kCorners[(sharpest + 2) % 3] - apex, 1};
    return;
  }
  const double part = -Dot(triangle.OppositeEdge(last), spine) / squares[widest];
  const Vec3 foot = kCorners[next] + part * (kCorners[last] - kCorners[next]);
  fans = {Fan{kCorners[next], foot - kCorners[next], kCorners[widest] - kCorners[next], part},
          Fan{kCorners[last], foot - kCorners[last], kCorners[widest] - kCorners[last], 1 - part}};
  count = 2;
  base = height;
}

double GapOfFans(const TrianglePair<double>& pair, const Fans& row, const Fans& column) {
  const double of_spines =
      SegmentDistance(row.spine_start - column.spine_start, row.spine, column.spine);
  const double gap = of_spines - row.height - column.height;
  if (gap > 0.8 * of_spines) return gap;
  return std::max(gap, Gap(Simplex<double>(pair.row), Simplex<double>(pair.column)));
}

std::optional<FanOrders> OrdersForGap(const Fans& fans, double gap, const RuleTarget& target) {
  if (gap <= 0) return std::nullopt;
  const auto order = [&](double length) {
    return OrderFor(2 * gap / length, target.wavenumber * length, target);
  };
  const double along = order(fans.length);
  if (along >= kMostFanOrder) return std::nullopt;
  return FanOrders{static_cast<int>(along) + 1, static_cast<int>(order(fans.base)) + 1};
}

void MakeFanRule(const Fans& fans, const FanOrders& orders, PointList& rule) {
  rule.resize(static_cast<size_t>(fans.count) * orders.along * orders.across);
  RulePoint<double>* next = rule.data();
  const std::vector<GaussPoint>& on_ray = KeptGaussRule(orders.along, 1);
  for (const auto& [apex, to_first, to_last, part] : std::span(fans.fans).first(fans.count)) {
    for (const GaussPoint& across : KeptGaussRule(orders.across, 0)) {
      const Vec3 ray = to_first + across.position * (to_last - to_first);
      for (const GaussPoint& along : on_ray) {
        next->b = apex.x + along.position * ray.x;
        next->c = apex.y + along.position * ray.y;
        next++->weight = part * across.weight * along.weight;
      }
    }
  }
}

bool MakeGradedRule(const LocalTriangle<double>& outer, const Fans& fans,
                    const SourceTriangle& source, const RuleTarget& target, PointList& rule) {
  rule.clear();
  const auto in_space = [&](const Vec3& step) {
    return step.x * outer.to_second + step.y * outer.to_third;
  };
  return std::ranges::all_of(std::span(fans.fans).first(fans.count), [&](const Fans::Fan& fan) {
    const Vec3 apex = outer.At(fan.apex.x, fan.apex.y);
    const auto add_ray = [&](double place, double of_ray) {
      const Vec3 ray = fan.to_first + place * (fan.to_last - fan.to_first);
      Singularities along;
      along.AddAlong(source, apex, in_space(ray));
      return rule.size() < kMostGradedPoints &&
             along.ForEachPoint(
                 0, 1, target.wavenumber * fans.length, target,
                 [&](double t, double weight) {
                   // It is filled in place, since a copy would wait for the stores of its parts.
                   RulePoint<double>& point = rule.emplace_back();
                   point.b = fan.apex.x + t * ray.x;
                   point.c = fan.apex.y + t * ray.y;
                   point.weight = 2 * t * fan.part * of_ray * weight;
                   return true;
                 });
    };
    return SingularitiesAcross(source, apex, in_space(fan.to_first),
                               in_space(fan.to_last - fan.to_first))
        .ForEachPoint(0, 1, target.wavenumber * fans.base, target, add_ray);
  });
}

}  // namespace h2bem
