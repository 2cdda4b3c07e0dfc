#include "server/wire/mesh.h"

#include <algorithm>
#include <iterator>
#include <string>

#include "server/wire/common.h"

namespace h2bem::server {
namespace {

// The limit makes sure that a Mesh always fits in a message.
constexpr size_t kMostListedGroups = 1000;

v1::MeshFinding::Kind KindOf(FindingKind kind) {
  switch (kind) {
    case FindingKind::kUnusedVertices:
      return v1::MeshFinding::KIND_UNUSED_VERTICES;
    case FindingKind::kCoincidentVertices:
      return v1::MeshFinding::KIND_COINCIDENT_VERTICES;
    case FindingKind::kFlippedTriangles:
      return v1::MeshFinding::KIND_FLIPPED_TRIANGLES;
    case FindingKind::kCavities:
      return v1::MeshFinding::KIND_CAVITIES;
    case FindingKind::kZeroAreaTriangles:
      return v1::MeshFinding::KIND_ZERO_AREA_TRIANGLES;
    case FindingKind::kDuplicateTriangles:
      return v1::MeshFinding::KIND_DUPLICATE_TRIANGLES;
    case FindingKind::kOpenEdges:
      return v1::MeshFinding::KIND_OPEN_EDGES;
    case FindingKind::kNonManifoldEdges:
      return v1::MeshFinding::KIND_NON_MANIFOLD_EDGES;
    case FindingKind::kNonOrientableSurfaces:
      return v1::MeshFinding::KIND_NON_ORIENTABLE_SURFACES;
    case FindingKind::kIntersectingTriangles:
      return v1::MeshFinding::KIND_INTERSECTING_TRIANGLES;
    case FindingKind::kUnsearchedTriangles:
      return v1::MeshFinding::KIND_UNSEARCHED_TRIANGLES;
    case FindingKind::kHangingVertices:
      return v1::MeshFinding::KIND_HANGING_VERTICES;
    case FindingKind::kOmittedBoundary:
      return v1::MeshFinding::KIND_OMITTED_BOUNDARY;
  }
  return v1::MeshFinding::KIND_UNSPECIFIED;
}

v1::MeshPlace PlaceOf(const MeshPlace& place) {
  v1::MeshPlace proto;
  proto.set_triangle(place.triangle);
  proto.set_element(place.element);
  *proto.mutable_position() = ToProto(place.position);
  return proto;
}

v1::MeshFinding FindingOf(const Finding& finding) {
  v1::MeshFinding proto;
  proto.set_kind(KindOf(finding.kind));
  proto.set_count(finding.count);
  proto.set_warning(finding.is_warning);
  proto.set_message(finding.message);
  for (const MeshPlace& place : finding.places) *proto.add_places() = PlaceOf(place);
  return proto;
}

void AddGroups(const CheckedMesh& mesh, v1::Mesh& proto) {
  const std::span<const MeshGroup> groups = ListedGroups(mesh);
  proto.set_group_count(std::ssize(mesh.labels.groups));
  for (size_t i = 0; i < groups.size(); ++i) {
    v1::MeshGroup& group = *proto.add_groups();
    group.set_name(groups[i].name);
    group.set_number(groups[i].number);
    group.set_triangle_count(std::ssize(groups[i].triangles));
    group.set_area(mesh.report.group_areas[i]);
  }
}

}  // namespace

std::span<const MeshGroup> ListedGroups(const CheckedMesh& mesh) {
  const std::vector<MeshGroup>& groups = mesh.labels.groups;
  return std::span(groups).first(std::min(groups.size(), kMostListedGroups));
}

v1::Mesh ToProto(const StoredMesh& mesh) {
  const MeshReport& report = mesh.checked.report;
  v1::Mesh proto;
  proto.set_name(mesh.name);
  *proto.mutable_create_time() = ToProto(mesh.create_time);
  proto.set_triangle_count(std::ssize(mesh.checked.surface.triangles));
  proto.set_vertex_count(std::ssize(mesh.checked.surface.vertices));
  proto.set_component_count(report.components);
  proto.set_closed(report.closed);
  proto.set_area(report.area);
  proto.set_volume(report.volume);
  *proto.mutable_bounds() = ToProto(report.bounds);
  proto.set_longest_edge(report.longest_edge);
  proto.set_highest_wavenumber(report.highest_wavenumber());
  proto.set_worst_aspect_ratio(report.worst_aspect_ratio);
  *proto.mutable_thinnest_triangle() = PlaceOf(report.thinnest);
  AddGroups(mesh.checked, proto);
  proto.set_file_format(mesh.file_format);
  for (const std::string& notice : mesh.file_notices) proto.add_notices(notice);
  for (const Finding& finding : report.findings) *proto.add_findings() = FindingOf(finding);
  return proto;
}

}  // namespace h2bem::server
