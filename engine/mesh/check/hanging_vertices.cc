#include "engine/mesh/check/hanging_vertices.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "engine/mesh/box_tree.h"
#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

class OverlapFinder {
 public:
  OverlapFinder(const SurfaceMesh& mesh, const SeamWidth& width)
      : mesh_(mesh), width_(width), sets_(mesh.vertices.size()) {}

  BoxTree TreeOf(std::span<const Edge> edges) const {
    std::vector<BoxTree::Item> items;
    items.reserve(edges.size());
    for (const Edge& edge : edges) {
      Box box = {At(edge.from), At(edge.from)};
      box.Include(At(edge.to));
      items.push_back({box.Enlarged(width_.At(edge.triangle, Length(edge))), std::ssize(items)});
    }
    return BoxTree(std::move(items));
  }

  // Places the ends of `other` on `edge`, if the two run along each other.
  void Compare(const Edge& edge, const Edge& other) {
    const double length = Length(edge);
    const double shorter = std::min(length, Length(other));
    if (edge.triangle == other.triangle || shorter == 0) return;
    const double width =
        std::max(width_.At(edge.triangle, shorter), width_.At(other.triangle, shorter));
    const Vec3 along = (1 / length) * (At(edge.to) - At(edge.from));
    const std::array ends = {other.from, other.to};
    std::array<double, 2> places = {};  // Their distances along the edge, from its start.
    std::array<Vec3, 2> offsets = {};   // Their offsets from the edge's line.
    for (int i = 0; i < 2; ++i) {
      const Vec3 arm = At(ends[i]) - At(edge.from);
      places[i] = Dot(arm, along);
      offsets[i] = arm - places[i] * along;
    }
    const std::array common = {std::clamp(places[0], 0.0, length),
                               std::clamp(places[1], 0.0, length)};
    if (std::abs(common[1] - common[0]) <= width) return;
    for (const double place : common) {
      const double share = (place - places[0]) / (places[1] - places[0]);
      if (Norm(offsets[0] + share * (offsets[1] - offsets[0])) > width) return;
    }
    if (LieFaceToFace(mesh_, edge, other)) return;
    for (int i = 0; i < 2; ++i) {
      if (std::abs(places[i]) <= width) {
        sets_.Join(ends[i], edge.from);
      } else if (std::abs(places[i] - length) <= width) {
        sets_.Join(ends[i], edge.to);
      } else if (places[i] == common[i]) {
        Hang(ends[i], edge, Norm(offsets[i]));
      }
    }
  }

  EdgeOverlaps Finish() && {
    EdgeOverlaps overlaps = {sets_.FindAll(), {}};
    for (const auto& [vertex, nearest] : nearest_)
      overlaps.hanging.push_back({vertex, nearest.edge});
    return overlaps;
  }

 private:
  struct Nearest {
    Edge edge;
    double distance;
  };

  const Vec3& At(int32_t vertex) const { return mesh_.vertices[vertex]; }
  double Length(const Edge& edge) const { return Norm(At(edge.to) - At(edge.from)); }

  void Hang(int32_t vertex, const Edge& edge, double distance) {
    // A sliver's own corner is close to its base.
    if (std::ranges::count(mesh_.triangles[edge.triangle], vertex) > 0) return;
    Nearest& nearest = nearest_.try_emplace(vertex, Nearest{edge, distance}).first->second;
    if (distance < nearest.distance) nearest = {edge, distance};
  }

  const SurfaceMesh& mesh_;
  const SeamWidth& width_;
  DisjointSets sets_;
  std::map<int32_t, Nearest> nearest_;
};

// The vertices that hang between each corner of a triangle and the next, in that order.
using VerticesOnEdges = std::array<std::span<const int32_t>, 3>;

// Splits the longest edge that has hanging vertices, again and again, which keeps the pieces wide.
void Cut(const std::vector<Vec3>& vertices, const Triangle& triangle,
         const VerticesOnEdges& on_edges, std::vector<Triangle>& pieces) {
  const auto length = [&](int i) {
    return on_edges[i].empty() ? -1 : Norm(vertices[triangle[(i + 1) % 3]] - vertices[triangle[i]]);
  };
  const int first = std::ranges::max({0, 1, 2}, {}, length);
  const std::span<const int32_t> on_edge = on_edges[first];
  if (on_edge.empty()) {
    pieces.push_back(triangle);
    return;
  }
  const int second = (first + 1) % 3;
  const int third = (first + 2) % 3;
  const size_t middle = on_edge.size() / 2;
  Cut(vertices, {triangle[first], on_edge[middle], triangle[third]},
      {on_edge.first(middle), {}, on_edges[third]}, pieces);
  Cut(vertices, {on_edge[middle], triangle[second], triangle[third]},
      {on_edge.subspan(middle + 1), on_edges[second], {}}, pieces);
}

// `hanging` are all the hanging vertices of one triangle.
std::vector<Triangle> PiecesOf(const SurfaceMesh& mesh, std::span<const HangingVertex> hanging) {
  const Triangle& triangle = mesh.triangles[hanging.front().edge.triangle];
  std::array<std::vector<int32_t>, 3> on_edges;
  for (int i = 0; i < 3; ++i) {
    const int32_t opposite = triangle[(i + 2) % 3];
    for (const auto& [vertex, edge] : hanging) {
      if (edge.from != opposite && edge.to != opposite) on_edges[i].push_back(vertex);
    }
    std::ranges::sort(on_edges[i], {}, [&](int32_t vertex) {
      return Norm(mesh.vertices[vertex] - mesh.vertices[triangle[i]]);
    });
  }
  std::vector<Triangle> pieces;
  Cut(mesh.vertices, triangle, {on_edges[0], on_edges[1], on_edges[2]}, pieces);
  return pieces;
}

}  // namespace

EdgeOverlaps FindEdgeOverlaps(const SurfaceMesh& mesh, std::span<const Edge> open_edges,
                              const SeamWidth& width) {
  OverlapFinder finder(mesh, width);
  finder.TreeOf(open_edges).ForEachOverlap([&](int64_t edge, int64_t other) {
    // The search from a long edge may stop early, but not that from the short ones along it.
    finder.Compare(open_edges[edge], open_edges[other]);
    finder.Compare(open_edges[other], open_edges[edge]);
  });
  return std::move(finder).Finish();
}

SurfaceMesh CutAtHangingVertices(SurfaceMesh mesh, std::vector<HangingVertex> hanging) {
  mesh.p0_unknowns.resize(mesh.triangles.size());
  std::iota(mesh.p0_unknowns.begin(), mesh.p0_unknowns.end(), 0);
  const auto triangle_of = [](const HangingVertex& each) { return each.edge.triangle; };
  std::ranges::stable_sort(hanging, {}, triangle_of);
  for (auto first = hanging.begin(); first != hanging.end();) {
    const int32_t triangle = triangle_of(*first);
    const auto last = std::ranges::upper_bound(hanging, triangle, {}, triangle_of);
    const std::vector<Triangle> pieces = PiecesOf(mesh, {first, last});
    mesh.triangles[triangle] = pieces.front();
    mesh.triangles.insert(mesh.triangles.end(), pieces.begin() + 1, pieces.end());
    mesh.p0_unknowns.resize(mesh.triangles.size(), triangle);
    first = last;
  }
  return mesh;
}

}  // namespace h2bem
