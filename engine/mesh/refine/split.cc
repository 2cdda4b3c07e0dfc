#include "engine/mesh/refine/split.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/mesh/refine/edge_sides.h"

namespace h2bem {
namespace {

// The error at a sheet's rim is in proportion to the width of the first triangles. With this
// fraction it falls about as much as that of a smooth solution does.
constexpr double kFractionAtSharpEdge = 0.25;

class EdgeCutter {
 public:
  explicit EdgeCutter(Subdivision mesh)
      : mesh_(std::move(mesh)),
        edges_(mesh_.flat),
        is_cut_(edges_.size()),
        is_on_sharp_edge_(mesh_.SharpVertices()) {}

  void MarkAll() { is_cut_.assign(is_cut_.size(), true); }

  void MarkSide(int64_t side) {
    is_cut_[edges_.EdgeOf(static_cast<int32_t>(side / 3), static_cast<int>(side % 3))] = true;
  }

  void MarkLongestOf(int32_t triangle) {
    const std::array edges = {edges_.EdgeOf(triangle, 0), edges_.EdgeOf(triangle, 1),
                              edges_.EdgeOf(triangle, 2)};
    is_cut_[std::ranges::max(edges, {}, [&](int32_t edge) { return Length(edge); })] = true;
  }

  void MarkOneOfEach() {
    std::vector<std::pair<float, int32_t>> longest_first;
    for (int32_t edge = 0; edge < edges_.size(); ++edge) {
      const int64_t side = edges_.SidesOf(edge).front();
      const auto [from, to] = Ends(edge);
      is_cut_[edge] = (is_on_sharp_edge_[from] || is_on_sharp_edge_[to]) &&
                      !mesh_.descents[side / 3].IsSharp(static_cast<int>(side % 3));
      longest_first.emplace_back(-Length(edge), edge);
    }
    // The halves of a square's two triangles would all have one density.
    for (int64_t side = 0; side < 3 * int64_t{mesh_.size()}; ++side) {
      if (std::ranges::all_of(mesh_.flat.triangles[side / 3],
                              [&](int32_t vertex) -> bool { return is_on_sharp_edge_[vertex]; }))
        MarkSide(side);
    }
    std::ranges::sort(longest_first);
    for (const auto& [length, edge] : longest_first) {
      if (std::ranges::none_of(edges_.SidesOf(edge), [&](int64_t side) { return IsCut(side / 3); }))
        is_cut_[edge] = true;
    }
    for (int32_t i = 0; i < mesh_.size(); ++i) {
      if (!IsCut(i)) MarkLongestOf(i);
    }
  }

  Subdivision Cut() && {
    std::vector<Vec3>& vertices = mesh_.flat.vertices;
    std::vector<int32_t> new_vertices(edges_.size(), kUncut);
    for (int32_t edge = 0; edge < edges_.size(); ++edge) {
      if (!is_cut_[edge]) continue;
      auto [from, to] = Ends(edge);
      if (is_on_sharp_edge_[to]) std::swap(from, to);
      const double fraction =
          is_on_sharp_edge_[from] == is_on_sharp_edge_[to] ? 0.5 : kFractionAtSharpEdge;
      new_vertices[edge] = static_cast<int32_t>(vertices.size());
      vertices.push_back(vertices[from] + fraction * (vertices[to] - vertices[from]));
    }
    for (int32_t i = 0; i < mesh_.size(); ++i) {
      AddPieces(i, {new_vertices[edges_.EdgeOf(i, 0)], new_vertices[edges_.EdgeOf(i, 1)],
                    new_vertices[edges_.EdgeOf(i, 2)]});
    }
    finer_.flat.vertices = std::move(vertices);
    return std::move(finer_);
  }

 private:
  static constexpr int32_t kUncut = -1;

