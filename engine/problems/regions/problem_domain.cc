#include "engine/problems/regions/problem_domain.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/mesh/regions/apertures.h"
#include "engine/mesh/regions/region_graph.h"
#include "engine/mesh/wording.h"
#include "engine/problems/buried_faces.h"
#include "engine/problems/regions/domain_checks.h"
#include "engine/problems/regions/media.h"
#include "engine/problems/regions/stated_conditions.h"

namespace h2bem {
namespace {

// The one constant in which the media differ, and which makes the flux.
enum class Flux : std::uint8_t { kOfDensity, kOfPermittivity, kOfConductivity };

absl::StatusOr<Flux> FluxOf(const Problem& problem) {
  std::set<Flux> kinds;
  for (const Medium& medium : problem.surroundings.media) {
    if (medium.density) kinds.insert(Flux::kOfDensity);
    if (medium.permittivity) kinds.insert(Flux::kOfPermittivity);
    if (medium.conductivity) kinds.insert(Flux::kOfConductivity);
  }
  if (kinds.size() <= 1) return kinds.empty() ? Flux::kOfDensity : *kinds.begin();
  return FieldError(
      "problem.media",
      " gives more than one of permittivity, conductivity and density, so it is not clear which "
      "flux passes the interfaces. For a dielectric that conducts, give a complex permittivity");
}

RegionMedium ConstantsOf(const Medium& medium, const Problem& problem, Flux flux) {
  RegionMedium constants;
  constants.density = medium.density.value_or(problem.density);
  constants.slowness = problem.sound_speed / medium.sound_speed.value_or(problem.sound_speed);
  constants.wavenumber = medium.wavenumber;
  constants.coefficient = problem.density / constants.density;
  if (flux == Flux::kOfPermittivity)
    constants.coefficient = medium.permittivity.value_or(problem.surroundings.permittivity);
  if (flux == Flux::kOfConductivity)
    constants.coefficient = medium.conductivity.value_or(problem.surroundings.conductivity);
  return constants;
}

Role RoleOf(Condition condition) {
  return condition == Condition::kDirichlet ? Role::kDirichlet : Role::kNeumann;
}

// A few triangles may graze each other, as in a scan.
absl::Status CheckClashes(const Boundary& boundary, const Covering& covering) {
  for (const auto& [copy, original] : boundary.duplicates()) {
    if (covering.is_covered[copy] || covering.is_covered[original] || boundary.areas()[copy] == 0)
      continue;
    return absl::InvalidArgumentError("two triangles in one place have different data: see " +
                                      PlaceText(boundary.Place(copy)));
  }
  return covering.clashing.empty() ? absl::OkStatus()
                                   : CheckNoBuriedFaces(boundary, Condition::kNeumann);
}

class DomainFinder {
 public:
  DomainFinder(const Boundary& boundary, const Problem& problem, const StatedConditions& stated,
               Flux flux)
      : boundary_(boundary), problem_(problem), stated_(stated), flux_(flux) {}

  absl::Status Divide(const std::vector<bool>& present, const Covering& covering) {
    H2BEM_ASSIGN_OR_RETURN(DividingSurface surface,
                           MakeDividingSurface(boundary_.checked(), present,
                                               problem_.surroundings.mirrors, /*joins=*/true));
    H2BEM_ASSIGN_OR_RETURN(Partition partition, PartitionWithApertures(std::move(surface.map)));
    domain_ = DomainOn(std::move(surface), std::move(partition));
    return PlaceMedia(boundary_, problem_.surroundings, covering, domain_);
  }

  // Takes out the triangles that only close a region along a mirror, and returns their number. A
  // group with data that lies wholly in the mirror is a wall.
  int64_t RemoveCaps(std::vector<bool>& present) const {
    const auto is_in_symmetry = [&](int32_t triangle) {
      return std::ranges::any_of(partition().mirrors.symmetry, [&](const Plane& plane) {
        return LiesIn(plane, partition().mesh, triangle);
      });
    };
    std::set<int32_t> off_symmetry;
    for (int32_t i = 0; i < std::ssize(domain_.sources) && !partition().mirrors.symmetry.empty();
         ++i) {
      if (!is_in_symmetry(i)) off_symmetry.insert(stated_.owners[domain_.sources[i]]);
    }
    int64_t count = 0;
    for (int32_t i = 0; i < std::ssize(domain_.sources); ++i) {
      const bool is_wall =
          StatedAt(i) &&
          (!is_in_symmetry(i) || !off_symmetry.contains(stated_.owners[domain_.sources[i]]));
      const auto [first, second] = std::ranges::minmax({WholeOf(FrontOf(i)), WholeOf(BackOf(i))});
      if (first != kBeyond || second == kBeyond || is_wall) continue;
      const std::optional<Plane>& floor = partition().mirrors.half_space;
      const bool is_cap = is_in_symmetry(i) || (domain_.named[second] != kBackground && floor &&
                                                LiesIn(*floor, partition().mesh, i));
      if (is_cap && present[domain_.sources[i]]) {
        present[domain_.sources[i]] = false;
        ++count;
      }
    }
    return count;
  }

