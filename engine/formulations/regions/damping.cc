#include "engine/formulations/regions/damping.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "engine/formulations/coupling.h"

namespace h2bem {
namespace {

// No body with Dirichlet data resonates below κ · radius = π.
constexpr double kLeastResonantSize = 2.5;

}  // namespace

Damping FindDamping(const TraceSpace& space, const RegionBoundary& region) {
  const std::vector<int32_t>& shell_of_face = space.domain->partition.shell_of_face;
  const double waves = std::abs(region.wavenumber.real());
  // Without waves, only a hole with Neumann data all around has a resonance, which is a constant.
  std::set<int32_t> anchored;
  for (const RegionFace& face : region.faces) {
    if (!face.is_neumann() && waves == 0) anchored.insert(shell_of_face[face.number]);
  }
  Damping damping = {std::vector<Scalar>(region.faces.size()),
                     std::vector<bool>(region.faces.size()), waves, std::nullopt};
  double least_radius = Box::kInfinity;
  double most_radius = 0;
  bool is_all_neumann = true;
  for (size_t i = 0; i < region.faces.size(); ++i) {
    const RegionFace& face = region.faces[i];
    is_all_neumann = is_all_neumann && face.is_neumann() && face.backing == Backing::kThick;
    if (face.backing != Backing::kThick || face.area == 0 || !space.ShellOf(face).is_hole) continue;
    const double radius = space.RadiusAt(face);
    damping.is_smoothed[i] = face.role == Role::kDirichlet && waves * radius > kLeastResonantSize;
    if (!face.is_neumann() || anchored.contains(shell_of_face[face.number])) continue;
    damping.alphas[i] = CouplingOf(radius, region.wavenumber);
    least_radius = std::min(least_radius, radius);
    most_radius = std::max(most_radius, radius);
  }
  if (is_all_neumann && most_radius > 0 && region.wavenumber != 0.0)
    damping.uniform = SharedCoupling(least_radius, most_radius, region.wavenumber);
  return damping;
}

}  // namespace h2bem
