#include "engine/mesh/check/weld.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/base/threads.h"
#include "engine/mesh/box_tree.h"
#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

class SeamFinder {
 public:
  SeamFinder(const SurfaceMesh& mesh, std::span<const Edge> edges, const SeamWidth& width)
      : mesh_(mesh), edges_(edges), width_(width) {}

  // Returns for each edge the nearest one that it could be welded to, or -1.
  std::vector<int64_t> FindPartners() const {
    std::vector<BoxTree::Item> items;
    items.reserve(edges_.size());
    for (const Edge& edge : edges_) {
      const Vec3 middle = 0.5 * (At(edge.from) + At(edge.to));
      items.push_back({Box{middle, middle}.Enlarged(Tolerance(edge)), std::ssize(items)});
    }
    const BoxTree tree(std::move(items));
    std::vector<int64_t> partners(edges_.size(), -1);
    const auto keep_nearer = [&](int64_t own, int64_t other) {
      int64_t& partner = partners[own];
      const double least = partner < 0 ? Box::kInfinity : Distance(edges_[own], edges_[partner]);
      if (Distance(edges_[own], edges_[other]) < least) partner = other;
    };
    // The search stops early where very many edges lie at one place, and that is no seam.
    ParallelForRanges(tree.leaf_count(), 256, [&](int64_t begin, int64_t end) {
      for (int64_t leaf = begin; leaf < end; ++leaf) tree.ForEachOverlapOfLeaf(leaf, keep_nearer);
    });
    return partners;
  }

  // Returns `b`, reversed if it runs against `a`, so that their ends correspond.
  Edge AlignedWith(const Edge& a, Edge b) const {
    if (Dot(At(a.to) - At(a.from), At(b.to) - At(b.from)) < 0) std::swap(b.from, b.to);
    return b;
  }

 private:
  const Vec3& At(int32_t vertex) const { return mesh_.vertices[vertex]; }

  double Tolerance(const Edge& edge) const {
    return width_.At(edge.triangle, Norm(At(edge.to) - At(edge.from)));
  }

  // The distance is infinite if the edges must not be welded.
  double Distance(const Edge& a, const Edge& b) const {
    const Edge aligned = AlignedWith(a, b);
    const double distance =
        std::max(Norm(At(a.from) - At(aligned.from)), Norm(At(a.to) - At(aligned.to)));
    if (a.triangle == b.triangle || distance > Tolerance(a)) return Box::kInfinity;
    return LieFaceToFace(mesh_, a, b) ? Box::kInfinity : distance;
  }

  const SurfaceMesh& mesh_;
  std::span<const Edge> edges_;
  const SeamWidth& width_;
};

}  // namespace

std::vector<int32_t> Welded(const Welds& welds) {
  return IndicesWhere(welds.size(),
                      [&](int32_t i) { return welds[i] != i && welds[i] != kDropped; });
}

Welds FindEqualVertices(const SurfaceMesh& mesh) {
  Welds welds(mesh.vertices.size(), kDropped);
  for (const Triangle& triangle : mesh.triangles) {
    for (const int32_t vertex : triangle) welds[vertex] = vertex;
  }
  // Abseil's hash, like ==, takes -0.0 for 0.0.
  absl::flat_hash_map<std::tuple<double, double, double>, int32_t> first_at;
  first_at.reserve(std::min(mesh.vertices.size(), mesh.triangles.size() / 2));
  for (int32_t& weld : welds) {
    if (weld == kDropped) continue;
    const Vec3& point = mesh.vertices[weld];
    weld = first_at.try_emplace({point.x, point.y, point.z}, weld).first->second;
  }
  return welds;
}

Welds FindSeams(const SurfaceMesh& mesh, std::span<const Edge> open_edges, const SeamWidth& width) {
  DisjointSets sets(mesh.vertices.size());
  const SeamFinder finder(mesh, open_edges, width);
  const std::vector<int64_t> partners = finder.FindPartners();
  for (int64_t i = 0; i < std::ssize(partners); ++i) {
    if (partners[i] < i || partners[partners[i]] != i) continue;
    const Edge& a = open_edges[i];
    const Edge b = finder.AlignedWith(a, open_edges[partners[i]]);
    sets.Join(a.from, b.from);
    sets.Join(a.to, b.to);
  }
  return sets.FindAll();
}

void Apply(const Welds& welds, SurfaceMesh& mesh, std::vector<int32_t>& per_vertex) {
  std::vector<int32_t> new_numbers(welds.size());
  int32_t kept = 0;
  for (int32_t vertex = 0; vertex < std::ssize(welds); ++vertex) {
    if (welds[vertex] == vertex) {
      mesh.vertices[kept] = mesh.vertices[vertex];
      per_vertex[kept] = per_vertex[vertex];
      new_numbers[vertex] = kept++;
    } else if (welds[vertex] != kDropped) {
      new_numbers[vertex] = new_numbers[welds[vertex]];
    }
  }
  mesh.vertices.resize(kept);
  mesh.vertices.shrink_to_fit();
  per_vertex.resize(kept);
  per_vertex.shrink_to_fit();
  for (Triangle& triangle : mesh.triangles) {
    for (int32_t& vertex : triangle) vertex = new_numbers[vertex];
  }
}

}  // namespace h2bem
