#include "engine/mesh/curved/sectors.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mesh/curved/directions.h"

namespace h2bem {
namespace {

// Asks that a normal have this component along the unit vector.
struct NormalCondition {
  Vec3 direction;
  double component;
};

// Projects in turn onto the mean of the estimates and onto each tangent's plane, so the last
// tangent is met exactly. What the conditions hardly determine stays near `normal`.
Vec3 MeetConditions(Vec3 normal, std::span<const NormalCondition> estimates,
                    std::span<const Vec3> tangents) {
  constexpr int kSweeps = 16;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    Vec3 step = {};
    for (const auto& [direction, component] : estimates) {
      const double excess = Dot(normal, direction) - component;
      step = step + (excess / static_cast<double>(estimates.size())) * direction;
    }
    normal = normal - step;
    for (const Vec3& tangent : tangents) normal = Perpendicular(normal, tangent);
    normal = UnitOrZero(normal);
  }
  return normal;
}

}  // namespace

Sectors::Sectors(const EdgeTable& edges, const Facets& facets, const CreaseChains& chains,
                 double sharp_cosine)
    : edges_(edges),
      facets_(facets),
      chains_(chains),
      sharp_cosine_(sharp_cosine),
      of_corners_(edges.side_count(), EdgeTable::kNone) {
  members_.reserve(of_corners_.size());
  for (int32_t corner = 0; corner < edges.side_count(); ++corner) {
    if (of_corners_[corner] == EdgeTable::kNone) sectors_.push_back(Gather(corner));
  }
  for (Sector& sector : sectors_) {
    if (!sector.is_ring) FitToCreases(sector);
  }
}

Sectors::Sector Sectors::Gather(int32_t corner) {
  const int32_t vertex = edges_.From(corner);
  const auto join = [&](const Member& member) {
    of_corners_[member.corner] = static_cast<int32_t>(sectors_.size());
    members_.push_back(member);
  };
  const auto begin = static_cast<int32_t>(members_.size());
  Sector sector = {begin, begin};
  for (join({corner, 1}); sector.end < std::ssize(members_); ++sector.end) {
    const Member member = members_[sector.end];
    const Vec3 a = edges_.Chord(member.corner);
    const Vec3 b = edges_.Chord(PreviousSide(member.corner));
    sector.normal = sector.normal + (Norm(Cross(a, b)) / Dot(a, a) / Dot(b, b)) * NormalOf(member);
    if (facets_.FacetOf(TriangleOfSide(member.corner)) != facets_.FacetOf(TriangleOfSide(corner)))
      sector.is_one_facet = false;
    for (const int32_t side : {member.corner, PreviousSide(member.corner)}) {
      if (chains_.IsCrease(edges_.EdgeOf(side))) {
        sector.is_ring = false;
        continue;
      }
      const int32_t twin = edges_.Twin(side);
      const int32_t next = edges_.From(twin) == vertex ? twin : NextSide(twin);
      if (of_corners_[next] == EdgeTable::kNone) join({next, member.sign * edges_.Agreement(side)});
    }
  }
  sector.normal = UnitOrZero(sector.normal);
  sector.is_flat = sector.is_one_facet;
  sector.is_tip = IsTip(sector);
  return sector;
}

std::span<const Sectors::Member> Sectors::MembersOf(const Sector& sector) const {
  return std::span(members_).subspan(sector.begin, sector.end - sector.begin);
}

Vec3 Sectors::NormalOf(const Member& member) const {
  return member.sign * facets_.Normal(TriangleOfSide(member.corner));
}

bool Sectors::IsTip(const Sector& sector) const {
  return !sector.is_flat && std::ranges::any_of(MembersOf(sector), [&](const Member& member) {
    return Dot(NormalOf(member), sector.normal) <= sharp_cosine_;
  });
}

void Sectors::FitToCreases(Sector& sector) const {
  const int32_t vertex = edges_.From(members_[sector.begin].corner);
  std::vector<NormalCondition> estimates;
  std::vector<int32_t> creases;
  Vec3 longest = {};
  for (const Member& member : MembersOf(sector)) {
    for (const int32_t side : {member.corner, PreviousSide(member.corner)}) {
      const int32_t edge = edges_.EdgeOf(side);
      const Sector& far = sectors_[of_corners_[side == member.corner ? NextSide(side) : side]];
      if (chains_.IsCrease(edge)) {
        creases.push_back(edge);
        if (!chains_.IsStraight(edge) && !far.is_one_facet) sector.is_flat = false;
        continue;
      }
      const Vec3 chord = edges_.ChordFrom(edge, vertex);
      if (Norm(chord) > Norm(longest)) longest = chord;
      if (!far.is_ring || far.is_tip) continue;
      const double sign = std::copysign(1.0, Dot(far.normal, sector.normal));
      estimates.push_back({UnitOrZero(chord), -sign * Dot(far.normal, UnitOrZero(chord))});
    }
  }
  if (sector.is_flat) return;
  // Needles from crease to crease lie along a ruling, which the correction must not bend.
  if (estimates.empty())
    estimates.push_back({UnitOrZero(longest), Dot(sector.normal, UnitOrZero(longest))});
  const auto length = [&](int32_t edge) { return Norm(edges_.ChordFrom(edge, vertex)); };
  if (length(creases.front()) > length(creases.back())) std::swap(creases.front(), creases.back());
  const Vec3 tangents[] = {chains_.Tangent(creases.front(), vertex),
                           chains_.Tangent(creases.back(), vertex)};
  sector.normal = MeetConditions(sector.normal, estimates, tangents);
  sector.is_tip = IsTip(sector);
}

std::optional<Vec3> Sectors::Tangent(int32_t corner, const Vec3& chord) const {
  const Sector& sector = sectors_[of_corners_[corner]];
  if (sector.is_tip) return std::nullopt;
  return UnitOrZero(sector.is_flat ? chord : Perpendicular(chord, sector.normal));
}

}  // namespace h2bem
