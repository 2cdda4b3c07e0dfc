#include "engine/mesh/curved/smoothing.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <optional>
#include <vector>

#include "engine/mesh/curved/crease_chains.h"
#include "engine/mesh/curved/creases.h"
#include "engine/mesh/curved/directions.h"
#include "engine/mesh/curved/edge_table.h"
#include "engine/mesh/curved/facets.h"
#include "engine/mesh/curved/fold_limit.h"
#include "engine/mesh/curved/resolution.h"
#include "engine/mesh/curved/sectors.h"

namespace h2bem {
namespace {

// The cubic that leaves its ends with these unit tangents. A tangent at the angle θ to the chord
// gets the length |chord| / cos²(θ/2), with which a circular arc is met to sixth order.
EdgeCurve CubicWithTangents(const Vec3& chord, const Vec3& at_start, const Vec3& at_end) {
  const auto bend = [](const Vec3& to_far_end, const Vec3& tangent) {
    const double length = Norm(to_far_end);
    const double cosine = std::max(Dot(tangent, to_far_end) / length, 0.0);
    return (2 * length / (1 + cosine)) * tangent - to_far_end;
  };
  const Vec3 start = bend(chord, at_start);
  const Vec3 end = bend(-1.0 * chord, at_end);
  return {{0.5 * (start + end), 0.5 * (end - start), Vec3{}}};
}

EdgeCurve SmoothCurve(int32_t edge, const EdgeTable& edges, const CreaseChains& chains,
                      const Sectors& sectors) {
  const int32_t side = edges.FirstSide(edge);
  const Vec3 chord = edges.Chord(side);
  if (chains.IsCrease(edge)) {
    return CubicWithTangents(chord, chains.Tangent(edge, edges.From(side)),
                             chains.Tangent(edge, edges.To(side)));
  }
  const std::optional<Vec3> start = sectors.Tangent(side, chord);
  const std::optional<Vec3> end = sectors.Tangent(NextSide(side), -1.0 * chord);
  if (!start && !end) return {};
  return CubicWithTangents(chord, start ? *start : OppositeTangent(*end, chord),
                           end ? *end : OppositeTangent(*start, chord));
}

// A bound on the distance of a cubic from its chord.
double Sagitta(const EdgeCurve& curve, const Vec3& chord) {
  return std::max(Norm(Perpendicular(curve.At(-1), chord)),
                  Norm(Perpendicular(curve.At(1), chord))) /
         4;
}

}  // namespace

void AddSmoothCurves(const SurfaceMesh& mesh, const Rounding& rounding, double degrees,
                     EdgeCurves& curves) {
  // A regular polygon that turns by just the angle keeps all of its corners, despite rounding.
  constexpr double kMargin = 0.999;
  const double sharp_cosine = std::cos(kMargin * degrees * std::numbers::pi / 180);
  const EdgeTable edges(mesh);
  const Facets facets(edges, rounding);
  const CreaseChains chains(edges, FindCreases(edges, facets, sharp_cosine), rounding,
                            sharp_cosine);
  const Sectors sectors(edges, facets, chains, sharp_cosine);
  std::vector<EdgeCurve> cubics(edges.size());
  for (int32_t edge = 0; edge < edges.size(); ++edge)
    cubics[edge] = SmoothCurve(edge, edges, chains, sectors);
  LimitFolds(edges, cubics);
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    const int32_t side = edges.FirstSide(edge);
    const int32_t from = edges.From(side);
    const int32_t to = edges.To(side);
    const double resolution = Resolution(rounding, mesh.vertices[from], mesh.vertices[to]);
    if (Sagitta(cubics[edge], edges.Chord(side)) > resolution && !curves.Has(from, to))
      curves.Set(from, to, cubics[edge]);
  }
}

}  // namespace h2bem
