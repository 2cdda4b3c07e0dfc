#include "engine/assembly/scaled_surface.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/base/box.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// This cap keeps a few slivers from dominating the mean of a whole mesh.
constexpr double kMostElongation = 200;

struct Statistics {
  double largest_radius = 0;
  double smallest_radius = Box::kInfinity;
  double smallest_area = Box::kInfinity;
  double elongations = 0;

  void Include(const Statistics& other) {
    largest_radius = std::max(largest_radius, other.largest_radius);
    smallest_radius = std::min(smallest_radius, other.smallest_radius);
    smallest_area = std::min(smallest_area, other.smallest_area);
    elongations += other.elongations;
  }
};

}  // namespace

absl::StatusOr<ScaledSurface> ScaleSurface(const SurfaceMesh& mesh, const Progress& progress) {
  Box bounds;
  for (const Vec3& vertex : mesh.vertices) bounds.Include(vertex);
  ScaledSurface surface;
  surface.unit = std::exp2(std::ilogb(bounds.diameter()));
  surface.diameter = bounds.diameter() / surface.unit;

  const int64_t count = std::ssize(mesh.triangles);
  H2BEM_ASSIGN_OR_RETURN(surface.memory, Arena::Create(count * sizeof(TriangleShape), "the mesh"));
  auto* shapes = surface.memory.data<TriangleShape>();
  surface.shapes = {shapes, mesh.triangles.size()};
  const double scale = 1 / surface.unit;
  constexpr int64_t kGrain = 4096;
  std::vector<Statistics> parts((count + kGrain - 1) / kGrain);
  ParallelForRanges(count, kGrain, [&](int64_t begin, int64_t end) {
    if (progress.cancelled()) return;
    Statistics part;
    for (int64_t i = begin; i < end; ++i) {
      const double area = scale * scale * TriangleArea(mesh, i);
      if (area == 0) continue;
      const auto& [a, b, c] = mesh.triangles[i];
      shapes[i] =
          MakeShape(scale * mesh.vertices[a], scale * mesh.vertices[b], scale * mesh.vertices[c]);
      const double radius = shapes[i].radius;
      part.Include({radius, radius, area, std::min(radius * radius / area, kMostElongation)});
    }
    parts[begin / kGrain] = part;
  });
  H2BEM_RETURN_IF_ERROR(progress.status());
  Statistics whole;
  for (const Statistics& part : parts) whole.Include(part);
  surface.largest_radius = whole.largest_radius;
  surface.smallest_radius = whole.smallest_radius;
  surface.smallest_area = whole.smallest_area;
  surface.elongation = whole.elongations / static_cast<double>(count);
  return surface;
}

}  // namespace h2bem
