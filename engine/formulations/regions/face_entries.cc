#include "engine/formulations/regions/face_entries.h"

#include <complex>
#include <utility>

namespace h2bem {

std::vector<FaceEntries> ListFaces(const TraceSpace& space) {
  std::vector<FaceEntries> faces;
  for (const RegionBoundary& region : space.regions) {
    const double coefficient = std::abs(region.coefficient);
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const RegionFace& face = region.faces[i];
      if (face.area == 0 || space.domain->partition.is_aperture(TriangleOf(face.number))) continue;
      Triangle corners = region.mesh->triangles[i];
      for (int32_t& corner : corners) corner = space.PotentialAt(region, corner);
      // A region's boundary has its fronts turned over.
      if (IsFront(face.number)) std::swap(corners[1], corners[2]);
      faces.push_back({face.number, face.flux, face.mean, corners,
                       face.is_neumann() ? coefficient : 1 / coefficient,
                       face.has_dipoles ? coefficient : 0, std::abs(region.wavenumber)});
    }
  }
  return faces;
}

}  // namespace h2bem
