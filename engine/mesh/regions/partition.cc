#include "engine/mesh/regions/partition.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/regions/face_links.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// Whether the face lies behind the plane, or in it and looks that way. `side` is the plane's front.
bool IsBehind(const Plane& plane, double side, const Partition& partition, int32_t face) {
  const int32_t triangle = TriangleOf(face);
  if (!LiesIn(plane, partition.mesh, triangle))
    return (Centroid(partition.mesh, triangle)[plane.axis] - plane.position) * side < 0;
  return partition.areas[triangle] > 0 &&
         (NormalOf(partition.mesh, triangle)[plane.axis] * side < 0) == IsFront(face);
}

bool IsBehindSymmetry(const Partition& partition, int32_t face) {
  return std::ranges::any_of(partition.mirrors.symmetry, [&](const Plane& plane) {
    return IsBehind(plane, partition.sides[plane.axis], partition, face);
  });
}

bool IsBelow(const Partition& partition, int32_t face) {
  return partition.mirrors.half_space &&
         IsBehind(*partition.mirrors.half_space, 1, partition, face);
}

Partition WithAreas(RegionMap map) {
  Partition partition;
  static_cast<RegionMap&>(partition) = std::move(map);
  partition.areas = TriangleAreas(partition.mesh);
  return partition;
}

// Makes the shells and the sectors, but does not measure them.
void Gather(FaceLinks links, Partition& partition) {
  partition.shell_of_face = links.faces.Number();
  partition.sector_of_corner = links.corners.Number();
  partition.shells.resize(std::ranges::max(partition.shell_of_face) + 1);
  partition.planes_of_sector.resize(std::ranges::max(partition.sector_of_corner) + 1);
  for (size_t corner = 0; corner < links.planes.size(); ++corner) {
    partition.planes_of_sector[partition.sector_of_corner[corner]] |= links.planes[corner];
    partition.shells[partition.shell_of_face[corner / 3]].planes |= links.planes[corner];
  }
}

// Returns each shell's largest face.
std::vector<int32_t> MeasureShells(Partition& partition) {
  const std::vector<Plane> planes = partition.mirrors.All();
  const auto area = [&](int32_t face) { return partition.areas[TriangleOf(face)]; };
  std::vector<int32_t> largest(partition.shells.size(), -1);
  for (int32_t face = 0; face < 2 * partition.triangle_count(); ++face) {
    int32_t& kept = largest[partition.shell_of_face[face]];
    if (kept < 0 || area(face) > area(kept)) kept = face;
  }
  std::vector<double> magnitudes(largest.size());
  for (int32_t face = 0; face < 2 * partition.triangle_count(); ++face) {
    const int32_t index = partition.shell_of_face[face];
    RegionShell& shell = partition.shells[index];
    // The mirrors close the shell, and add nothing to its volume if the apex lies in them.
    Vec3 apex = CornersOf(partition.mesh, TriangleOf(largest[index]))[0];
    for (size_t i = 0; i < planes.size(); ++i) {
      if ((shell.planes >> i & 1) != 0) apex[planes[i].axis] = planes[i].position;
    }
    const auto [a, b, c] = CornersOf(partition.mesh, TriangleOf(face));
    shell.volume += (IsFront(face) ? -1 : 1) * Dot(a - apex, Cross(b - a, c - a)) / 6;
    shell.area += area(face);
    magnitudes[index] += Norm(a - apex) * area(face);
  }
  for (size_t i = 0; i < largest.size(); ++i) {
    RegionShell& shell = partition.shells[i];
    if (std::abs(shell.volume) <= 1e-12 * magnitudes[i]) shell.volume = 0;
    shell.is_hole = shell.volume <= 0;
    shell.is_below = IsBelow(partition, largest[i]);
    if (!shell.is_hole) shell.region = partition.region_count++;
  }
  return largest;
}

