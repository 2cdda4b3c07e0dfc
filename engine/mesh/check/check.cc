#include "engine/mesh/check/check.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/check/findings.h"
#include "engine/mesh/check/intersections.h"
#include "engine/mesh/check/orientation.h"
#include "engine/mesh/check/seams.h"
#include "engine/mesh/check/weld.h"
#include "engine/mesh/nesting.h"
#include "engine/mesh/topology.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

using enum FindingKind;

// A product of two areas, squared, stays well inside the range of a double.
constexpr double kLargestCoordinate = 1e30;
constexpr double kSmallestExtent = 1e-30;
constexpr double kSmallestArea = 1e-70;

absl::Status CheckValues(const SurfaceMesh& mesh) {
  if (mesh.triangles.empty())
    return InvalidMesh("the mesh has no triangles, but needs at least one");
  constexpr size_t kMost = std::numeric_limits<int32_t>::max();
  if (mesh.vertices.size() > kMost || mesh.triangles.size() > kMost) {
    return InvalidMesh("the mesh has %d vertices and %d triangles, but may have at most %d of each",
                       mesh.vertices.size(), mesh.triangles.size(), kMost);
  }
  for (size_t i = 0; i < mesh.vertices.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(mesh.vertices[i][axis]) <= kLargestCoordinate) continue;
      return InvalidMesh("vertex %d is %s, but coordinates must be finite and at most %g in size",
                         i, PointText(mesh.vertices[i]), kLargestCoordinate);
    }
  }
  for (size_t i = 0; i < mesh.triangles.size(); ++i) {
    for (const int32_t vertex : mesh.triangles[i]) {
      if (vertex >= 0 && vertex < std::ssize(mesh.vertices)) continue;
      return InvalidMesh("triangle %d refers to vertex %d, but the mesh has %s, numbered from 0", i,
                         vertex, Counted(std::ssize(mesh.vertices), "vertex", "vertices"));
    }
  }
  return absl::OkStatus();
}

MeshLabels LabelsOfPieces(const CheckedMesh& coarse, std::span<const int32_t> sources) {
  const MeshLabels& whole = coarse.labels;
  MeshLabels labels;
  labels.conductor_count = whole.conductor_count;
  std::vector<std::vector<int32_t>> groups_of(
      whole.groups.empty() ? 0 : coarse.surface.triangles.size());
  for (const MeshGroup& group : whole.groups) {
    for (const int32_t triangle : group.triangles)
      groups_of[triangle].push_back(static_cast<int32_t>(labels.groups.size()));
    labels.groups.push_back({group.name, group.number, {}});
  }
  for (int32_t piece = 0; piece < std::ssize(sources); ++piece) {
    const int32_t source = sources[piece];
    labels.elements.push_back(whole.elements.empty() ? source : whole.elements[source]);
    if (!whole.panels.empty()) labels.panels.push_back(whole.panels[source]);
    if (groups_of.empty()) continue;
    for (const int32_t group : groups_of[source]) labels.groups[group].triangles.push_back(piece);
  }
  return labels;
}

class Checker {
 public:
  Checker(CheckedMesh& mesh, const CheckOptions& options)
      : mesh_(mesh),
        surface_(mesh.surface),
        report_(mesh.report),
        options_(options),
        findings_(mesh, options) {}

  absl::Status Run() {
    WeldEqualVertices();
    H2BEM_RETURN_IF_ERROR(Survey());
    // Most meshes have no seams or duplicates, so the search runs on a copy, beside the repair.
    const SurfaceMesh unrepaired = surface_;
    Intersections intersections;
    absl::Status repaired;
    ParallelFor(2, [&](int64_t task) {
      if (task == 0) {
        repaired = Repair();
      } else {
        intersections = SearchForIntersections(unrepaired, {});
      }
    });
    H2BEM_RETURN_IF_ERROR(repaired);
    if (mesh_.has_joined_seams || !topology_.duplicates.empty())
      intersections = SearchForIntersections(mesh_.conforming(), topology_.duplicates);
    findings_.AddTriangles(kIntersectingTriangles, intersections.triangles);
    findings_.AddTriangles(kUnsearchedTriangles, intersections.unsearched);
    mesh_.intersecting = std::move(intersections.triangles);
    std::ranges::sort(report_.findings, {}, &Finding::kind);
    return absl::OkStatus();
  }

