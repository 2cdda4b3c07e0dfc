#include "engine/mesh/refine/constrained_delaunay.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "engine/mesh/disjoint_sets.h"

namespace h2bem {

ConstrainedDelaunay::ConstrainedDelaunay()
    : points_{{-4 * kLatticeReach, -2 * kLatticeReach},
              {4 * kLatticeReach, -2 * kLatticeReach},
              {0, 4 * kLatticeReach}},
      first_spokes_(kFrameVertices) {
  for (const int32_t vertex : {0, 1, 1, 2, 2, 0}) edges_.push_back({vertex, 0, -1, true});
  Link(0, 2, 4);
  Link(5, 3, 1);
}

std::vector<int32_t> ConstrainedDelaunay::Spokes(int32_t vertex) const {
  std::vector<int32_t> spokes = {first_spokes_[vertex]};
  while (next(spokes.back() ^ 1) != spokes.front()) spokes.push_back(next(spokes.back() ^ 1));
  return spokes;
}

std::vector<int32_t> ConstrainedDelaunay::TrianglesInCells() const {
  return IndicesWhere(edges_.size(),
                      [&](int32_t e) { return cell(e) >= 0 && e == std::ranges::min(Sides(e)); });
}

std::optional<int32_t> ConstrainedDelaunay::Locate(const LatticePoint& p, int32_t edge) const {
  // The walk ends, since a step over a Delaunay edge never raises p's power to the circumcircle.
  while (true) {
    bool blocked = false;
    std::optional<int32_t> exit;
    for (const int32_t side : Sides(edge)) {
      const int64_t area = TwiceLatticeArea(point(from(side)), point(to(side)), p);
      if (fixed(side) && area <= 0) blocked = true;
      if (!fixed(side) && area < 0) exit = side;
    }
    if (!exit) return blocked ? std::nullopt : std::optional(edge);
    edge = *exit ^ 1;
  }
}

std::vector<int32_t> ConstrainedDelaunay::CavityRim(const LatticePoint& p, int32_t edge) const {
  std::vector<int32_t> rim;
  std::vector<int32_t> pending = {edge, next(edge), next(next(edge))};
  while (!pending.empty()) {
    const int32_t side = pending.back();
    pending.pop_back();
    if (YieldsTo(side, p)) {
      pending.insert(pending.end(), {next(side ^ 1), next(next(side ^ 1))});
    } else {
      rim.push_back(side);
    }
  }
  return rim;
}

void ConstrainedDelaunay::Insert(const LatticePoint& p, int32_t edge) {
  const std::array<int32_t, 3> sides = Sides(edge);
  const int32_t spoke = edge_count();
  for (const int32_t side : sides) {
    edges_.push_back({vertex_count(), 0, cell(edge), false});
    edges_.push_back({from(side), 0, cell(edge), false});
  }
  points_.push_back(p);
  first_spokes_.push_back(spoke);
  for (int i = 0; i < 3; ++i) Link(spoke + 2 * i, sides[i], spoke + 2 * ((i + 1) % 3) + 1);
  // A side under p is a chord of the circumcircle beyond it, so the flat triangle is flipped away.
  FlipUntilDelaunay({sides.begin(), sides.end()});
}

std::optional<LatticePoint> ConstrainedDelaunay::Fix(int32_t a, int32_t b) {
  // This edge runs from the right of ab, or from a vertex on it, to the left.
  int32_t edge = 0;
  for (const int32_t spoke : Spokes(a)) {
    if (TwiceArea(a, b, to(spoke)) <= 0 && TwiceArea(a, b, apex(spoke)) > 0) edge = next(spoke);
  }
  if (from(edge) == b) {
    edge = next(next(edge));
    edges_[edge].fixed = edges_[edge ^ 1].fixed = true;
    return std::nullopt;
  }
  std::deque<int32_t> crossing;
  while (from(edge) != b) {
    if (TwiceArea(a, b, from(edge)) == 0) return point(from(edge));
    if (fixed(edge)) {
      const auto before = static_cast<double>(TwiceArea(from(edge), to(edge), a));
      const double t = before / (before - static_cast<double>(TwiceArea(from(edge), to(edge), b)));
      return LatticePoint{std::llround(std::lerp(point(a)[0], point(b)[0], t)),
                          std::llround(std::lerp(point(a)[1], point(b)[1], t))};
    }
    crossing.push_back(edge);
    edge = TwiceArea(a, b, apex(edge ^ 1)) > 0 ? next(edge ^ 1) : next(next(edge ^ 1));
  }
  // Some crossing edge is always the diagonal of a convex quadrilateral (Sloan, 1993).
  for (; !crossing.empty(); crossing.pop_front()) {
    edge = crossing.front();
    const int32_t left = apex(edge);
    const int32_t right = apex(edge ^ 1);
    if (TwiceArea(right, left, from(edge)) > 0 && TwiceArea(right, left, to(edge)) < 0) Flip(edge);
    const int64_t start = TwiceArea(a, b, from(edge));
    const int64_t end = TwiceArea(a, b, to(edge));
    if (std::min(start, end) < 0 && std::max(start, end) > 0) crossing.push_back(edge);
  }
  return Fix(a, b);
}

void ConstrainedDelaunay::RestoreDelaunay() {
  FlipUntilDelaunay(IndicesWhere(edges_.size(), [](int32_t edge) { return edge % 2 == 0; }));
}

void ConstrainedDelaunay::NumberCells() {
  DisjointSets regions(edges_.size());
  for (int32_t edge = 0; edge < edge_count(); ++edge) {
    regions.Join(edge, next(edge));
    if (!fixed(edge)) regions.Join(edge, edge ^ 1);
  }
  // The regions of edges 0 and 1 lie on the two sides of the frame.
  int32_t count = 0;
  for (int32_t edge = 2; edge < edge_count(); ++edge) {
    const int32_t least = regions.Find(edge);
    edges_[edge].cell = least == edge ? count++ : cell(least);
  }
}

bool ConstrainedDelaunay::YieldsTo(int32_t edge, const LatticePoint& p) const {
  if (fixed(edge)) return false;
  const Triangle corners = Corners(edge ^ 1);
  __int128_t determinant = 0;
  for (int i = 0; i < 3; ++i) {
    const int64_t x = point(corners[i])[0] - p[0];
    const int64_t y = point(corners[i])[1] - p[1];
    determinant += static_cast<__int128_t>(x * x + y * y) *
                   TwiceLatticeArea(p, point(corners[(i + 1) % 3]), point(corners[(i + 2) % 3]));
  }
  return determinant > 0;
}

void ConstrainedDelaunay::Link(int32_t first, int32_t second, int32_t third) {
  edges_[first].next = second;
  edges_[second].next = third;
  edges_[third].next = first;
  for (const int32_t edge : {first, second, third}) first_spokes_[from(edge)] = edge;
}

void ConstrainedDelaunay::Flip(int32_t edge) {
  const std::array<int32_t, 3> left = Sides(edge);
  const std::array<int32_t, 3> right = Sides(edge ^ 1);
  edges_[edge].from = from(right[2]);
  edges_[edge ^ 1].from = from(left[2]);
  Link(edge, left[2], right[1]);
  Link(edge ^ 1, right[2], left[1]);
}

void ConstrainedDelaunay::FlipUntilDelaunay(std::vector<int32_t> suspects) {
  while (!suspects.empty()) {
    const int32_t edge = suspects.back();
    suspects.pop_back();
    if (!YieldsTo(edge, point(apex(edge)))) continue;
    Flip(edge);
    for (const int32_t half : {edge, edge ^ 1}) {
      suspects.insert(suspects.end(), {next(half), next(next(half))});
    }
  }
}

}  // namespace h2bem