  std::pair<int32_t, int32_t> Ends(int32_t edge) const {
    const int64_t side = edges_.SidesOf(edge).front();
    const Triangle& triangle = mesh_.flat.triangles[side / 3];
    return {triangle[side % 3], triangle[(side + 1) % 3]};
  }
  double Span(int32_t from, int32_t to) const {
    return Norm(mesh_.flat.vertices[to] - mesh_.flat.vertices[from]);
  }
  double Length(int32_t edge) const { return Span(Ends(edge).first, Ends(edge).second); }
  bool IsCut(int64_t triangle) const {
    return std::ranges::any_of(std::array{0, 1, 2}, [&](int side) -> bool {
      return is_cut_[edges_.EdgeOf(static_cast<int32_t>(triangle), side)];
    });
  }

  // `cuts` has the new vertex on each side.
  void AddPieces(int32_t triangle, Triangle cuts) {
    const Descent& descent = mesh_.descents[triangle];
    // Turned so that the first side is cut, and the last only if all are.
    int turn = 0;
    while (turn < 2 && (cuts[turn] == kUncut || cuts[(turn + 2) % 3] != kUncut)) ++turn;
    Triangle corners = mesh_.flat.triangles[triangle];
    std::ranges::rotate(corners, corners.begin() + turn);
    std::ranges::rotate(cuts, cuts.begin() + turn);
    const auto [a, b, c] = corners;
    const auto [ab, bc, ca] = cuts;
    // A piece's side is given as the side of the triangle that it lies on, or as kWithin.
    constexpr int kWithin = -1;
    const auto add = [&](const Triangle& piece, const std::array<int, 3>& sides) {
      finer_.flat.triangles.push_back(piece);
      Descent& added = finer_.descents.emplace_back(Descent{descent.base, descent.parent});
      for (int i = 0; i < 3; ++i) {
        if (sides[i] != kWithin && descent.IsSharp((sides[i] + turn) % 3))
          added.sharp_sides |= 1 << i;
      }
    };
    if (ab == kUncut) {
      add(corners, {0, 1, 2});
    } else if (bc == kUncut) {
      add({a, ab, c}, {0, kWithin, 2});
      add({ab, b, c}, {0, 1, kWithin});
    } else if (ca != kUncut) {
      add({a, ab, ca}, {0, kWithin, 2});
      add({ab, b, bc}, {0, 1, kWithin});
      add({ca, bc, c}, {kWithin, 1, 2});
      add({ab, bc, ca}, {kWithin, kWithin, kWithin});
    } else if (Span(a, bc) < Span(ab, c)) {
      add({ab, b, bc}, {0, 1, kWithin});
      add({a, ab, bc}, {0, kWithin, kWithin});
      add({a, bc, c}, {kWithin, 1, 2});
    } else {
      add({ab, b, bc}, {0, 1, kWithin});
      add({a, ab, c}, {0, kWithin, 2});
      add({ab, bc, c}, {kWithin, 1, kWithin});
    }
  }

  Subdivision mesh_;
  EdgeSides edges_;
  std::vector<bool> is_cut_;
  std::vector<bool> is_on_sharp_edge_;  // It has an entry for each vertex.
  Subdivision finer_;
};

}  // namespace

Subdivision Quartered(Subdivision mesh) {
  EdgeCutter cutter(std::move(mesh));
  cutter.MarkAll();
  return std::move(cutter).Cut();
}

Subdivision Halved(Subdivision mesh) {
  EdgeCutter cutter(std::move(mesh));
  cutter.MarkOneOfEach();
  return std::move(cutter).Cut();
}

Subdivision WithSidesCut(Subdivision mesh, std::span<const int64_t> sides) {
  EdgeCutter cutter(std::move(mesh));
  for (const int64_t side : sides) cutter.MarkSide(side);
  return std::move(cutter).Cut();
}

Subdivision WithLongestEdgesCut(Subdivision mesh, std::span<const int32_t> triangles) {
  EdgeCutter cutter(std::move(mesh));
  for (const int32_t triangle : triangles) cutter.MarkLongestOf(triangle);
  return std::move(cutter).Cut();
}

}  // namespace h2bem
