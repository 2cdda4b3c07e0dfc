#include "engine/mesh/curved/crease_chains.h"

#include <algorithm>
#include <utility>

#include "engine/mesh/curved/directions.h"
#include "engine/mesh/curved/resolution.h"

namespace h2bem {

CreaseChains::CreaseChains(const EdgeTable& edges, std::vector<bool> is_crease,
                           const Rounding& rounding, double sharp_cosine)
    : edges_(edges),
      is_crease_(std::move(is_crease)),
      is_straight_(edges.size()),
      through_(edges.mesh().vertices.size()) {
  Link(sharp_cosine);
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    if (!IsCrease(edge)) continue;
    const int32_t side = edges.FirstSide(edge);
    bool is_alone = true;
    for (const int32_t end : {edges.From(side), edges.To(side)}) {
      if (Beyond(edge, end) == EdgeTable::kNone) continue;
      is_alone = false;
      if (LooksStraightFrom(edge, end, rounding)) is_straight_[edge] = true;
    }
    if (is_alone) is_straight_[edge] = true;
  }
}

void CreaseChains::Link(double sharp_cosine) {
  std::vector<int32_t> counts(through_.size());
  for (int32_t edge = 0; edge < edges_.size(); ++edge) {
    if (!IsCrease(edge)) continue;
    const int32_t side = edges_.FirstSide(edge);
    for (const int32_t end : {edges_.From(side), edges_.To(side)})
      through_[end][counts[end]++ % 2] = edge;
  }
  for (int32_t vertex = 0; vertex < std::ssize(through_); ++vertex) {
    const auto direction = [&](int i) {
      return UnitOrZero(edges_.ChordFrom(through_[vertex][i], vertex));
    };
    if (counts[vertex] != 2 || -Dot(direction(0), direction(1)) <= sharp_cosine)
      through_[vertex] = {EdgeTable::kNone, EdgeTable::kNone};
  }
}

int32_t CreaseChains::Beyond(int32_t edge, int32_t vertex) const {
  return through_[vertex][through_[vertex][0] == edge ? 1 : 0];
}

// A crease is straight if it is in line with the next. So is one that is much longer than the next,
// unless both belong to one unevenly divided arc.
bool CreaseChains::LooksStraightFrom(int32_t edge, int32_t vertex, const Rounding& rounding) const {
  constexpr double kMuchLonger = 2;
  constexpr double kChangeOfCurvature = 0.5;
  const int32_t next = Beyond(edge, vertex);
  const int32_t next_end = edges_.FarEnd(next, vertex);
  const Vec3 chord = edges_.ChordFrom(edge, vertex);
  const Vec3 next_chord = edges_.ChordFrom(next, vertex);
  const std::vector<Vec3>& at = edges_.mesh().vertices;
  const double resolution = Resolution(rounding, at[edges_.FarEnd(edge, vertex)], at[next_end]);
  if (Norm(Perpendicular(next_chord, next_chord - chord)) <= resolution) return true;
  if (Norm(chord) <= kMuchLonger * Norm(next_chord)) return false;
  if (Beyond(next, next_end) == EdgeTable::kNone) return true;
  const Vec3 here = CurvatureAt(edge, vertex);
  const Vec3 there = CurvatureAt(next, next_end);
  return Norm(here - there) > kChangeOfCurvature * std::max(Norm(here), Norm(there));
}

// The curvature vector of the circle through the vertex and its two neighbours.
Vec3 CreaseChains::CurvatureAt(int32_t edge, int32_t vertex) const {
  const Vec3 a = edges_.ChordFrom(edge, vertex);
  const Vec3 b = edges_.ChordFrom(Beyond(edge, vertex), vertex);
  const Vec3 tangent = (1 / Dot(a, a)) * a - (1 / Dot(b, b)) * b;
  return (2 / Dot(a, a)) * Perpendicular(a, tangent);
}

// Inversion in the vertex takes the circle to a line that is parallel to its tangent.
Vec3 CreaseChains::TangentWithin(int32_t edge, int32_t vertex) const {
  const int32_t next = Beyond(edge, vertex);
  const Vec3 a = edges_.ChordFrom(edge, vertex);
  const Vec3 b = edges_.ChordFrom(next, vertex);
  return UnitOrZero(IsStraight(next) ? -1.0 * b : (1 / Dot(a, a)) * a - (1 / Dot(b, b)) * b);
}

Vec3 CreaseChains::Tangent(int32_t edge, int32_t vertex) const {
  const Vec3 chord = edges_.ChordFrom(edge, vertex);
  if (IsStraight(edge)) return UnitOrZero(chord);
  if (Beyond(edge, vertex) != EdgeTable::kNone) return TangentWithin(edge, vertex);
  return OppositeTangent(TangentWithin(edge, edges_.FarEnd(edge, vertex)), chord);
}

}  // namespace h2bem
