#include "engine/formulations/regions/shell_constants.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/linalg/sparse_matrix.h"

namespace h2bem {
namespace {

std::vector<bool> ShellsWithConstants(const TraceSpace& space) {
  const Partition& partition = space.domain->partition;
  const auto symmetry = std::span(space.planes).first(partition.mirrors.symmetry.size());
  const bool is_even = std::ranges::none_of(symmetry, &Plane::is_odd);
  std::vector<bool> has_thick_face(partition.shells.size());
  std::vector<bool> is_barred(partition.shells.size());
  for (const RegionBoundary& region : space.regions) {
    for (const RegionFace& face : region.faces) {
      const int32_t shell = partition.shell_of_face[face.number];
      if (face.backing == Backing::kThick && face.area > 0) has_thick_face[shell] = true;
      // The nodes of a Neumann screen are not its true values. A region's own constant must be that
      // of its images too.
      if (region.wavenumber != 0.0 || face.backing == Backing::kOddPlane ||
          (face.backing == Backing::kScreen && face.is_neumann()) ||
          (!is_even && !partition.shells[shell].is_hole)) {
        is_barred[shell] = true;
      }
    }
  }
  for (size_t shell = 0; shell < is_barred.size(); ++shell) {
    for (size_t i = 0; i < space.planes.size(); ++i) {
      if (space.planes[i].is_odd && (partition.shells[shell].planes >> i & 1) != 0)
        is_barred[shell] = true;
    }
    has_thick_face[shell] = has_thick_face[shell] && !is_barred[shell];
  }
  return has_thick_face;
}

// 1 - left · right.
LinearOperator IdentityLess(const SparseOperator& left, const SparseOperator& right) {
  return SparseOperator({left.shape().rows, right.shape().columns},
                        [=](const MultiVector& x, MultiVector& y) {
                          y += x;
                          y -= left(right(x));
                        });
}

}  // namespace

ShellConstants FindShellConstants(const TraceSpace& space) {
  const Partition& partition = space.domain->partition;
  std::vector<bool> is_taken_out = ShellsWithConstants(space);
  const int64_t shells = std::ssize(is_taken_out);
  std::vector<int32_t> shell_around(partition.region_count, kNoEntry);
  std::vector<double> thick_areas(shells);
  for (int32_t shell = 0; shell < shells; ++shell) {
    if (is_taken_out[shell] && !partition.shells[shell].is_hole)
      shell_around[partition.shells[shell].region] = shell;
  }
  SparseMatrix means(shells, space.slots);
  SparseMatrix spread(space.slots, shells);
  SparseMatrix exact(space.slots, shells);
  for (const RegionBoundary& region : space.regions) {
    std::vector<double> weights(region.nodes.size());
    std::vector<int32_t> shell_of_vertex(region.nodes.size(), kNoEntry);
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const RegionFace& face = region.faces[i];
      const int32_t shell = partition.shell_of_face[face.number];
      const bool is_hole = partition.shells[shell].is_hole;
      if (is_hole && face.twin >= i && shell_around[region.region] != kNoEntry)
        exact.Add(region.FaceSlot(i), shell_around[region.region], -face.area);
      if (!is_taken_out[shell]) continue;
      // K is the double layer behind the face, less the jumps of the face and of any that lies on
      // it.
      const bool is_thick = face.backing == Backing::kThick;
      exact.Add(region.FaceSlot(i), shell, face.area * ((is_hole ? 1 : 0) - (is_thick ? 0.5 : 1)));
      if (is_thick) thick_areas[shell] += face.area;
      for (const int32_t vertex : region.mesh->triangles[i]) {
        shell_of_vertex[vertex] = shell;
        if (is_thick) weights[vertex] += face.area / 3;
      }
    }
    for (int32_t vertex = 0; vertex < std::ssize(weights); ++vertex) {
      const int32_t shell = shell_of_vertex[vertex];
      if (shell == kNoEntry) continue;
      means.Add(shell, region.VertexSlot(vertex), weights[vertex] / thick_areas[shell]);
      spread.Add(region.VertexSlot(vertex), shell, 1);
    }
  }
  const SparseOperator means_transposed = means.Transposed().Finish();
  const SparseOperator spread_transposed = spread.Transposed().Finish();
  const SparseOperator exact_transposed = exact.Transposed().Finish();
  const SparseOperator of_means = std::move(means).Finish();
  return {std::move(is_taken_out), of_means, IdentityLess(std::move(spread).Finish(), of_means),
          IdentityLess(means_transposed, spread_transposed),
          std::move(exact).Finish() * of_means + means_transposed * exact_transposed};
}

}  // namespace h2bem