  absl::Status Describe() {
    mesh_.source_vertices.resize(surface_.vertices.size());
    std::iota(mesh_.source_vertices.begin(), mesh_.source_vertices.end(), 0);
    H2BEM_RETURN_IF_ERROR(Survey());
    Connect();
    Conclude();
    return absl::OkStatus();
  }

 private:
  absl::Status Repair() {
    Connect();
    mesh_.has_joined_seams = options_.repair && RepairSeams();
    if (mesh_.has_joined_seams) {
      H2BEM_RETURN_IF_ERROR(Survey());
      Connect();
    }
    Conclude();
    return absl::OkStatus();
  }

  void Conclude() {
    MeasureShapes();
    DescribeTopology();
    if (!Orient()) mesh_.topology = topology_;
  }

  void WeldEqualVertices() {
    Welds welds = FindEqualVertices(surface_);
    findings_.AddVertices(kUnusedVertices, IndicesWhere(welds.size(), [&](int32_t i) {
                            return welds[i] == kDropped;
                          }));
    if (!options_.is_soup) {
      const std::vector<int32_t> welded = Welded(welds);
      findings_.AddVertices(kCoincidentVertices, welded);
      if (!options_.repair) {
        for (const int32_t vertex : welded) welds[vertex] = vertex;
      }
    }
    mesh_.source_vertices.resize(welds.size());
    std::iota(mesh_.source_vertices.begin(), mesh_.source_vertices.end(), 0);
    Apply(welds, surface_, mesh_.source_vertices);
  }

  // Returns whether there were any seams to join.
  bool RepairSeams() {
    Seams seams;
    if (options_.has_first_rules) {
      seams.welds = FindSeams(surface_, topology_.open_edges, SeamWidth(surface_));
    } else {
      seams = JoinSeams(surface_, topology_, mesh_.rounding);
    }
    const std::vector<int32_t> welded = Welded(seams.welds);
    if (welded.empty() && seams.hanging_vertices.empty()) return false;
    findings_.AddVertices(kCoincidentVertices, welded);
    findings_.AddVertices(kHangingVertices, seams.hanging_vertices);
    if (!seams.hanging_vertices.empty()) {
      std::vector<int32_t> sources = mesh_.source_vertices;
      Apply(seams.welds, seams.cut, sources);
      mesh_.pieces = {seams.cut.vertices, seams.cut.triangles};
      mesh_.cut_surface = std::move(seams.cut);
    }
    Apply(seams.welds, surface_, mesh_.source_vertices);
    return true;
  }

  // Finds the bounds and the areas.
  absl::Status Survey() {
    report_.bounds = {};
    for (const Vec3& vertex : surface_.vertices) report_.bounds.Include(vertex);
    const double extent = LargestCoordinate(report_.bounds.extent());
    if (extent > 0 && extent < kSmallestExtent) {
      return InvalidMesh("the mesh is %g across, but must be at least %g: use a smaller unit",
                         extent, kSmallestExtent);
    }
    areas_ = TriangleAreas(surface_);
    report_.area = 0;
    for (int64_t i = 0; i < std::ssize(areas_); ++i) {
      if (areas_[i] > 0 && areas_[i] < kSmallestArea) {
        return InvalidMesh("triangle %d has the area %g, but an area must be 0 or at least %g", i,
                           areas_[i], kSmallestArea);
      }
      report_.area += areas_[i];
    }
    if (report_.area == 0)
      return InvalidMesh("the mesh has no area: each triangle is a line or a point");
    return absl::OkStatus();
  }

  void Connect() {
    topology_ = mesh_.pieces.triangles.empty()
                    ? FindTopology(surface_, areas_)
                    : FindTopology(mesh_.pieces, TriangleAreas(mesh_.pieces));
  }

  void MeasureShapes() {
    int32_t thinnest = 0;
    for (int32_t i = 0; i < std::ssize(areas_); ++i) {
      if (areas_[i] == 0) continue;
      const double edge = LongestEdge(surface_, i);
      report_.longest_edge = std::max(report_.longest_edge, edge);
      const double aspect_ratio = std::numbers::sqrt3 * edge * edge / (4 * areas_[i]);
      if (aspect_ratio <= report_.worst_aspect_ratio) continue;
      report_.worst_aspect_ratio = aspect_ratio;
      thinnest = i;
    }
    report_.thinnest = findings_.PlaceOf(thinnest);
    findings_.AddTriangles(kZeroAreaTriangles,
                           IndicesWhere(areas_.size(), [&](int32_t i) { return areas_[i] == 0; }));
    for (const MeshGroup& group : mesh_.labels.groups) {
      double& area = report_.group_areas.emplace_back();
      for (const int32_t triangle : group.triangles) area += areas_[triangle];
    }
  }