  absl::StatusOr<Domain> Finish() && {
    if (!problem_.is_exterior && domain_.named[kOutermost] != kBackground) {
      return FieldError(absl::StrCat("problem.media[", domain_.named[kOutermost], "]"),
                        " names the space outside, but the problem is interior. Look for a hole, "
                        "or solve outside");
    }
    std::vector<int32_t> users_triangles(domain_.sources.size());
    std::iota(users_triangles.begin(), users_triangles.end(), 0);
    depths_ = RegionGraph(partition()).DepthsBehind(users_triangles);
    ChooseRegions();
    for (int32_t i = 0; i < std::ssize(domain_.sources); ++i) H2BEM_RETURN_IF_ERROR(AssignRole(i));
    H2BEM_RETURN_IF_ERROR(CheckDomain(boundary_, problem_, stated_, domain_));
    return std::move(domain_);
  }

 private:
  const Partition& partition() const { return domain_.partition; }
  int32_t WholeOf(int32_t face) const { return domain_.wholes[domain_.RegionOf(face)]; }
  std::optional<Condition> StatedAt(int32_t triangle) const {
    return stated_.At(domain_.sources[triangle]);
  }

  bool BoundsMediumWithoutData(int32_t triangle) const {
    return !StatedAt(triangle) && (domain_.named[WholeOf(FrontOf(triangle))] != kBackground ||
                                   domain_.named[WholeOf(BackOf(triangle))] != kBackground);
  }

  void ChooseRegions() {
    std::vector<bool> is_solved(depths_.size());
    std::vector<int32_t> around(depths_.size(), kBeyond);
    for (int32_t face = 0; face < 2 * std::ssize(domain_.sources); ++face) {
      const int32_t region = WholeOf(face);
      if (domain_.named[region] != kBackground || BoundsMediumWithoutData(TriangleOf(face)))
        is_solved[region] = true;
      if (around[region] == kBeyond && depths_[WholeOf(Opposite(face))] == depths_[region] - 1)
        around[region] = WholeOf(Opposite(face));
    }
    is_solved[kOutermost] = problem_.is_exterior;
    is_solved[kBeyond] = false;
    std::vector<int32_t> inward =
        IndicesWhere(depths_.size(), [&](int32_t region) { return around[region] != kBeyond; });
    std::ranges::stable_sort(inward, {}, [&](int32_t region) { return depths_[region]; });
    for (const int32_t region : inward)
      is_solved[region] = is_solved[region] || !is_solved[around[region]];
    for (size_t region = 0; region < depths_.size(); ++region) {
      RegionMedium& medium = domain_.media[region];
      medium = ConstantsOf(domain_.named[region] == kBackground
                               ? Medium()
                               : problem_.surroundings.media[domain_.named[region]],
                           problem_, flux_);
      medium.is_solved =
          is_solved[domain_.wholes[region]] && depths_[region] >= 0 && medium.coefficient != 0.0;
    }
  }

  absl::Status AssignRole(int32_t triangle) {
    const int32_t front = FrontOf(triangle);
    const int32_t back = BackOf(triangle);
    const bool is_two_sided = domain_.IsSolved(front) && domain_.IsSolved(back);
    const int32_t solved = domain_.IsSolved(front) ? front : back;
    if (is_two_sided) {
      domain_.fronts[triangle] = depths_[WholeOf(back)] < depths_[WholeOf(front)] ? back : front;
    } else {
      domain_.fronts[triangle] = problem_.is_exterior ? solved : Opposite(solved);
    }

    Role& role = domain_.roles[triangle];
    role = RoleOf(StatedAt(triangle).value_or(stated_.everywhere.value_or(problem_.condition)));
    if (BoundsMediumWithoutData(triangle)) {
      const bool is_screen = WholeOf(front) == WholeOf(back);
      if (is_screen && !stated_.everywhere) return HoleError(boundary_, domain_, triangle);
      const int32_t other = WholeOf(Opposite(solved));
      if (is_two_sided && !is_screen) role = Role::kInterface;
      if (!is_two_sided && domain_.media[other].coefficient == 0.0 &&
          (other > kBeyond || !stated_.everywhere))
        role = Role::kInsulated;
      if (!domain_.IsSolved(solved)) role = Role::kInsulated;
    }
    return absl::OkStatus();
  }

  const Boundary& boundary_;
  const Problem& problem_;
  const StatedConditions& stated_;
  Flux flux_;
  Domain domain_;
  std::vector<int> depths_;  // It has an entry for each region.
};

}  // namespace

absl::StatusOr<Domain> FindDomain(const Boundary& boundary, const Problem& problem) {
  H2BEM_ASSIGN_OR_RETURN(const Flux flux, FluxOf(problem));
  H2BEM_ASSIGN_OR_RETURN(const StatedConditions stated, FindStatedConditions(boundary, problem));
  const Covering covering = FindCovering(boundary.checked(), boundary.duplicates(), stated.owners);
  H2BEM_RETURN_IF_ERROR(CheckClashes(boundary, covering));
  std::vector<bool> present = covering.is_covered;
  present.flip();
  DomainFinder finder(boundary, problem, stated, flux);
  H2BEM_RETURN_IF_ERROR(finder.Divide(present, covering));
  const int64_t caps = finder.RemoveCaps(present);
  if (caps > 0) H2BEM_RETURN_IF_ERROR(finder.Divide(present, covering));
  H2BEM_ASSIGN_OR_RETURN(Domain domain, std::move(finder).Finish());
  if (const auto warning = covering.clashing.empty() ? std::nullopt : GrazingWarning(boundary))
    domain.warnings.push_back(*warning);
  if (caps > 0 && !problem.surroundings.mirrors.symmetry.empty()) {
    domain.warnings.push_back(
        absl::StrCat("Took ", Counted(caps, "triangle"),
                     " in a mirror for the face of the cut, which is no wall. For a wall there, "
                     "give them a group with data of its own."));
  }
  return domain;
}

}  // namespace h2bem
