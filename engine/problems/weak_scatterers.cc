#include "engine/problems/weak_scatterers.h"

#include <algorithm>
#include <cmath>

namespace h2bem {
namespace {

// Of v over a body's radius. Above it, the whole field as the unknown costs about one digit at
// most, and saves an operator.
constexpr double kWeakChange = 0.1;

bool IsWeak(const Boundary& boundary, size_t sheet, const Vector& values, const Vector& slopes) {
  double values2 = 0;
  double slopes2 = 0;
  for (const int32_t i : boundary.sheets()[sheet].triangles) {
    values2 += boundary.areas()[i] * std::norm(values[i]);
    slopes2 += boundary.areas()[i] * std::norm(slopes[i]);
  }
  return boundary.SheetRadius(sheet) * std::sqrt(slopes2) < kWeakChange * std::sqrt(values2);
}

// Returns whether no vertex has triangles of both kinds.
bool MarkVertices(const Boundary& boundary, WeakScatterers& weak) {
  const std::vector<Triangle>& triangles = boundary.mesh().triangles;
  for (size_t i = 0; i < triangles.size(); ++i) {
    if (weak.by_triangle[i] == 0) continue;
    for (const int32_t vertex : triangles[i]) weak.by_vertex[vertex] = 1;
  }
  for (size_t i = 0; i < triangles.size(); ++i) {
    const auto is_marked = [&](int32_t vertex) { return weak.by_vertex[vertex] != 0; };
    if (weak.by_triangle[i] != boundary.closed()[i] && std::ranges::any_of(triangles[i], is_marked))
      return false;
  }
  return true;
}

}  // namespace

WeakScatterers FindWeakScatterers(const Boundary& boundary, const Block& values,
                                  const Block& slopes) {
  WeakScatterers weak = {false, std::vector<double>(boundary.areas().size()),
                         std::vector<double>(boundary.mesh().vertices.size())};
  for (size_t sheet = 0; sheet < boundary.sheets().size(); ++sheet) {
    for (size_t load = 0; load < values.size() && boundary.sheets()[sheet].closed; ++load) {
      if (!IsWeak(boundary, sheet, values[load], slopes[load])) continue;
      for (const int32_t i : boundary.sheets()[sheet].triangles) weak.by_triangle[i] = 1;
      weak.has_any = true;
      break;
    }
  }
  // All the walls of a hollow body must have the same unknown, and so must bodies that touch.
  if (weak.has_any && (!MarkVertices(boundary, weak) || boundary.has_cavities())) {
    weak.by_triangle = boundary.closed();
    MarkVertices(boundary, weak);
  }
  return weak;
}

}  // namespace h2bem
