// The surface that a mesh stands for. It is that of the flat triangles, except where the input
// knows better: on a sphere, on second-order elements, and between sharp edges if the user says so.

#ifndef ENGINE_MESH_CURVED_TRUE_SURFACE_H_
#define ENGINE_MESH_CURVED_TRUE_SURFACE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/mesh/check/check.h"
#include "engine/mesh/curved/mirror_contacts.h"
#include "engine/mesh/curved/patch.h"
#include "engine/mesh/mirrors.h"

namespace h2bem {

// All triangles are those of the conforming mesh, which must outlive it. Thread-safe.
class TrueSurface {
 public:
  // With `smooth_angle`, in degrees, the facets that the input leaves flat are smoothed across the
  // edges at which their normals differ by less. The surface continues through the mirrors, and an
  // edge in one of them stays in it.
  TrueSurface(const CheckedMesh& mesh, std::optional<double> smooth_angle,
              std::span<const Plane> mirrors);

  bool IsCurved(int32_t triangle) const;

  // Takes a point of the flat triangle to the surface. Its corners stay where they are, and
  // neighbours agree on their common edge.
  Vec3 Lift(int32_t triangle, const Vec3& point) const;

 private:
  static constexpr int32_t kFlat = -1;

  void MakePatches(std::optional<double> smooth_angle);
  void KeepInMirrors(const Triangle& triangle, SurfacePatch& patch) const;
  Vec3 OntoSphere(int32_t triangle, const Vec3& point) const;

  const CheckedMesh& mesh_;
  std::vector<Plane> mirrors_;
  MirrorContacts contacts_;
  // Each triangle's patch, or kFlat. It is empty on a sphere, and if nothing can be curved.
  std::vector<int32_t> patch_indices_;
  std::vector<SurfacePatch> patches_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_TRUE_SURFACE_H_
