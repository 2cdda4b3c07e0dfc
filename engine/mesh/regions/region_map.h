// Which region of space lies on each side of each triangle.
//
// A *face* is one side of a triangle. Face 2t is the front of triangle t, which its normal points
// to, and face 2t + 1 is its back.

#ifndef ENGINE_MESH_REGIONS_REGION_MAP_H_
#define ENGINE_MESH_REGIONS_REGION_MAP_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/mesh/mirrors.h"
#include "engine/mesh/triangle_search.h"

namespace h2bem {

inline int32_t FrontOf(int32_t triangle) { return 2 * triangle; }
inline int32_t BackOf(int32_t triangle) { return 2 * triangle + 1; }
inline int32_t TriangleOf(int32_t face) { return face / 2; }
inline int32_t Opposite(int32_t face) { return face ^ 1; }
inline bool IsFront(int32_t face) { return face % 2 == 0; }

// The region that reaches infinity. All those after kBeyond are bounded.
inline constexpr int32_t kOutermost = 0;
// What lies behind the planes of symmetry, and below a half space apart from its recesses.
inline constexpr int32_t kBeyond = 1;

// With planes of symmetry, a region stands for itself and all its images.
struct RegionMap {
  int32_t triangle_count() const { return static_cast<int32_t>(mesh.triangles.size()); }
  bool is_aperture(int32_t triangle) const { return triangle >= triangle_count() - apertures; }
  // The direction of the rays that lead away from all planes, above the half space or below it.
  Vec3 Away(bool is_below) const;

  SurfaceMesh mesh;
  // The last so many triangles are not the user's. They close recesses in the half space's plane.
  int32_t apertures = 0;
  Mirrors mirrors;
  // Its component for the axis of a plane of symmetry is 1 or -1, for the side that the mesh is on.
  Vec3 sides = {};
  std::vector<int32_t> region_of_face;
};

// The map must outlive it. Thread-safe.
class RegionLocator {
 public:
  struct Found {
    std::optional<int32_t> region;  // There is none on the surface.
    bool is_on_aperture = false;    // The region is then the one above.
  };

  explicit RegionLocator(const RegionMap& map);

  Found Find(const Vec3& point) const;
  // A point with this coordinate lies just above the half space's plane, and not on it.
  double lifted_coordinate() const;
  const TriangleSearch& search() const { return search_; }

 private:
  const RegionMap& map_;
  TriangleSearch search_;
  std::vector<bool> divides_;  // Whether each triangle lies between two regions.
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_REGION_MAP_H_
