#include "engine/mesh/curved/creases.h"

#include <algorithm>
#include <cstdint>

namespace h2bem {
namespace {

// A blunt edge between two facets, seen from the one that is wider across it.
struct BluntEdge {
  int32_t edge;
  int32_t wide, narrow;
  double wide_width, narrow_width;
};

// The widest facets around one facet.
class WidestNeighbours {
 public:
  void Include(int32_t facet, double width) {
    if (facet != widest_) second_width_ = std::max(second_width_, std::min(width, width_));
    if (width <= width_) return;
    widest_ = facet;
    width_ = width;
  }

  double WidthWithout(int32_t facet) const { return facet == widest_ ? second_width_ : width_; }

 private:
  int32_t widest_ = EdgeTable::kNone;
  double width_ = 0;
  double second_width_ = 0;
};

// The blunt edges at which the width of the facets jumps.
std::vector<int32_t> WidthJumps(const std::vector<BluntEdge>& blunt_edges, const Facets& facets) {
  constexpr double kJump = 2.5;
  // An irregular mesh has stray slivers. So a lone triangle must be wider still, and also wider
  // than what lies behind its neighbour.
  constexpr double kJumpOfOneTriangle = 4;
  std::vector<WidestNeighbours> around(facets.size());
  for (const BluntEdge& each : blunt_edges) {
    around[each.wide].Include(each.narrow, each.narrow_width);
    around[each.narrow].Include(each.wide, each.wide_width);
  }
  std::vector<int32_t> jumps;
  for (const BluntEdge& each : blunt_edges) {
    const double behind = around[each.narrow].WidthWithout(each.wide);
    const double least = facets.IsOneTriangle(each.wide)
                             ? kJumpOfOneTriangle * std::max(each.narrow_width, behind)
                             : kJump * each.narrow_width;
    if (each.wide_width > least) jumps.push_back(each.edge);
  }
  return jumps;
}

// A jump that touches no other crease bounds no face, and is an accident of the mesh.
void DropLoneJumps(const EdgeTable& edges, const std::vector<int32_t>& jumps,
                   std::vector<bool>& is_crease) {
  std::vector<int32_t> counts(edges.mesh().vertices.size());
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    if (!is_crease[edge]) continue;
    ++counts[edges.From(edges.FirstSide(edge))];
    ++counts[edges.To(edges.FirstSide(edge))];
  }
  for (const int32_t edge : jumps) {
    const int32_t side = edges.FirstSide(edge);
    if (counts[edges.From(side)] == 1 && counts[edges.To(side)] == 1) is_crease[edge] = false;
  }
}

}  // namespace

std::vector<bool> FindCreases(const EdgeTable& edges, const Facets& facets, double sharp_cosine) {
  std::vector<bool> is_crease(edges.size());
  std::vector<BluntEdge> blunt_edges;
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    const int32_t side = edges.FirstSide(edge);
    if (edges.Twin(side) == EdgeTable::kNone) {
      is_crease[edge] = true;
      continue;
    }
    const int32_t here = TriangleOfSide(side);
    const int32_t there = TriangleOfSide(edges.Twin(side));
    const int32_t a = facets.FacetOf(here);
    const int32_t b = facets.FacetOf(there);
    if (a == b) continue;
    is_crease[edge] =
        edges.Agreement(side) * Dot(facets.Normal(here), facets.Normal(there)) <= sharp_cosine;
    if (is_crease[edge]) continue;
    const double width_a = facets.WidthAcross(a, edges.Chord(side));
    const double width_b = facets.WidthAcross(b, edges.Chord(side));
    blunt_edges.push_back(width_a > width_b ? BluntEdge{edge, a, b, width_a, width_b}
                                            : BluntEdge{edge, b, a, width_b, width_a});
  }
  const std::vector<int32_t> jumps = WidthJumps(blunt_edges, facets);
  for (const int32_t edge : jumps) is_crease[edge] = true;
  DropLoneJumps(edges, jumps, is_crease);
  return is_crease;
}

}  // namespace h2bem
