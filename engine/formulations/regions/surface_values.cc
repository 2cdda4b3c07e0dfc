#include "engine/formulations/regions/surface_values.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/formulations/regions/region_fields.h"

namespace h2bem {

SurfaceValues::SurfaceValues(const Boundary& boundary, const Domain& domain, int64_t loads)
    : boundary_(boundary), domain_(domain), shown_areas_(domain.partition.mesh.vertices.size()) {
  for (int32_t i = 0; i < std::ssize(domain.sources); ++i) {
    const int sides = (domain.IsSolved(FrontOf(i)) ? 1 : 0) + (domain.IsSolved(BackOf(i)) ? 1 : 0);
    if (sides == 0) continue;
    for (const int32_t vertex : domain.partition.mesh.triangles[i])
      shown_areas_[vertex] += domain.partition.areas[i];
    if (sides == 1 || domain.roles[i] == Role::kInterface) continue;
    const bool is_soft = domain.roles[i] == Role::kDirichlet;
    (is_soft ? has_slope_jumps_ : has_value_jumps_) = true;
    has_soft_screens_ |= is_soft && domain.RegionOf(FrontOf(i)) == domain.RegionOf(BackOf(i));
  }
  values_ = {std::ssize(shown_areas_), loads};
  slopes_ = {std::ssize(boundary.areas()), loads};
  if (has_value_jumps_) value_jumps_ = values_;
  if (has_slope_jumps_) slope_jumps_ = slopes_;
}

bool SurfaceValues::IsShown(int32_t face) const {
  return face == domain_.fronts[TriangleOf(face)] || !domain_.IsSolved(Opposite(face));
}

void SurfaceValues::AddFace(const TraceSpace& space, const RegionBoundary& region, int32_t index,
                            const MultiVector& z) {
  const RegionFace& face = region.faces[index];
  const int32_t triangle = TriangleOf(face.number);
  const int32_t source = domain_.sources[triangle];
  // A front's ν is -n.
  const double side = face.number == domain_.fronts[triangle] ? 1 : -1;
  const double share = face.area / boundary_.areas()[source];
  const bool is_shown = IsShown(face.number);
  const bool is_wall = face.role != Role::kInterface;
  for (int64_t load = 0; load < z.count(); ++load) {
    const Scalar t = ValueOf(space, &TraceSpace::SlopeTerms, region, index, z, load);
    if (is_shown) slopes_.Add(source, load, -side * share * t);
    if (has_slope_jumps_ && is_wall) slope_jumps_.Add(source, load, -share * t);
    const Scalar level =
        face.mean == kNoEntry
            ? 0
            : ValueOf(space, &TraceSpace::MeanTerms, region, index, z, load) -
                  ValueOf(space, &TraceSpace::NodeMeanTerms, region, index, z, load);
    for (const int32_t vertex : region.mesh->triangles[index]) {
      const auto& [place, entry] = space.nodes[region.nodes[vertex]];
      const Scalar u = entry == kNoEntry ? 0 : z(entry, load);
      if (is_shown) values_.Add(place, load, face.area * (u + level));
      const bool is_soft_screen = face.backing == Backing::kScreen && !face.is_neumann();
      if (has_value_jumps_ && is_wall && !is_soft_screen)
        value_jumps_.Add(place, load, side * face.area * u);
    }
  }
}

void SurfaceValues::Add(const TraceSpace& space, const MultiVector& z) {
  for (const RegionBoundary& region : space.regions) {
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const int32_t triangle = TriangleOf(region.faces[i].number);
      if (!domain_.partition.is_aperture(triangle) && region.faces[i].area > 0 &&
          boundary_.areas()[domain_.sources[triangle]] > 0)
        AddFace(space, region, i, z);
    }
  }
}

MultiVector SurfaceValues::AtVertices(MultiVector sums) const {
  sums = ScaleRows(Reciprocals(shown_areas_), std::move(sums));
  MultiVector values(std::ssize(domain_.welds), sums.count());
  for (int64_t load = 0; load < values.count(); ++load) {
    for (int64_t i = 0; i < values.rows(); ++i) values.Set(i, load, sums(domain_.welds[i], load));
  }
  return values;
}

std::vector<SurfaceArray> SurfaceValues::OfProblem() && {
  std::vector<SurfaceArray> arrays;
  arrays.push_back({"dirichlet", SpaceKind::kP1, AtVertices(std::move(values_))});
  // A soft screen's equation gives only the sum of its two sides.
  if (!has_soft_screens_) arrays.push_back({"neumann", SpaceKind::kP0, std::move(slopes_)});
  if (has_value_jumps_)
    arrays.push_back({"dirichlet_jump", SpaceKind::kP1, AtVertices(std::move(value_jumps_))});
  if (has_slope_jumps_) arrays.push_back({"neumann_jump", SpaceKind::kP0, std::move(slope_jumps_)});
  const auto roles = std::span(domain_.roles).first(domain_.sources.size());
  const auto is_all = [&](Role role) {
    return std::ranges::count(roles, role) == std::ssize(roles);
  };
  if (is_all(Role::kDirichlet) || (is_all(Role::kNeumann) && has_value_jumps_))
    std::ranges::rotate(arrays, arrays.end() - 1);
  return arrays;
}

}  // namespace h2bem
