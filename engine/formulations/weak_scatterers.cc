#include "engine/formulations/weak_scatterers.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace h2bem {
namespace {

// The relative change of v over a body's radius. Above it, the whole field as the unknown costs
// about one digit at most, and saves an operator.
constexpr double kWeakChange = 0.1;

// The marks are 1 on those bodies, and 0 elsewhere.
struct WeakScatterers {
  bool has_any = false;
  std::vector<double> by_triangle;
  std::vector<double> by_vertex;
};

bool IsWeak(const Boundary& boundary, size_t sheet, int64_t load, const MultiVector& values,
            const MultiVector& slopes) {
  double values2 = 0;
  double slopes2 = 0;
  for (const int32_t i : boundary.sheets()[sheet].triangles) {
    values2 += boundary.areas()[i] * std::norm(values(i, load));
    slopes2 += boundary.areas()[i] * std::norm(slopes(i, load));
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

// `values` and `slopes` are the means of v and of ∂v/∂n on each triangle.
WeakScatterers FindWeakScatterers(const Boundary& boundary, const MultiVector& values,
                                  const MultiVector& slopes) {
  WeakScatterers weak = {false, std::vector<double>(boundary.areas().size()),
                         std::vector<double>(boundary.mesh().vertices.size())};
  for (size_t sheet = 0; sheet < boundary.sheets().size(); ++sheet) {
    for (int64_t load = 0; load < values.count() && boundary.sheets()[sheet].closed; ++load) {
      if (!IsWeak(boundary, sheet, load, values, slopes)) continue;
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

}  // namespace

std::optional<IncidentTraces> LeaveOutOnWeakScatterers(const SolveSetting& setting,
                                                       const MassMatrix& mass, Moments& values,
                                                       Moments& slopes) {
  const Boundary& boundary = setting.boundary();
  // The constant that Laplace's equation leaves free in a cavity is fixed for the whole field.
  const bool has_free_constants = setting.wavenumber() == 0.0 && boundary.has_cavities();
  if (!setting.is_exterior() || has_free_constants) return std::nullopt;
  const std::vector<double> inverse_areas = Reciprocals(boundary.areas());
  MultiVector mean_values = ScaleRows(inverse_areas, values.constant);
  MultiVector mean_slopes = ScaleRows(inverse_areas, slopes.constant);
  const WeakScatterers weak = FindWeakScatterers(boundary, mean_values, mean_slopes);
  if (!weak.has_any) return std::nullopt;
  IncidentTraces traces = {ScaleRows(weak.by_vertex, mass.Inverse()(values.linear)),
                           ScaleRows(weak.by_triangle, std::move(mean_values)),
                           ScaleRows(weak.by_triangle, std::move(mean_slopes))};
  for (MultiVector* moments : {&values.linear, &slopes.linear})
    *moments -= ScaleRows(weak.by_vertex, *moments);
  return traces;
}

}  // namespace h2bem
