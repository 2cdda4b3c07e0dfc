#include "engine/mesh/curved/mirror_contacts.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/mesh/box_tree.h"

namespace h2bem {
namespace {

std::vector<double> ShortestEdgeAtVertices(const SurfaceMesh& mesh) {
  std::vector<double> shortest(mesh.vertices.size(), Box::kInfinity);
  for (const Triangle& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      const int32_t from = triangle[i];
      const int32_t to = triangle[(i + 1) % 3];
      if (from == to) continue;
      const double length = Norm(mesh.vertices[to] - mesh.vertices[from]);
      for (const int32_t end : {from, to}) shortest[end] = std::min(shortest[end], length);
    }
  }
  return shortest;
}

// The triangles within a few rings of the marked vertices.
std::vector<int32_t> TrianglesAround(const SurfaceMesh& mesh, std::vector<bool> is_marked) {
  // A curve depends on the normals at its ends, those on their neighbours', and those on creases.
  constexpr int kRings = 4;
  std::vector<int32_t> near;
  for (int ring = 0; ring < kRings; ++ring) {
    near = IndicesWhere(mesh.triangles.size(), [&](int32_t i) {
      return std::ranges::any_of(mesh.triangles[i],
                                 [&](int32_t vertex) -> bool { return is_marked[vertex]; });
    });
    for (const int32_t triangle : near) {
      for (const int32_t vertex : mesh.triangles[triangle]) is_marked[vertex] = true;
    }
  }
  return near;
}

}  // namespace

MirrorContacts FindMirrorContacts(const CheckedMesh& mesh, std::span<const Plane> planes) {
  // These take in every vertex that the division into regions moves into a plane.
  constexpr double kOfTheBody = 2e-6;
  constexpr double kMostOfShortestEdge = 1e-3;
  const std::vector<Vec3>& vertices = mesh.conforming().vertices;
  MirrorContacts contacts(vertices.size());
  if (planes.empty()) return contacts;
  const std::vector<double> shortest = ShortestEdgeAtVertices(mesh.conforming());
  for (size_t bit = 0; bit < planes.size(); ++bit) {
    const Plane& plane = planes[bit];
    double reach = kOfTheBody * std::max(mesh.report.bounds.diameter(), std::abs(plane.position));
    if (mesh.rounding.evidence() == Rounding::Evidence::kCertain)
      reach = std::max(reach, mesh.rounding.Reach(std::abs(plane.position)));
    for (size_t i = 0; i < vertices.size(); ++i) {
      const double distance = std::abs(vertices[i][plane.axis] - plane.position);
      if (distance <= std::min(reach, kMostOfShortestEdge * shortest[i])) contacts[i] |= 1U << bit;
    }
  }
  return contacts;
}

SurfaceMesh ContinuedThroughMirrors(SurfaceMesh mesh, MirrorContacts contacts,
                                    std::span<const Plane> planes) {
  constexpr int32_t kNoImage = -1;
  for (size_t bit = 0; bit < planes.size(); ++bit) {
    std::vector<bool> is_in_plane(contacts.size());
    for (size_t i = 0; i < contacts.size(); ++i) is_in_plane[i] = (contacts[i] >> bit & 1) != 0;
    std::vector<int32_t> images(contacts.size(), kNoImage);
    const auto image_of = [&](int32_t vertex) {
      if (is_in_plane[vertex]) return vertex;
      if (images[vertex] == kNoImage) {
        images[vertex] = static_cast<int32_t>(mesh.vertices.size());
        mesh.vertices.push_back(ImageOf(mesh.vertices[vertex], planes, 1 << bit));
        contacts.push_back(contacts[vertex]);
      }
      return images[vertex];
    };
    for (const int32_t triangle : TrianglesAround(mesh, is_in_plane)) {
      const auto [a, b, c] = mesh.triangles[triangle];
      if (is_in_plane[a] && is_in_plane[b] && is_in_plane[c]) continue;
      mesh.triangles.push_back({image_of(a), image_of(c), image_of(b)});
    }
  }
  return mesh;
}

}  // namespace h2bem
