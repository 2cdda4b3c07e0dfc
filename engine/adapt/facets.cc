#include "engine/adapt/facets.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"
#include "engine/formulations/capacitance_matrix.h"
#include "engine/mesh/curved/true_surface.h"
#include "engine/mesh/distance.h"
#include "engine/problems/regions/panel_permittivities.h"

namespace h2bem {
namespace {

constexpr double kUsualSmoothAngle = 30;

// The mean distance of a quadratic surface from a triangle is that at the middles of its edges.
double MeanDistance(const TrueSurface& first, const TrueSurface& second, const SurfaceMesh& mesh,
                    int32_t triangle) {
  const Corners corners = CornersOf(mesh, triangle);
  double sum = 0;
  for (int side = 0; side < 3; ++side) {
    const Vec3 edge = corners[NextCorner(side)] - corners[side];
    const Vec3 middle = corners[side] + 0.5 * edge;
    sum += Norm(Cross(first.Lift(triangle, middle) - second.Lift(triangle, middle), edge)) /
           Norm(edge);
  }
  return sum / 3;
}

}  // namespace

std::optional<std::string> WarningOfFacets(const Boundary& users, const Question& question,
                                           const Solution& solution, double accuracy) {
  const Surroundings& surroundings = SurroundingsOf(question);
  const std::vector<Plane> planes = surroundings.mirrors.All();
  const TrueSurface given(users.checked(), std::nullopt, planes);
  const TrueSurface smooth(users.checked(), kUsualSmoothAngle, planes);
  // A conductor that moves by δ gains the capacitance ∫ σ² δ / ε, which is large across a gap.
  const auto* conductors = std::get_if<Conductors>(&question);
  const bool has_charges = conductors != nullptr && surroundings.media.empty() &&
                           solution.arrays.size() == 1 &&
                           solution.arrays[0].name == "charge_density";
  double volume = 0;
  double gained = 0;
  for (int32_t i = 0; i < std::ssize(users.areas()); ++i) {
    if (users.areas()[i] == 0 || !smooth.IsCurved(i)) continue;
    const double own = users.areas()[i] * MeanDistance(given, smooth, users.mesh(), i);
    volume += own;
    if (has_charges)
      gained += own * std::norm(solution.arrays[0].values(users.checked().SourceTriangle(i), 0));
  }
  // An echo's path changes by twice the distance.
  const double distance = volume / users.checked().report.area;
  double effect = distance * std::max(1 / users.radius(), 2 * std::abs(solution.wavenumber));
  if (has_charges) {
    const double own =
        solution.capacitance.farads[conductors->ConductorOfColumn(0) * conductors->column_count()];
    const Scalar permittivity =
        surroundings.permittivity * UniformPermittivity(users.checked().labels).value_or(1);
    effect = EvenImageCount(surroundings.mirrors) * gained /
             (kVacuumPermittivity * std::abs(permittivity) * own);
  }
  if (effect <= accuracy) return std::nullopt;
  return absl::StrFormat(
      "The accuracy is that for the flat triangles. If they stand for a smooth surface, the facets "
      "change the answer by about %.1g. To have that surface recovered, give --smooth, or "
      "smooth=True in Python.",
      effect);
}

}  // namespace h2bem
