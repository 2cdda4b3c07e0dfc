#include "engine/mesh/check/orientation.h"

#include <algorithm>
#include <cmath>

#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// Six times the enclosed volume, positive if the sheet's first triangle faces outward; 0 if the
// volume is lost in rounding.
double SignedVolume(const SurfaceMesh& mesh, const Topology& topology, const Sheet& sheet) {
  // A nearby apex keeps the digits of a body far from the origin.
  const Vec3 apex = mesh.vertices[mesh.triangles[sheet.triangles[0]][0]];
  double volume = 0;
  double magnitude = 0;
  for (const int32_t triangle : sheet.triangles) {
    const auto [a, b, c] = CornersOf(mesh, triangle);
    const Vec3 arm = a - apex;
    const Vec3 normal = Cross(b - a, c - a);
    volume += topology.opposes_first[triangle] ? -Dot(arm, normal) : Dot(arm, normal);
    magnitude += Norm(arm) * Norm(normal);
  }
  return std::abs(volume) > 1e-13 * magnitude ? volume : 0;
}

bool MostOpposeFirst(const Topology& topology, const Sheet& sheet) {
  const int64_t opposing =
      std::ranges::count_if(sheet.triangles, [&](int32_t t) { return topology.opposes_first[t]; });
  return 2 * opposing > std::ssize(sheet.triangles);
}

}  // namespace

Orientation FindOrientation(const SurfaceMesh& mesh, const Topology& topology,
                            std::span<const int> depths) {
  Orientation orientation;
  std::vector<bool> flips(mesh.triangles.size());
  for (size_t i = 0; i < topology.sheets.size(); ++i) {
    const Sheet& sheet = topology.sheets[i];
    if (!sheet.orientable) continue;
    const double volume = sheet.closed ? SignedVolume(mesh, topology, sheet) / 6 : 0;
    const bool is_cavity = depths[i] % 2 == 1;
    orientation.volume += is_cavity ? -std::abs(volume) : std::abs(volume);
    const bool first_flips =
        volume != 0 ? (volume > 0) == is_cavity : MostOpposeFirst(topology, sheet);
    for (const int32_t t : sheet.triangles) flips[t] = topology.opposes_first[t] != first_flips;
  }
  for (const auto& [triangle, original] : topology.duplicates) flips[triangle] = flips[original];
  orientation.to_flip = IndicesWhere(flips.size(), [&](int32_t i) -> bool { return flips[i]; });
  return orientation;
}

}  // namespace h2bem
