// The gate that every mesh passes before anything is computed on it.

#ifndef ENGINE_MESH_CHECK_CHECK_H_
#define ENGINE_MESH_CHECK_CHECK_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/mesh_labels.h"
#include "engine/mesh/mesh_report.h"
#include "engine/mesh/rounding.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

struct CheckOptions {
  // Whether to weld vertices and to turn triangles. If not, the need for it is a warning.
  bool repair = true;
  // A positive factor for all coordinates.
  double scale = 1;
  // Whether each triangle comes with vertices of its own, so that welding equal ones is no repair.
  bool is_soup = false;
  PrintedDigits printed = {};
  // Joins the seams as the first release did: only whole edges, and whatever their digits. What was
  // stored with that release has the unknowns of such a mesh.
  bool has_first_rules = false;
};

// A mesh with valid indices, finite coordinates and no unused vertices, unless it is a refinement.
// After a repair it has no coincident vertices, and outward normals. Its triangles are those of the
// input, in the same order.
struct CheckedMesh {
  SurfaceMesh surface;
  MeshLabels labels;
  // The zero-based position of each vertex of `surface` among the input's vertices.
  std::vector<int32_t> source_vertices;
  MeshReport report;

  // Both are empty unless vertices hang within edges of `surface`. They have its vertices, and its
  // triangles cut at those. In the first, each piece is a P0 unknown, and in the second each
  // triangle of `surface` still is.
  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  SurfaceMesh pieces = {};
  SurfaceMesh cut_surface = {};

  // All triangles of `conforming()` that intersect another.
  std::vector<int32_t> intersecting = {};
  Rounding rounding = {};
  // The findings that are normal in a file of FastCap, and so are kept out of the report.
  std::vector<Finding> unreported = {};
  // That of `conforming()`, unless triangles were flipped after it was found.
  std::optional<Topology> topology = {};
  // NOLINTEND(readability-redundant-member-init)
  double scale = 1;               // The factor from CheckOptions.
  bool has_joined_seams = false;  // Whether more was joined than exactly equal vertices.
  // Whether it comes from CheckRefinement. Its thinnest triangles are then meant as they are.
  bool is_refinement = false;

  // A finding of the report or an unreported one, or null. A solver that needs the fact asks here.
  const Finding* Find(FindingKind kind) const {
    const auto finding = std::ranges::find(unreported, kind, &Finding::kind);
    return finding == unreported.end() ? report.Find(kind) : &*finding;
  }

  // The mesh without hanging vertices, on which P1 functions are continuous.
  const SurfaceMesh& conforming() const { return pieces.triangles.empty() ? surface : pieces; }
  // The triangle of `surface` that holds one of `conforming()`.
  int32_t SourceTriangle(int32_t piece) const { return P0Unknown(cut_surface, piece); }
};

// INVALID_ARGUMENT names the first offending vertex or triangle, its value and the rule.
absl::StatusOr<CheckedMesh> CheckMesh(SurfaceMesh mesh, MeshLabels labels = {},
                                      const CheckOptions& options = {});

// For a finer mesh of some of the triangles of `coarse`, whose seams are all joined. `sources` has
// the triangle of its `surface` that each is a piece of, and takes its labels from. Nothing is
// repaired or searched for, and vertices stay even if they are unused.
absl::StatusOr<CheckedMesh> CheckRefinement(const CheckedMesh& coarse, SurfaceMesh mesh,
                                            std::span<const int32_t> sources);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_CHECK_H_
