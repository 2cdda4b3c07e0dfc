#include "engine/mesh/formats/middle_nodes.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/mesh/curved/directions.h"
#include "engine/mesh/curved/resolution.h"

namespace h2bem {
namespace {

// A set of a face's corners has a bit for each. This bit stands for any corner off the face.
constexpr unsigned kOffFace = 1U << 4;

// The nodes of a face other than its corners, or null for those that it lacks.
struct FaceNodes {
  std::array<const Vec3*, 4> on_edges = {};
  const Vec3* centre = nullptr;
};

// A collapsed quad names a corner twice, and is a triangle.
CurvedElement WithDistinctCorners(std::span<const int64_t> face, std::span<const Vec3> vertices) {
  CurvedElement curved;
  for (const int64_t corner : face) {
    const auto so_far = std::span(curved.corners).first(curved.corner_count);
    if (std::ranges::count(so_far, vertices[corner]) == 0)
      curved.corners[curved.corner_count++] = vertices[corner];
  }
  return curved;
}

// Returns for each corner of the element the bit of the face's corner at its place.
std::array<unsigned, 8> BitsOfCorners(const CurvedElement& face, std::span<const int64_t> corners,
                                      std::span<const Vec3> vertices) {
  std::array<unsigned, 8> bits = {};
  bits.fill(kOffFace);
  for (int i = 0; i < face.corner_count; ++i) {
    const int64_t nearest = std::ranges::min(
        corners, {}, [&](int64_t corner) { return Norm(vertices[corner] - face.corners[i]); });
    for (size_t j = 0; j < corners.size(); ++j) {
      if (vertices[corners[j]] == vertices[nearest]) bits[j] = 1U << i;
    }
  }
  return bits;
}

FaceNodes NodesOnFace(int corner_count, const std::array<unsigned, 8>& bits,
                      std::string_view places, std::span<const int64_t> nodes,
                      std::span<const Vec3> vertices) {
  FaceNodes found;
  for (const int64_t node : nodes) {
    const std::string_view word = places.substr(0, places.find(' '));
    places.remove_prefix(std::min(word.size() + 1, places.size()));
    if (node < 0 || node >= std::ssize(vertices)) continue;
    unsigned amid = 0;
    for (const char corner : word) amid |= bits[corner - '0'];
    if (std::ssize(word) == corner_count && amid == (1U << corner_count) - 1)
      found.centre = &vertices[node];
    for (int i = 0; word.size() == 2 && i < corner_count; ++i) {
      if (amid == (1U << i | 1U << (i + 1) % corner_count)) found.on_edges[i] = &vertices[node];
    }
  }
  return found;
}

// The centre of the 6-node triangle or of the 8-node quad, by their shape functions.
Vec3 CentreFromEdges(const CurvedElement& face) {
  const double of_bulge = face.corner_count == 3 ? 4.0 / 9 : 0.5;
  Vec3 centre = {};
  for (int i = 0; i < face.corner_count; ++i)
    centre = centre + (1.0 / face.corner_count) * face.corners[i] + of_bulge * face.edge_bulges[i];
  return centre;
}

// Sets the bulges, and returns whether there are any. Each edge is judged alone, so that both of
// its elements find the same.
bool SetBulges(const FaceNodes& nodes, const Rounding& rounding, CurvedElement& face) {
  const auto& corners = face.corners;
  bool has_curved_edge = false;
  for (int i = 0; i < face.corner_count; ++i) {
    if (nodes.on_edges[i] == nullptr) continue;
    const Vec3& from = corners[i];
    const Vec3& to = corners[(i + 1) % face.corner_count];
    const Vec3 bulge = *nodes.on_edges[i] - 0.5 * (from + to);
    if (Norm(Perpendicular(bulge, to - from)) <= Resolution(rounding, from, to)) continue;
    face.edge_bulges[i] = bulge;
    has_curved_edge = true;
  }
  if (nodes.centre == nullptr) return has_curved_edge;
  face.centre_bulge = *nodes.centre - CentreFromEdges(face);
  const Vec3 normal =
      UnitOrZero(Cross(corners[2] - corners[0], corners[face.corner_count - 1] - corners[1]));
  return has_curved_edge ||
         std::abs(Dot(face.centre_bulge, normal)) > Resolution(rounding, corners[0], corners[2]);
}

}  // namespace

void MiddleNodes::Add(size_t element, std::string_view places, std::span<const int64_t> nodes) {
  entries_.push_back({element, places, nodes_.size(), nodes_.size() + nodes.size()});
  nodes_.insert(nodes_.end(), nodes.begin(), nodes.end());
}

std::optional<CurvedElement> MiddleNodes::CurvedFace(size_t element,
                                                     std::span<const int64_t> element_corners,
                                                     std::span<const int64_t> face,
                                                     std::span<const Vec3> vertices,
                                                     const Rounding& rounding) const {
  const auto entry = std::ranges::lower_bound(entries_, element, {}, &Entry::element);
  if (entry == entries_.end() || entry->element != element) return std::nullopt;
  CurvedElement curved = WithDistinctCorners(face, vertices);
  if (curved.corner_count < 3) return std::nullopt;
  const FaceNodes nodes = NodesOnFace(
      curved.corner_count, BitsOfCorners(curved, element_corners, vertices), entry->places,
      std::span(nodes_).subspan(entry->begin, entry->end - entry->begin), vertices);
  if (!SetBulges(nodes, rounding, curved)) return std::nullopt;
  return curved;
}

}  // namespace h2bem
