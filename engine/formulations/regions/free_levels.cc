#include "engine/formulations/regions/free_levels.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "engine/formulations/free_constants.h"
#include "engine/linalg/sparse_matrix.h"
#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

bool FixesLevel(const TraceSpace& space, const RegionBoundary& region) {
  const auto fixes = [&](const RegionFace& face) {
    for (size_t i = 0; i < space.planes.size(); ++i) {
      if (space.planes[i].is_odd && (space.ShellOf(face).planes >> i & 1) != 0) return true;
    }
    return face.area > 0 && (face.role == Role::kDirichlet || face.backing == Backing::kOddPlane);
  };
  return region.region == kOutermost || region.wavenumber != 0.0 ||
         std::ranges::any_of(region.faces, fixes);
}

}  // namespace

FreeLevels::FreeLevels(const TraceSpace& space) : size_(space.size()) {
  const Domain& domain = *space.domain;
  DisjointSets joined(domain.partition.region_count);
  for (int32_t i = 0; i < domain.partition.triangle_count(); ++i) {
    if (domain.roles[i] == Role::kInterface)
      joined.Join(domain.RegionOf(FrontOf(i)), domain.RegionOf(BackOf(i)));
  }
  std::vector<bool> is_fixed(joined.size());
  for (const RegionBoundary& region : space.regions) {
    if (FixesLevel(space, region)) is_fixed[joined.Find(region.region)] = true;
  }
  std::map<int32_t, Level> levels;
  for (int32_t index = 0; index < std::ssize(space.regions); ++index) {
    const RegionBoundary& region = space.regions[index];
    if (is_fixed[joined.Find(region.region)]) continue;
    Level& level = levels[joined.Find(region.region)];
    level.regions.push_back(index);
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const RegionFace& face = region.faces[i];
      if (face.mean != kNoEntry) level.weights.try_emplace(face.mean);
      if (face.mean != kNoEntry || face.area == 0) continue;
      space.NodeMeanTerms(region, i, [&](int32_t entry, Scalar /*factor*/) {
        level.weights[entry] += face.area / 3;
      });
      level.area += face.area;
      level.conductance += region.coefficient * face.area / (4 * space.RadiusAt(face));
    }
  }
  for (auto& [set, level] : levels) levels_.push_back(std::move(level));
}

absl::Status FreeLevels::CheckBalance(const TraceSpace& space, const MultiVector& given,
                                      const MultiVector& incident, SolveSetting& setting) const {
  for (int64_t load = 0; load < given.count(); ++load) {
    for (const Level& level : levels_) {
      Scalar flux = 0;
      double magnitude = 0;
      const auto add = [&](Scalar part) {
        flux += part;
        magnitude += std::abs(part);
      };
      for (const int32_t index : level.regions) {
        const RegionBoundary& region = space.regions[index];
        for (const RegionFace& face : region.faces) {
          if (face.is_neumann() && face.area > 0)
            add(region.coefficient * face.area * given(face.flux, load));
        }
        for (int32_t vertex = 0; vertex < std::ssize(region.nodes) && incident.count() > 0;
             ++vertex)
          add(-region.coefficient * incident(region.VertexSlot(vertex), load));
      }
      const int32_t triangle =
          TriangleOf(space.regions[level.regions.front()].faces.front().number);
      H2BEM_RETURN_IF_ERROR(CheckNetFlux(load, std::abs(flux), magnitude,
                                         space.domain->PlaceOf(setting.boundary(), triangle),
                                         setting));
    }
  }
  return absl::OkStatus();
}

LinearOperator FreeLevels::Penalty() const {
  SparseMatrix means(std::ssize(levels_), size_);
  for (int64_t i = 0; i < std::ssize(levels_); ++i) {
    for (const auto& [entry, weight] : levels_[i].weights)
      means.Add(i, entry, std::sqrt(levels_[i].conductance) * weight / levels_[i].area);
  }
  const SparseOperator spread = means.Transposed().Finish();
  return spread * std::move(means).Finish();
}

void FreeLevels::SetMeansToZero(MultiVector& z) const {
  for (int64_t load = 0; load < z.count(); ++load) {
    for (const Level& level : levels_) {
      Scalar mean = 0;
      for (const auto& [entry, weight] : level.weights)
        mean += weight / level.area * z(entry, load);
      for (const auto& [entry, weight] : level.weights) z.Add(entry, load, -mean);
    }
  }
}

}  // namespace h2bem
