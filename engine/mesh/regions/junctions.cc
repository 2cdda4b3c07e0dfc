#include "engine/mesh/regions/junctions.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "engine/mesh/check/seam_width.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/topology.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/triangle_search.h"

namespace h2bem {
namespace {

class RimJoiner {
 public:
  RimJoiner(const Rounding& rounding, SurfaceMesh& mesh) : mesh_(mesh) {
    const Topology topology = FindTopology(mesh, TriangleAreas(mesh));
    rims_ = topology.open_edges;
    const SeamWidth width = rounding.evidence() == Rounding::Evidence::kCertain
                                ? SeamWidth(mesh, topology.sheets, rounding)
                                : SeamWidth(mesh);
    for (const Edge& edge : rims_) {
      const double allowed = width.At(edge.triangle, Norm(At(edge.to) - At(edge.from)));
      for (const int32_t end : {edge.from, edge.to}) {
        double& kept = widths_.try_emplace(end, allowed).first->second;
        kept = std::min(kept, allowed);
      }
    }
  }

  std::vector<HangingVertex> Run(std::vector<int32_t>& welds) && {
    if (rims_.empty()) return {};
    const TriangleSearch search(mesh_);
    Weld(search, welds);
    for (const auto& [end, width] : widths_) {
      for (const int32_t triangle : search.Within(width, At(welds[end]))) {
        const Triangle& corners = mesh_.triangles[triangle];
        for (int i = 0; i < 3; ++i)
          TryToHang(welds[end], {corners[i], corners[(i + 1) % 3], triangle}, width);
      }
    }
    HangOnRims(welds);
    return std::move(hanging_);
  }

 private:
  const Vec3& At(int32_t vertex) const { return mesh_.vertices[vertex]; }

  // Vertices at exactly one place are welded already, unless the user has asked for no repair.
  void Weld(const TriangleSearch& search, std::vector<int32_t>& welds) {
    DisjointSets sets(mesh_.vertices.size());
    for (const auto& [end, width] : widths_) {
      for (const int32_t triangle : search.Within(width, At(end))) {
        if (std::ranges::count(mesh_.triangles[triangle], end) > 0) continue;
        for (const int32_t other : mesh_.triangles[triangle]) {
          const double distance = Norm(At(other) - At(end));
          if (distance > 0 && distance <= width) sets.Join(end, other);
        }
      }
    }
    welds = sets.FindAll();
    for (Triangle& triangle : mesh_.triangles) {
      for (int32_t& vertex : triangle) vertex = welds[vertex];
    }
  }

  void HangOnRims(const std::vector<int32_t>& welds) {
    std::vector<bool> is_used(mesh_.vertices.size());
    std::vector<BoxTree::Item> vertices;
    for (const Triangle& triangle : mesh_.triangles) {
      for (const int32_t vertex : triangle) {
        if (!is_used[vertex]) vertices.push_back({{At(vertex), At(vertex)}, vertex});
        is_used[vertex] = true;
      }
    }
    const BoxTree tree(std::move(vertices));
    for (const Edge& rim : rims_) {
      const double width = std::min(widths_[rim.from], widths_[rim.to]);
      Box around = {At(rim.from), At(rim.from)};
      around.Include(At(rim.to));
      around = around.Enlarged(width);
      tree.ForEachPassing([&](const Box& box) { return Overlap(box, around); },
                          [&](const BoxTree::Item& item) {
                            TryToHang(static_cast<int32_t>(item.index),
                                      {welds[rim.from], welds[rim.to], rim.triangle}, width);
                          });
    }
  }

  void TryToHang(int32_t vertex, const Edge& edge, double width) {
    if (std::ranges::count(mesh_.triangles[edge.triangle], vertex) > 0) return;
    const double length = Norm(At(edge.to) - At(edge.from));
    const Vec3 along = (1 / length) * (At(edge.to) - At(edge.from));
    const Vec3 arm = At(vertex) - At(edge.from);
    const double place = Dot(arm, along);
    const bool hangs =
        place > width && place < length - width && Norm(arm - place * along) <= width;
    if (hangs && seen_.insert({vertex, edge.triangle}).second) hanging_.push_back({vertex, edge});
  }

  SurfaceMesh& mesh_;
  std::vector<Edge> rims_;
  std::map<int32_t, double> widths_;  // How far rounding may have moved each vertex of a rim.
  std::set<std::pair<int32_t, int32_t>> seen_;
  std::vector<HangingVertex> hanging_;
};

}  // namespace

std::vector<HangingVertex> JoinRims(const Rounding& rounding, SurfaceMesh& mesh,
                                    std::vector<int32_t>& welds) {
  return RimJoiner(rounding, mesh).Run(welds);
}

}  // namespace h2bem
