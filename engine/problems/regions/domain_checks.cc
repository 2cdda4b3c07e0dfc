#include "engine/problems/regions/domain_checks.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

class DomainChecker {
 public:
  DomainChecker(const Boundary& boundary, const Problem& problem, const StatedConditions& stated,
                Domain& domain)
      : boundary_(boundary),
        problem_(problem),
        stated_(stated),
        domain_(domain),
        partition_(domain.partition),
        planes_(partition_.mirrors.All()),
        count_(static_cast<int32_t>(domain.sources.size())) {}

  absl::Status Run() {
    H2BEM_RETURN_IF_ERROR(CheckUnused());
    H2BEM_RETURN_IF_ERROR(CheckOddPlanes());
    H2BEM_RETURN_IF_ERROR(CheckData());
    if (!planes_.empty() || !problem_.surroundings.media.empty()) WarnOfRims();
    return absl::OkStatus();
  }

 private:
  bool IsUsed(int32_t triangle) const {
    return domain_.IsSolved(FrontOf(triangle)) || domain_.IsSolved(BackOf(triangle));
  }
  int32_t OwnerOf(int32_t triangle) const { return stated_.owners[domain_.sources[triangle]]; }

  // The corner of a triangle on a rim, where its two faces are linked.
  std::optional<int> RimCorner(int32_t triangle) const {
    for (int corner = 0; corner < 3; ++corner) {
      if (partition_.SectorOf(FrontOf(triangle), corner) ==
          partition_.SectorOf(BackOf(triangle), corner))
        return corner;
    }
    return std::nullopt;
  }

  // The place of a rim, and its distance from a mirror that it nearly lies in.
  std::string RimText(int32_t triangle, int corner) const {
    std::string text = domain_.PlaceOf(boundary_, triangle);
    for (const Plane& plane : planes_) {
      const double gap =
          std::abs(CornersOf(partition_.mesh, triangle)[corner][plane.axis] - plane.position);
      if (gap > 0 && gap < 0.1 * LongestEdge(partition_.mesh, triangle))
        absl::StrAppendFormat(&text, ", which misses the plane %s by %.2g", PlaneText(plane), gap);
    }
    return text;
  }

  absl::Status UnusedError(int32_t triangle) const {
    const auto [first, second] = std::ranges::minmax(
        {domain_.RegionOf(FrontOf(triangle)), domain_.RegionOf(BackOf(triangle))});
    std::string place = domain_.PlaceOf(boundary_, triangle);
    for (int32_t i = 0; i < count_ && first == second; ++i) {
      const std::optional<int> corner = RimCorner(i);
      if (!corner || IsUsed(i)) continue;
      place = "its rim at " + RimText(i, *corner);
      break;
    }
    std::string cause = "it is buried in a body";
    if (partition_.ShellOf(FrontOf(triangle)).is_below &&
        partition_.ShellOf(BackOf(triangle)).is_below) {
      const Box& bounds = boundary_.checked().report.bounds;
      cause = absl::StrFormat(
          "it lies below the half space, and is no wall of a closed recess. The mesh reaches from "
          "%s to %s",
          PointText(bounds.low), PointText(bounds.high));
    } else if (problem_.surroundings.has_conductivities() &&
               problem_.surroundings.conductivity == 0) {
      cause =
          "it lies between insulators, and the background is one unless it is given a conductivity";
    } else if (second == kOutermost) {
      cause =
          "it is open, and an interior problem needs a mesh that is closed, by itself or by its "
          "planes of symmetry";
    } else if (first == kBeyond) {
      cause = "it lies between a body and a mirror";
    }
    return absl::InvalidArgumentError(
        absl::StrCat("a part of the surface bounds no medium, since ", cause, ": see ", place));
  }

