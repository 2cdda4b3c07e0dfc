#include "engine/mesh/refine/remesh.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// With true lengths, cutting a triangle's longest edge makes none longer than this part of it. But
// an edge is measured at three points only, and cuts that broke this bound could go on for ever.
constexpr double kShorterByCut = 0.87;
// A flip must gain this much, so that none is undone.
constexpr double kShorterByFlip = 0.95;
// It may leave a triangle with half the area that the smaller one had, or with this part of both.
constexpr double kLeastAreaAfterFlip = 0.1;

class Remesher {
 public:
  Remesher(Subdivision mesh, const SharpEdges& sharp_edges, std::span<const Shrinkage> shrinkages)
      : mesh_(std::move(mesh)), sizes_(mesh_.flat, sharp_edges, shrinkages) {
    for (int32_t i = 0; i < mesh_.size(); ++i) Link(i);
  }

  Subdivision Run(int64_t most_triangles, const Progress& progress) && {
    while (!too_long_.empty() && mesh_.size() < most_triangles && !progress.cancelled()) {
      const Ends ends = too_long_.top().second;
      too_long_.pop();
      if (edges_.contains(ends)) Cut(ends);
      while (!suspects_.empty()) {
        const Ends suspect = suspects_.back();
        suspects_.pop_back();
        TryToFlip(suspect);
      }
    }
    std::vector<int32_t> order(mesh_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int32_t i) { return mesh_.descents[i].base; });
    Subdivision sorted = {{std::move(mesh_.flat.vertices), {}}, {}};
    for (const int32_t i : order) {
      sorted.flat.triangles.push_back(mesh_.flat.triangles[i]);
      sorted.descents.push_back(mesh_.descents[i]);
    }
    return sorted;
  }

 private:
  using Ends = std::pair<int32_t, int32_t>;  // The lower number comes first.

  struct EdgeRecord {
    double length = 0;
    absl::InlinedVector<int32_t, 2> triangles;
  };

  // A triangle, turned so that a given edge is its first side.
  struct Turned {
    Triangle corners;
    std::array<bool, 3> is_sharp;
  };

  static Ends EndsOf(int32_t a, int32_t b) { return std::minmax(a, b); }
  Ends SideOf(int32_t triangle, int side) const {
    const Triangle& corners = mesh_.flat.triangles[triangle];
    return EndsOf(corners[side], corners[NextCorner(side)]);
  }

  Turned Turn(int32_t triangle, const Ends& ends) const {
    int first = 0;
    while (SideOf(triangle, first) != ends) ++first;
    Turned turned = {};
    for (int i = 0; i < 3; ++i) {
      turned.corners[i] = mesh_.flat.triangles[triangle][(first + i) % 3];
      turned.is_sharp[i] = mesh_.descents[triangle].IsSharp((first + i) % 3);
    }
    return turned;
  }

  void Link(int32_t triangle) {
    for (int side = 0; side < 3; ++side) {
      const Ends ends = SideOf(triangle, side);
      const auto [found, is_new] = edges_.try_emplace(ends);
      found->second.triangles.push_back(triangle);
      if (!is_new) continue;
      found->second.length = std::min(sizes_.Length(ends.first, ends.second), longest_new_);
      if (found->second.length > 1) too_long_.emplace(found->second.length, ends);
    }
  }

  void Unlink(int32_t triangle) {
    for (int side = 0; side < 3; ++side) {
      auto& triangles = edges_[SideOf(triangle, side)].triangles;
      triangles.erase(std::ranges::find(triangles, triangle));
    }
  }

  void Put(int32_t triangle, const Turned& turned) {
    mesh_.flat.triangles[triangle] = turned.corners;
    uint8_t& sharp_sides = mesh_.descents[triangle].sharp_sides;
    sharp_sides = 0;
    for (int side = 0; side < 3; ++side) sharp_sides |= turned.is_sharp[side] ? 1 << side : 0;
    Link(triangle);
    for (int side = 0; side < 3; ++side) suspects_.push_back(SideOf(triangle, side));
  }

  void Cut(const Ends& ends) {
    std::vector<Vec3>& vertices = mesh_.flat.vertices;
    const auto [from, to] = ends;
    longest_new_ = kShorterByCut * edges_[ends].length;
    const double fraction = sizes_.CutFraction(from, to);
    const auto middle = static_cast<int32_t>(vertices.size());
    vertices.push_back(vertices[from] + fraction * (vertices[to] - vertices[from]));
    sizes_.AddVertex(from, to, fraction);
    for (const int32_t triangle : EdgeRecord(edges_[ends]).triangles) {
      const auto [corners, is_sharp] = Turn(triangle, ends);
      Unlink(triangle);
      Put(triangle, {{corners[0], middle, corners[2]}, {is_sharp[0], false, is_sharp[2]}});
      mesh_.flat.triangles.emplace_back();
      mesh_.descents.push_back(mesh_.descents[triangle]);
      Put(mesh_.size() - 1, {{middle, corners[1], corners[2]}, {is_sharp[0], is_sharp[1], false}});
    }
    edges_.erase(ends);
  }

  // Whether abc and bad can become cad and dbc.
  bool KeepsAreas(int32_t a, int32_t b, int32_t c, int32_t d) const {
    const auto area = [&](int32_t first, int32_t second, int32_t third) {
      const std::vector<Vec3>& vertices = mesh_.flat.vertices;
      return Cross(vertices[second] - vertices[first], vertices[third] - vertices[first]);
    };
    const Vec3 both = area(a, b, c) + area(b, a, d);
    const auto smaller_part = [&](const Vec3& one) {
      const double part = Dot(one, both) / Dot(both, both);
      return std::min(part, 1 - part);
    };
    return smaller_part(area(c, a, d)) >
           std::clamp(smaller_part(area(a, b, c)) / 2, 0.0, kLeastAreaAfterFlip);
  }

  void TryToFlip(const Ends& ends) {
    const auto found = edges_.find(ends);
    if (found == edges_.end() || found->second.triangles.size() != 2) return;
    const int32_t left = found->second.triangles.front();
    const int32_t right = found->second.triangles.back();
    if (mesh_.descents[left].base != mesh_.descents[right].base) return;
    const Turned first = Turn(left, ends);
    const Turned second = Turn(right, ends);
    const auto [a, b, c] = first.corners;
    const int32_t d = second.corners[2];
    if (!KeepsAreas(a, b, c, d) || edges_.contains(EndsOf(c, d)) ||
        sizes_.Length(c, d) >= kShorterByFlip * found->second.length)
      return;
    longest_new_ = found->second.length;
    Unlink(left);
    Unlink(right);
    edges_.erase(ends);
    Put(left, {{c, a, d}, {first.is_sharp[2], second.is_sharp[1], false}});
    Put(right, {{d, b, c}, {second.is_sharp[2], first.is_sharp[1], false}});
  }

  Subdivision mesh_;
  SizeField sizes_;
  absl::flat_hash_map<Ends, EdgeRecord> edges_;
  std::priority_queue<std::pair<double, Ends>> too_long_;  // Some may be gone.
  double longest_new_ = Box::kInfinity;                    // No new edge counts as longer.
  std::vector<Ends> suspects_;                             // A flip may shorten these.
};

}  // namespace

Subdivision Remeshed(Subdivision mesh, const SharpEdges& sharp_edges,
                     std::span<const Shrinkage> shrinkages, int64_t most_triangles,
                     const Progress& progress) {
  return Remesher(std::move(mesh), sharp_edges, shrinkages).Run(most_triangles, progress);
}

}  // namespace h2bem