// A ray is in a hole's region once it has left that hole for good. So the next face that it meets
// belongs to the same region: to the shell around it, or to another hole.
int32_t RegionAlong(std::span<const TriangleSearch::Crossing> crossings, int32_t hole,
                    const Partition& partition) {
  const bool is_below = partition.shells[hole].is_below;
  while (true) {
    for (size_t i = crossings.size(); i > 0; --i) {
      const int32_t triangle = crossings[i - 1].triangle;
      if (partition.shell_of_face[FrontOf(triangle)] != hole &&
          partition.shell_of_face[BackOf(triangle)] != hole)
        continue;
      crossings = crossings.subspan(i);
      break;
    }
    if (crossings.empty()) return is_below ? kBeyond : kOutermost;
    const auto& [point, triangle, is_along_normal] = crossings.front();
    hole = partition.shell_of_face[is_along_normal ? BackOf(triangle) : FrontOf(triangle)];
    if (!partition.shells[hole].is_hole) return partition.shells[hole].region;
  }
}

absl::Status PlaceHoles(std::span<const int32_t> largest, Partition& partition) {
  std::vector<bool> divides(partition.triangle_count());
  for (int32_t i = 0; i < partition.triangle_count(); ++i)
    divides[i] = partition.shell_of_face[FrontOf(i)] != partition.shell_of_face[BackOf(i)];
  // A single body needs no rays.
  const bool is_single_body =
      partition.shells.size() == 2 && partition.region_count == 3 && !partition.mirrors.half_space;
  if (is_single_body) return absl::OkStatus();
  const TriangleSearch search(partition.mesh, divides);
  for (int32_t i = 0; i < std::ssize(largest); ++i) {
    RegionShell& shell = partition.shells[i];
    if (!shell.is_hole) continue;
    if (shell.area == 0 || IsBehindSymmetry(partition, largest[i])) {
      shell.region = kBeyond;
      continue;
    }
    const Vec3 start = Centroid(partition.mesh, TriangleOf(largest[i]));
    const auto crossings = search.AlongSomeRay(start, partition.Away(shell.is_below));
    if (!crossings) {
      return absl::FailedPreconditionError("it cannot be told what surrounds the surface at " +
                                           PointText(start));
    }
    shell.region = RegionAlong(*crossings, i, partition);
  }
  return absl::OkStatus();
}

void FillRegions(Partition& partition) {
  partition.region_of_face.clear();
  for (const int32_t shell : partition.shell_of_face)
    partition.region_of_face.push_back(partition.shells[shell].region);
}

}  // namespace

absl::StatusOr<Partition> FindPartition(RegionMap map, const std::vector<bool>& divides_nothing) {
  Partition partition = WithAreas(std::move(map));
  FaceLinks links = LinkFaces(partition);
  for (int32_t i = 0; i < std::ssize(divides_nothing); ++i) {
    const auto holds = [&](const Plane& plane) { return LiesIn(plane, partition.mesh, i); };
    if (!divides_nothing[i] || std::ranges::any_of(partition.mirrors.All(), holds)) continue;
    links.faces.Join(FrontOf(i), BackOf(i));
  }
  Gather(std::move(links), partition);
  H2BEM_RETURN_IF_ERROR(PlaceHoles(MeasureShells(partition), partition));
  FillRegions(partition);
  return partition;
}

Partition Undivided(RegionMap map) {
  Partition partition = WithAreas(std::move(map));
  partition.shells = {{}, {.region = kBeyond}};
  for (int32_t face = 0; face < 2 * partition.triangle_count(); ++face) {
    const int32_t shell = IsBehindSymmetry(partition, face) || IsBelow(partition, face) ? 1 : 0;
    partition.shell_of_face.push_back(shell);
    partition.shells[shell].area += partition.areas[TriangleOf(face)];
    for (const int32_t vertex : partition.mesh.triangles[TriangleOf(face)])
      partition.sector_of_corner.push_back(vertex);
  }
  const std::vector<Plane> planes = partition.mirrors.All();
  for (const Vec3& vertex : partition.mesh.vertices) {
    uint8_t& bits = partition.planes_of_sector.emplace_back();
    for (size_t i = 0; i < planes.size(); ++i) bits |= planes[i].Holds(vertex) ? 1 << i : 0;
    partition.shells.front().planes |= bits;
  }
  FillRegions(partition);
  return partition;
}

}  // namespace h2bem