  absl::Status CheckUnused() {
    const std::vector<int32_t> used = IndicesWhere(count_, [&](int32_t i) { return IsUsed(i); });
    if (used.empty()) return UnusedError(0);
    std::set<int32_t> used_groups = {kNoGroup};
    for (const int32_t triangle : used) used_groups.insert(OwnerOf(triangle));
    int64_t hidden = 0;
    for (int32_t i = 0; i < count_; ++i) {
      if (IsUsed(i) || domain_.roles[i] == Role::kInsulated) continue;
      const bool is_sole = std::ranges::any_of(
          planes_, [&](const Plane& plane) { return LiesIn(plane, partition_.mesh, i); });
      // This is the back of a closed body, such as a cabinet behind its baffle.
      const bool is_hidden =
          (domain_.RegionOf(FrontOf(i)) == kBeyond) != (domain_.RegionOf(BackOf(i)) == kBeyond);
      if ((!is_sole && !is_hidden) || !used_groups.contains(OwnerOf(i))) return UnusedError(i);
      hidden += is_sole ? 0 : 1;
    }
    if (hidden > 0)
      domain_.warnings.push_back(absl::StrCat("Left out ", Counted(hidden, "triangle"),
                                              " below the half space, whose plane hides them."));
    return absl::OkStatus();
  }

  absl::Status CheckOddPlanes() const {
    for (const Plane& plane : planes_) {
      for (int32_t i = 0; i < count_ && plane.is_odd; ++i) {
        if (domain_.roles[i] != Role::kDirichlet || !IsUsed(i) ||
            !LiesIn(plane, partition_.mesh, i))
          continue;
        return absl::InvalidArgumentError(
            absl::StrCat("triangles with Dirichlet data lie in the plane ", PlaneText(plane),
                         ", where the field is 0 already: see ", domain_.PlaceOf(boundary_, i)));
      }
    }
    return absl::OkStatus();
  }

  absl::Status CheckData() {
    bool has_interfaces = false;
    std::optional<int32_t> plain_wall;
    for (int32_t i = 0; i < count_; ++i) {
      const Role role = domain_.roles[i];
      has_interfaces = has_interfaces || role == Role::kInterface;
      if (!plain_wall && IsUsed(i) && OwnerOf(i) == kNoGroup && role != Role::kInterface &&
          role != Role::kInsulated)
        plain_wall = i;
    }
    if (stated_.everywhere && !plain_wall && has_interfaces) {
      return absl::InvalidArgumentError(
          "the data for the whole surface reach no triangle: all that bound a medium are "
          "interfaces unless their group has data. Name the groups that are walls");
    }
    const auto is_dielectric = [](const Medium& medium) { return medium.permittivity.has_value(); };
    if (plain_wall && !stated_.everywhere && !problem_.is_exterior &&
        std::ranges::any_of(problem_.surroundings.media, is_dielectric)) {
      domain_.warnings.push_back(
          absl::StrCat("The problem is interior, so its outer surface is a wall with ",
                       problem_.condition == Condition::kDirichlet ? "u = 0" : "no flux",
                       " where it has no data, as at ", domain_.PlaceOf(boundary_, *plain_wall),
                       ". If the field goes on outside, make the problem exterior."));
    }
    return absl::OkStatus();
  }

  // The mesh's own warning on open edges cannot tell those that a mirror or another surface closes.
  void WarnOfRims() {
    for (int32_t i = 0; i < count_; ++i) {
      const std::optional<int> corner = RimCorner(i);
      if (!corner || !IsUsed(i)) continue;
      domain_.warnings.push_back(
          absl::StrCat("The surface has a rim or a hole, so the medium is on both its sides there, "
                       "and data drive both faces. See ",
                       RimText(i, *corner), "."));
      return;
    }
  }

  const Boundary& boundary_;
  const Problem& problem_;
  const StatedConditions& stated_;
  Domain& domain_;
  const Partition& partition_;
  std::vector<Plane> planes_;
  int32_t count_;  // The triangles but for the apertures.
};

}  // namespace

absl::Status CheckDomain(const Boundary& boundary, const Problem& problem,
                         const StatedConditions& stated, Domain& domain) {
  return DomainChecker(boundary, problem, stated, domain).Run();
}

}  // namespace h2bem
