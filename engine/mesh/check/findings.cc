#include "engine/mesh/check/findings.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// The parts of a message of the form "<verb> 3 <nouns><rest>."
struct Wording {
  bool is_warning;
  const char* verb;
  const char* noun;
  const char* rest;
  const char* plural = "";
};

Wording WordingOf(FindingKind kind, bool repair) {
  switch (kind) {
    case FindingKind::kUnusedVertices:
      return {false, "Dropped", "vertex", " that no triangle uses", "vertices"};
    case FindingKind::kCoincidentVertices:
      if (repair)
        return {false, "Welded", "vertex", " to an earlier one at the same place", "vertices"};
      return {true, "Left", "vertex", " apart from an earlier one at the same place", "vertices"};
    case FindingKind::kFlippedTriangles:
      if (!repair)
        return {true, "Left", "triangle", " facing into the solid, or against its neighbours"};
      return {false, "Flipped", "triangle",
              " so that normals agree, and point out of the solid where the surface is closed"};
    case FindingKind::kCavities:
      return {false, "Took", "inner surface",
              " for a cavity's wall, whose normals point into the cavity"};
    case FindingKind::kZeroAreaTriangles:
      return {false, "Kept", "triangle", " without area, whose rows and columns are zero"};
    case FindingKind::kDuplicateTriangles:
      return {true, "Kept", "duplicate triangle", " in place, so that surface counts twice"};
    case FindingKind::kOpenEdges:
      return {true, "Found", "open edge",
              ", on a rim, a hole or a crack. An open surface serves the single layer, but has no "
              "inside, and its normals point as most of the file's do"};
    case FindingKind::kNonManifoldEdges:
      return {true, "Found", "non-manifold edge", ", where more than two triangles meet"};
    case FindingKind::kNonOrientableSurfaces:
      return {true, "Left", "non-orientable surface",
              " as given: like a Moebius strip, it has no outside, and so no double layer"};
    case FindingKind::kIntersectingTriangles:
      return {true, "Found", "triangle", " crossing, overlapping or standing on another"};
    case FindingKind::kHangingVertices:
      return {false, "Joined the faces at", "hanging vertex",
              " within an edge of another triangle. Arrays keep the source's numbering",
              "hanging vertices"};
    case FindingKind::kOmittedBoundary:  // The file's reader words this one.
    case FindingKind::kUnsearchedTriangles:
      break;
  }
  return {false, "Stopped the search for intersections at", "triangle",
          " with very many neighbours"};
}

// FastCap's panels are loose and face either way, and its interfaces nest and end on conductors.
bool IsNormalForPanels(FindingKind kind, bool repair) {
  using enum FindingKind;
  // A solve refuses the triangles that were left facing the wrong way, so the user must see them.
  if (kind == kFlippedTriangles) return repair;
  return kind == kOpenEdges || kind == kNonManifoldEdges || kind == kHangingVertices ||
         kind == kCavities || kind == kCoincidentVertices;
}

template <class Item>
std::span<const Item> FirstFew(std::span<const Item> items) {
  return items.first(std::min(items.size(), Finding::kMostPlaces));
}

}  // namespace

MeshPlace Findings::PlaceAt(int32_t triangle, const Vec3& position) const {
  const std::vector<int64_t>& elements = mesh_.labels.elements;
  const double scale = options_.scale;
  return {triangle,
          triangle < 0 || elements.empty() ? triangle : elements[triangle],
          {position.x / scale, position.y / scale, position.z / scale}};
}

MeshPlace Findings::PlaceOf(int32_t triangle) const {
  const auto [a, b, c] = CornersOf(mesh_.surface, triangle);
  return PlaceAt(triangle, (1.0 / 3) * (a + b + c));
}

void Findings::AddTriangles(FindingKind kind, std::span<const int32_t> triangles) {
  std::vector<int32_t> sources;
  std::vector<bool> is_listed(triangles.empty() ? 0 : mesh_.surface.triangles.size());
  for (const int32_t triangle : triangles) {
    const int32_t source = mesh_.SourceTriangle(triangle);
    if (!is_listed[source]) sources.push_back(source);
    is_listed[source] = true;
  }
  std::vector<MeshPlace> places;
  for (const int32_t triangle : FirstFew<int32_t>(sources)) places.push_back(PlaceOf(triangle));
  Add(kind, std::ssize(sources), std::move(places));
}

void Findings::AddEdges(FindingKind kind, std::span<const Edge> edges) {
  const std::vector<Vec3>& vertices = mesh_.surface.vertices;
  std::vector<MeshPlace> places;
  for (const Edge& edge : FirstFew(edges)) {
    places.push_back(PlaceAt(mesh_.SourceTriangle(edge.triangle),
                             0.5 * (vertices[edge.from] + vertices[edge.to])));
  }
  Add(kind, std::ssize(edges), std::move(places));
}

void Findings::AddVertices(FindingKind kind, std::span<const int32_t> vertices) {
  const std::vector<Triangle>& triangles = mesh_.surface.triangles;
  std::vector<MeshPlace> places;
  for (const int32_t vertex : FirstFew(vertices)) {
    const auto user = std::ranges::find_if(
        triangles, [&](const Triangle& each) { return std::ranges::count(each, vertex) > 0; });
    places.push_back(
        PlaceAt(user == triangles.end() ? -1 : static_cast<int32_t>(user - triangles.begin()),
                mesh_.surface.vertices[vertex]));
  }
  Add(kind, std::ssize(vertices), std::move(places));
}

void Findings::Add(FindingKind kind, int64_t count, std::vector<MeshPlace> places) {
  if (count == 0) return;
  const bool is_normal = !mesh_.labels.panels.empty() && IsNormalForPanels(kind, options_.repair);
  std::vector<Finding>& findings = is_normal ? mesh_.unreported : mesh_.report.findings;
  const auto earlier = std::ranges::find(findings, kind, &Finding::kind);
  Finding& finding = earlier == findings.end() ? findings.emplace_back() : *earlier;
  finding.kind = kind;
  finding.count += count;
  finding.places.insert(finding.places.end(), places.begin(), places.end());
  finding.places.resize(std::min(finding.places.size(), Finding::kMostPlaces));

  const Wording wording = WordingOf(kind, options_.repair);
  finding.is_warning = wording.is_warning;
  finding.message = absl::StrFormat("%s %s%s. See %s.", wording.verb,
                                    Counted(finding.count, wording.noun, wording.plural),
                                    wording.rest, PlaceText(finding.places.front()));
}

}  // namespace h2bem