  // The first triangle of each sheet for which `holds(its index)`.
  template <class Predicate>
  std::vector<int32_t> SheetsWhere(const Predicate& holds) const {
    std::vector<int32_t> found = IndicesWhere(topology_.sheets.size(), holds);
    for (int32_t& each : found) each = topology_.sheets[each].triangles.front();
    return found;
  }

  void DescribeTopology() {
    report_.components = topology_.components;
    report_.closed =
        topology_.duplicates.empty() && std::ranges::all_of(topology_.sheets, &Sheet::closed);
    std::vector<int32_t> duplicates(topology_.duplicates.size());
    std::ranges::transform(topology_.duplicates, duplicates.begin(), &Duplicate::triangle);
    findings_.AddTriangles(kDuplicateTriangles, duplicates);
    findings_.AddEdges(kOpenEdges, topology_.open_edges);
    findings_.AddEdges(kNonManifoldEdges, topology_.non_manifold_edges);
    findings_.AddTriangles(kNonOrientableSurfaces,
                           SheetsWhere([&](int32_t i) { return !topology_.sheets[i].orientable; }));
  }

  // Returns whether it flipped any triangle, which makes abc into acb.
  bool Orient() {
    std::vector<int> depths;
    for (const auto& around : FindSurroundings(mesh_.conforming(), topology_.sheets)) {
      depths.push_back(static_cast<int>(around.size()));
    }
    const Orientation orientation = FindOrientation(mesh_.conforming(), topology_, depths);
    if (report_.closed) report_.volume = orientation.volume;
    findings_.AddTriangles(kCavities, SheetsWhere([&](int32_t i) { return depths[i] % 2 == 1; }));
    findings_.AddTriangles(kFlippedTriangles, orientation.to_flip);
    if (!options_.repair) return false;
    for (SurfaceMesh* each : {&surface_, &mesh_.pieces, &mesh_.cut_surface}) {
      for (const int32_t i : orientation.to_flip) {
        if (i < std::ssize(each->triangles))
          std::swap(each->triangles[i][1], each->triangles[i][2]);
      }
    }
    return !orientation.to_flip.empty();
  }

  static Intersections SearchForIntersections(const SurfaceMesh& conforming,
                                              std::span<const Duplicate> duplicates) {
    std::vector<double> areas = TriangleAreas(conforming);
    for (const Duplicate& duplicate : duplicates) areas[duplicate.triangle] = 0;
    return FindIntersections(conforming,
                             IndicesWhere(areas.size(), [&](int32_t i) { return areas[i] > 0; }));
  }

  CheckedMesh& mesh_;
  SurfaceMesh& surface_;
  MeshReport& report_;
  const CheckOptions& options_;
  Findings findings_;
  std::vector<double> areas_;
  Topology topology_;  // The topology of the conforming mesh.
};

}  // namespace

absl::StatusOr<CheckedMesh> CheckMesh(SurfaceMesh mesh, MeshLabels labels,
                                      const CheckOptions& options) {
  const Rounding rounding(mesh.vertices, options.printed, options.scale);
  for (Vec3& vertex : mesh.vertices) vertex = options.scale * vertex;
  H2BEM_RETURN_IF_ERROR(CheckValues(mesh));
  CheckedMesh checked = {std::move(mesh), std::move(labels), {}, {}};
  checked.rounding = rounding;
  checked.scale = options.scale;
  H2BEM_RETURN_IF_ERROR(Checker(checked, options).Run());
  return checked;
}

absl::StatusOr<CheckedMesh> CheckRefinement(const CheckedMesh& coarse, SurfaceMesh mesh,
                                            std::span<const int32_t> sources) {
  H2BEM_RETURN_IF_ERROR(CheckValues(mesh));
  CheckedMesh checked = {std::move(mesh), LabelsOfPieces(coarse, sources), {}, {}};
  checked.scale = coarse.scale;
  checked.is_refinement = true;
  const CheckOptions options = {.repair = false, .scale = coarse.scale};
  H2BEM_RETURN_IF_ERROR(Checker(checked, options).Describe());
  return checked;
}

}  // namespace h2bem
