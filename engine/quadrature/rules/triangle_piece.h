#ifndef ENGINE_QUADRATURE_RULES_TRIANGLE_PIECE_H_
#define ENGINE_QUADRATURE_RULES_TRIANGLE_PIECE_H_

#include <array>

#include "engine/quadrature/rules/triangle_rules.h"
#include "engine/quadrature/triangle_shape.h"

namespace h2bem {

// A quarter's corner lies halfway between these two corners of the whole.
using QuarterCorners = std::array<std::array<int, 2>, 3>;
inline constexpr std::array<QuarterCorners, 4> kQuarters = {{{{{0, 0}, {0, 1}, {0, 2}}},
                                                             {{{0, 1}, {1, 1}, {1, 2}}},
                                                             {{{0, 2}, {1, 2}, {2, 2}}},
                                                             {{{1, 2}, {0, 2}, {0, 1}}}}};

// A triangle, or what is left of it after some quarterings.
struct TrianglePiece {
  TriangleShape shape;
  double area;
  // The values of the whole triangle's three linear shape functions at each corner of the piece.
  std::array<Vec3, 3> shapes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  static Vec3 Blend(const std::array<Vec3, 3>& at_corners, double b, double c) {
    return at_corners[0] + b * (at_corners[1] - at_corners[0]) +
           c * (at_corners[2] - at_corners[0]);
  }
  Vec3 Position(const RulePoint<double>& point) const {
    return Blend(shape.corners, point.b, point.c);
  }
  Vec3 Shapes(const RulePoint<double>& point) const { return Blend(shapes, point.b, point.c); }

  // One of the quarters 0 to 3. It keeps the normal.
  TrianglePiece Quarter(int index) const {
    const auto part = [&](const std::array<Vec3, 3>& whole) {
      std::array<Vec3, 3> corners = {};
      for (int i = 0; i < 3; ++i) {
        const auto [from, to] = kQuarters[index][i];
        corners[i] = 0.5 * (whole[from] + whole[to]);
      }
      return corners;
    };
    const std::array<Vec3, 3> corners = part(shape.corners);
    return {{corners, shape.normal, Blend(corners, 1.0 / 3, 1.0 / 3), shape.radius / 2},
            area / 4,
            part(shapes)};
  }
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_RULES_TRIANGLE_PIECE_H_
