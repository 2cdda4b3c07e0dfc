// Creases form chains between corners: the vertices where they turn sharply, or where other than
// two meet. A chain's tangent at a vertex is that of the circle through three of its vertices,
// which is exact on a circle however that is divided. Its straight stretches stay straight.

#ifndef ENGINE_MESH_CURVED_CREASE_CHAINS_H_
#define ENGINE_MESH_CURVED_CREASE_CHAINS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/curved/edge_table.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

// The table must outlive it.
class CreaseChains {
 public:
  CreaseChains(const EdgeTable& edges, std::vector<bool> is_crease, const Rounding& rounding,
               double sharp_cosine);

  bool IsCrease(int32_t edge) const { return is_crease_[edge]; }

  // These two take a crease.
  bool IsStraight(int32_t edge) const { return is_straight_[edge]; }
  // The unit tangent with which it leaves the vertex.
  Vec3 Tangent(int32_t edge, int32_t vertex) const;

 private:
  void Link(double sharp_cosine);
  // The crease that continues this one beyond the vertex, or kNone at a corner.
  int32_t Beyond(int32_t edge, int32_t vertex) const;

  // These take a crease and a vertex of it that is no corner.
  bool LooksStraightFrom(int32_t edge, int32_t vertex, const Rounding& rounding) const;
  Vec3 CurvatureAt(int32_t edge, int32_t vertex) const;
  Vec3 TangentWithin(int32_t edge, int32_t vertex) const;

  const EdgeTable& edges_;
  std::vector<bool> is_crease_;
  std::vector<bool> is_straight_;
  std::vector<std::array<int32_t, 2>> through_;  // The two creases at each vertex, or twice kNone.
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_CREASE_CHAINS_H_
