#include "engine/mesh/regions/region_list.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/regions/covering.h"
#include "engine/mesh/regions/dividing_surface.h"
#include "engine/mesh/regions/partition.h"
#include "engine/mesh/topology.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// Triangles that graze each other within one sheet, as in a scan, leave its regions as they are.
absl::Status CheckSheetsApart(const CheckedMesh& mesh, const Topology& topology,
                              std::span<const int32_t> clashing) {
  if (clashing.empty()) return absl::OkStatus();
  std::vector<bool> intersects(mesh.conforming().triangles.size());
  for (const int32_t triangle : clashing) intersects[triangle] = true;
  const auto is_crossed = [&](const Sheet& sheet) {
    return std::ranges::any_of(sheet.triangles, [&](int32_t i) -> bool { return intersects[i]; });
  };
  if (std::ranges::count_if(topology.sheets, is_crossed) <= 1) return absl::OkStatus();
  return absl::FailedPreconditionError(
      "the regions cannot be told, since surfaces cross or overlap: see " +
      PointText((1 / mesh.scale) * Centroid(mesh.conforming(), clashing.front())));
}

// The middle of the longest of some chords that start at the region's faces.
Vec3 PointInside(std::span<const int32_t> faces, const Partition& partition,
                 const TriangleSearch& search) {
  constexpr size_t kChords = 16;
  Vec3 best = Centroid(partition.mesh, TriangleOf(faces.front()));
  double longest = 0;
  for (size_t i = 0; i < faces.size(); i += faces.size() / kChords + 1) {
    const Vec3 start = Centroid(partition.mesh, TriangleOf(faces[i]));
    const Vec3 inward =
        (IsFront(faces[i]) ? 1.0 : -1.0) * NormalOf(partition.mesh, TriangleOf(faces[i]));
    const auto crossings = search.AlongSomeRay(start, inward);
    if (!crossings) continue;
    const auto end = std::ranges::find_if(
        *crossings, [&](const auto& each) { return each.triangle != TriangleOf(faces[i]); });
    if (end == crossings->end() || Norm(end->point - start) <= longest) continue;
    longest = Norm(end->point - start);
    best = 0.5 * (start + end->point);
  }
  return best;
}

}  // namespace

absl::StatusOr<RegionList> ListRegions(const CheckedMesh& mesh, size_t most) {
  const Topology topology = FindTopology(mesh.conforming(), TriangleAreas(mesh.conforming()));
  const Covering covering = FindCovering(
      mesh, topology.duplicates, std::vector<int32_t>(mesh.conforming().triangles.size(), -1));
  H2BEM_RETURN_IF_ERROR(CheckSheetsApart(mesh, topology, covering.clashing));
  std::vector<bool> present = covering.is_covered;
  present.flip();
  H2BEM_ASSIGN_OR_RETURN(DividingSurface surface,
                         MakeDividingSurface(mesh, present, {}, /*joins=*/true));
  H2BEM_ASSIGN_OR_RETURN(const Partition partition, FindPartition(std::move(surface.map)));

  std::vector<ListedRegion> regions(partition.region_count);
  for (const RegionShell& shell : partition.shells) regions[shell.region].volume += shell.volume;
  std::vector<std::vector<int32_t>> faces(regions.size());
  // The regions on both sides of each triangle of the user's file.
  std::vector<std::array<int32_t, 2>> beside(mesh.surface.triangles.size(),
                                             {kOutermost, kOutermost});
  for (int32_t face = 0; face < 2 * partition.triangle_count(); ++face) {
    if (partition.areas[TriangleOf(face)] == 0) continue;
    faces[partition.region_of_face[face]].push_back(face);
    beside[mesh.SourceTriangle(surface.sources[TriangleOf(face)])][face % 2] =
        partition.region_of_face[face];
  }
  for (const auto& [copy, original] : covering.pairs)
    beside[mesh.SourceTriangle(copy)] = beside[mesh.SourceTriangle(original)];
  for (int32_t group = 0; group < std::ssize(mesh.labels.groups); ++group) {
    for (const int32_t triangle : mesh.labels.groups[group].triangles) {
      for (const int32_t region : beside[triangle]) {
        std::vector<int32_t>& groups = regions[region].groups;
        if (groups.empty() || groups.back() != group) groups.push_back(group);
      }
    }
  }

  std::vector<int32_t> order =
      IndicesWhere(regions.size(), [](int32_t region) { return region > kBeyond; });
  std::ranges::stable_sort(order, {}, [&](int32_t region) { return -regions[region].volume; });
  RegionList list = {{}, std::ssize(order)};
  order.resize(std::min(order.size(), most));
  if (order.empty()) return list;
  const TriangleSearch search(partition.mesh);
  for (const int32_t region : order) {
    regions[region].point = PointInside(faces[region], partition, search);
    list.largest.push_back(std::move(regions[region]));
  }
  return list;
}

}  // namespace h2bem
