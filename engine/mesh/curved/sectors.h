// The creases at a vertex divide the triangles around it into *sectors*, each with one normal.
//
// The normal is the sum of (a × b) / (|a|² |b|²) over the sector's pairs of edges, which is exact
// for a whole ring of vertices on a sphere (N. Max, J. Graphics Tools 4(2), 1999). Beside a crease
// that sum is one-sided. It is then corrected to be perpendicular to the crease, and to meet
//
//   (n + m) · e = 0
//
// on each edge e to a whole ring with the normal m. That holds on any sphere and any cylinder.

#ifndef ENGINE_MESH_CURVED_SECTORS_H_
#define ENGINE_MESH_CURVED_SECTORS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/curved/crease_chains.h"
#include "engine/mesh/curved/edge_table.h"
#include "engine/mesh/curved/facets.h"

namespace h2bem {

// The arguments must outlive it.
class Sectors {
 public:
  Sectors(const EdgeTable& edges, const Facets& facets, const CreaseChains& chains,
          double sharp_cosine);

  // The unit tangent with which an edge that is no crease leaves a corner of one of its triangles.
  // There is none at the tip of a cone.
  std::optional<Vec3> Tangent(int32_t corner, const Vec3& chord) const;

 private:
  struct Member {
    int32_t corner;
    double sign;  // This is -1 if its triangle faces against the sector.
  };

  struct Sector {
    int32_t begin, end;  // Its range of `members_`.
    Vec3 normal = {};
    bool is_ring = true;
    bool is_one_facet = true;
    bool is_flat = false;  // It is one facet, and its creases stay in that.
    bool is_tip = false;
  };

  Sector Gather(int32_t corner);
  std::span<const Member> MembersOf(const Sector& sector) const;
  Vec3 NormalOf(const Member& member) const;
  void FitToCreases(Sector& sector) const;
  bool IsTip(const Sector& sector) const;

  const EdgeTable& edges_;
  const Facets& facets_;
  const CreaseChains& chains_;
  double sharp_cosine_;
  std::vector<Member> members_;
  std::vector<Sector> sectors_;
  std::vector<int32_t> of_corners_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_SECTORS_H_
