// What the check finds out about a mesh.

#ifndef ENGINE_MESH_MESH_REPORT_H_
#define ENGINE_MESH_MESH_REPORT_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <string>
#include <vector>

#include "engine/base/box.h"

namespace h2bem {

// Where the user can see a finding.
struct MeshPlace {
  int32_t triangle = -1;  // This is -1 for a vertex that no triangle uses.
  int64_t element = -1;   // The number from MeshLabels, or `triangle` if there are no labels.
  Vec3 position = {};     // It is in the source's own unit.
};

enum class FindingKind : std::uint8_t {
  kUnusedVertices,
  kCoincidentVertices,
  kFlippedTriangles,
  kCavities,
  kZeroAreaTriangles,
  kDuplicateTriangles,
  kOpenEdges,
  kNonManifoldEdges,
  kNonOrientableSurfaces,
  kIntersectingTriangles,
  kUnsearchedTriangles,  // They have too many neighbours for the search for intersections.
  kHangingVertices,
  kOmittedBoundary,  // Faces of a volume's boundary that are none of the file's surface elements.
};

struct Finding {
  static constexpr size_t kMostPlaces = 10;

  FindingKind kind = FindingKind::kUnusedVertices;
  int64_t count = 0;
  bool is_warning = false;        // Whether the fault is left as it is, and may spoil a result.
  std::string message;            // Sentences for the user, with the first place.
  std::vector<MeshPlace> places;  // The first few places.
};

struct MeshReport {
  int64_t components = 0;
  bool closed = false;
  double area = 0;
  double volume = 0;  // It leaves out cavities, and is 0 unless the mesh is closed.
  Box bounds;
  std::vector<double> group_areas;

  double longest_edge = 0;
  // The longest edge over the height, scaled to 1 for an equilateral triangle. Triangles without
  // area do not count.
  double worst_aspect_ratio = 0;
  MeshPlace thinnest;

  std::vector<Finding> findings;  // There is at most one of each kind.

  // Returns null if there is no finding of this kind.
  const Finding* Find(FindingKind kind) const {
    const auto finding = std::ranges::find(findings, kind, &Finding::kind);
    return finding == findings.end() ? nullptr : &*finding;
  }

  // The wavenumber at which a wavelength is six times the longest edge.
  double highest_wavenumber() const { return 2 * std::numbers::pi / (6 * longest_edge); }
};

// The radius of a sphere with this area.
inline double RadiusOfArea(double area) { return std::sqrt(area / (4 * std::numbers::pi)); }

// The radius of a sphere with the mean area of a component.
inline double MeanRadius(const MeshReport& report) {
  return RadiusOfArea(report.area / static_cast<double>(report.components));
}

}  // namespace h2bem

#endif  // ENGINE_MESH_MESH_REPORT_H_
