#include "engine/mesh/check/seams.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "engine/mesh/check/hanging_vertices.h"
#include "engine/mesh/check/seam_width.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

Topology TopologyOf(const SurfaceMesh& mesh) { return FindTopology(mesh, TriangleAreas(mesh)); }

// One way to join a mesh, and what comes of it.
class Attempt {
 public:
  Attempt(SurfaceMesh mesh, Topology topology, const SeamWidth& width)
      : mesh_(std::move(mesh)), topology_(std::move(topology)), welds_(mesh_.vertices.size()) {
    std::iota(welds_.begin(), welds_.end(), 0);
    Weld(FindSeams(mesh_, topology_.open_edges, width));
    EdgeOverlaps overlaps = FindEdgeOverlaps(mesh_, topology_.open_edges, width);
    if (Weld(overlaps.welds)) overlaps = FindEdgeOverlaps(mesh_, topology_.open_edges, width);
    // The copy of a triangle that is cut would pass for another, and not be reported.
    if (overlaps.hanging.empty() || !topology_.duplicates.empty()) return;
    for (const HangingVertex& each : overlaps.hanging) hanging_.push_back(each.vertex);
    mesh_ = CutAtHangingVertices(std::move(mesh_), std::move(overlaps.hanging));
    topology_ = TopologyOf(mesh_);
  }

  size_t open_edges() const { return topology_.open_edges.size(); }
  int64_t bodies() const { return std::ranges::count(topology_.sheets, true, &Sheet::closed); }

  Seams Finish() && {
    if (hanging_.empty()) mesh_ = {};
    return {std::move(welds_), std::move(hanging_), std::move(mesh_)};
  }

 private:
  // Returns whether that changes anything. The vertices that go stay in the list, unused.
  bool Weld(const Welds& welds) {
    if (Welded(welds).empty()) return false;
    for (int32_t& weld : welds_) weld = welds[weld];
    for (Triangle& triangle : mesh_.triangles) {
      for (int32_t& vertex : triangle) vertex = welds[vertex];
    }
    topology_ = TopologyOf(mesh_);
    return true;
  }

  SurfaceMesh mesh_;
  Topology topology_;
  Welds welds_;
  std::vector<int32_t> hanging_;
};

// Exporters stop a crack with triangles that have no area. A continuous function could still jump
// across those, so the crack is opened again, to be joined. Returns nothing if the mesh has none.
std::optional<SurfaceMesh> WithoutFillers(const SurfaceMesh& mesh) {
  std::optional<SurfaceMesh> opened;
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    const auto& [a, b, c] = mesh.triangles[i];
    if (a == b || b == c || c == a || TriangleArea(mesh, i) > 0) continue;
    if (!opened) opened = mesh;
    opened->triangles[i] = {a, a, a};
  }
  return opened;
}

Attempt ByTheDigits(const SurfaceMesh& mesh, const Topology& topology, const Rounding& rounding) {
  if (rounding.evidence() == Rounding::Evidence::kNone) return {mesh, topology, SeamWidth(mesh)};
  Attempt wide(mesh, topology, SeamWidth(mesh, topology.sheets, rounding));
  if (rounding.evidence() == Rounding::Evidence::kCertain) return wide;
  Attempt narrow(mesh, topology, SeamWidth(mesh));
  return wide.bodies() > narrow.bodies() ? std::move(wide) : std::move(narrow);
}

}  // namespace

Seams JoinSeams(const SurfaceMesh& mesh, const Topology& topology, const Rounding& rounding) {
  const std::optional<SurfaceMesh> opened = WithoutFillers(mesh);
  if (!opened && topology.open_edges.empty()) return {};
  Attempt filled = ByTheDigits(mesh, topology, rounding);
  if (!opened) return std::move(filled).Finish();
  Attempt joined = ByTheDigits(*opened, TopologyOf(*opened), rounding);
  const bool is_as_tight =
      joined.open_edges() <= filled.open_edges() && joined.bodies() >= filled.bodies();
  return std::move(is_as_tight ? joined : filled).Finish();
}

}  // namespace h2bem
