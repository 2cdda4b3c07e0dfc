// Rules for a pair that lies apart, made from where its integrand is singular.
//
// Gauss's rule with n points has the error ρ^(-2n), where ρ belongs to the largest of Bernstein's
// ellipses around the interval that holds no singularity. A triangle is one or two fans of rays,
// with such a rule along the rays and another across them. So a needle takes many points along its
// length, and one or two across.

#ifndef ENGINE_QUADRATURE_RULES_GRADED_RULES_H_
#define ENGINE_QUADRATURE_RULES_GRADED_RULES_H_

#include <array>
#include <optional>
#include <vector>

#include "engine/quadrature/rules/triangle_rules.h"
#include "engine/quadrature/singular/triangle_potential.h"

namespace h2bem {

struct RuleTarget {
  double digits = 0;      // The logarithm of the integrand's size over the allowed error.
  double wavenumber = 0;  // |κ|
  bool is_linear = false;
};

// A triangle as fans of rays. A needle or a well-shaped triangle is one, and an obtuse sliver is
// cut at its height into two.
struct Fans {
  struct Fan {
    // The ends of the base lie so far from the apex. Each has a RulePoint's b and c, and then 0.
    Vec3 apex, to_first, to_last;
    double part;  // That of the area.
  };

  explicit Fans(const LocalTriangle<double>& triangle);

  std::array<Fan, 2> fans = {};
  int count = 1;
  Vec3 spine_start = {}, spine = {};  // The longest edge.
  double length = 0;                  // Its length.
  double height = 0;                  // The height on it.
  double base = 0;                    // The length of a fan's base.
};

// A lower bound on the distance. It is close to it for slivers too.
double GapOfFans(const TrianglePair<double>& pair, const Fans& row, const Fans& column);

// The points of a fan, in each direction.
struct FanOrders {
  int along = 0;
  int across = 0;
};

// For an integrand that is analytic within `gap` of the triangle, unless too many are needed.
std::optional<FanOrders> OrdersForGap(const Fans& fans, double gap, const RuleTarget& target);

using PointList = std::vector<RulePoint<double>>;
void MakeFanRule(const Fans& fans, const FanOrders& orders, PointList& rule);

// The rule for the potential of `source` on another triangle, which it must not meet. Its intervals
// shrink toward the places where a ray passes the source's edges and corners. It returns false if
// they come too close.
bool MakeGradedRule(const LocalTriangle<double>& outer, const Fans& fans,
                    const SourceTriangle& source, const RuleTarget& target, PointList& rule);

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_RULES_GRADED_RULES_H_
