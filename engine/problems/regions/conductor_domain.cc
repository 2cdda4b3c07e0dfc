#include "engine/problems/regions/conductor_domain.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/wording.h"
#include "engine/problems/regions/media.h"
#include "engine/problems/regions/panel_permittivities.h"

namespace h2bem {
namespace {

bool HasOneMedium(const Boundary& boundary, const Conductors& conductors) {
  return conductors.surroundings.media.empty() && UniformPermittivity(boundary.checked().labels);
}

class ElectricFinder {
 public:
  ElectricFinder(const Boundary& boundary, const Conductors& conductors)
      : boundary_(boundary),
        conductors_(conductors),
        surroundings_(conductors.surroundings),
        has_one_medium_(HasOneMedium(boundary, conductors)),
        present_(boundary.areas().size()) {}

  absl::StatusOr<ElectricDomain> Run() && {
    int64_t left_out = ChooseTriangles();
    if (absl::Status status = Divide(); !status.ok()) {
      // A surface that crosses another is the likelier cause of any fault here.
      H2BEM_RETURN_IF_ERROR(CheckInterfacesApart());
      return status;
    }
    if (!has_one_medium_) {
      const std::vector<bool> before = present_;
      H2BEM_ASSIGN_OR_RETURN(left_out, RemoveAllButInterfaces());
      if (present_ != before) H2BEM_RETURN_IF_ERROR(Divide());
      H2BEM_RETURN_IF_ERROR(CheckInterfacesApart());
    }
    H2BEM_RETURN_IF_ERROR(CheckMirrorsApart());
    if (left_out > 0) domain().warnings.push_back(LeftOutWarning(left_out));
    H2BEM_RETURN_IF_ERROR(FillRegions());
    return std::move(result_);
  }

 private:
  Domain& domain() { return result_.domain; }
  const Partition& partition() const { return result_.domain.partition; }

  // Marks the triangles that may count, and returns how many others deserve a warning.
  int64_t ChooseTriangles() {
    int64_t left_out = 0;
    for (size_t i = 0; i < present_.size(); ++i) {
      const bool conducts = conductors_.of_triangle[i] != kNoGroup;
      present_[i] = !conductors_.covering.is_covered[i] && (conducts || !has_one_medium_);
      if (!conducts && has_one_medium_ && boundary_.areas()[i] > 0) ++left_out;
    }
    return left_out;
  }

  // The parts of a conductor that cross each other have no sides, and need none.
  std::vector<bool> CrossingParts(const DividingSurface& surface) const {
    std::vector<bool> intersects(present_.size());
    for (const int32_t triangle : conductors_.covering.clashing) intersects[triangle] = true;
    const std::vector<Triangle>& triangles = surface.map.mesh.triangles;
    const auto conducts = [&](size_t i) {
      return conductors_.of_triangle[surface.sources[i]] != kNoGroup;
    };
    DisjointSets parts(surface.map.mesh.vertices.size());
    for (size_t i = 0; i < triangles.size(); ++i) {
      for (int corner = 1; corner < 3 && conducts(i); ++corner)
        parts.Join(triangles[i][0], triangles[i][corner]);
    }
    std::vector<bool> is_crossed(parts.size());
    for (size_t i = 0; i < triangles.size(); ++i) {
      if (conducts(i) && intersects[surface.sources[i]])
        is_crossed[parts.Find(triangles[i][0])] = true;
    }
    std::vector<bool> marks(triangles.size());
    for (size_t i = 0; i < triangles.size(); ++i)
      marks[i] = conducts(i) && is_crossed[parts.Find(triangles[i][0])];
    return marks;
  }

  absl::Status Divide() {
    H2BEM_ASSIGN_OR_RETURN(DividingSurface surface,
                           MakeDividingSurface(boundary_.checked(), present_, surroundings_.mirrors,
                                               !has_one_medium_));
    H2BEM_RETURN_IF_ERROR(CheckAboveGround(surface));
    const std::vector<bool> crossing =
        has_one_medium_ ? std::vector<bool>() : CrossingParts(surface);
    H2BEM_ASSIGN_OR_RETURN(Partition partition,
                           has_one_medium_
                               ? absl::StatusOr<Partition>(Undivided(std::move(surface.map)))
                               : FindPartition(std::move(surface.map), crossing));
    domain() = DomainOn(std::move(surface), std::move(partition));
    for (size_t i = 0; i < domain().sources.size(); ++i) {
      domain().conductors[i] = conductors_.of_triangle[domain().sources[i]];
      if (domain().conductors[i] != kNoGroup) domain().roles[i] = Role::kDirichlet;
    }
    return PlaceMedia(boundary_, surroundings_, conductors_.covering, domain());
  }

  absl::Status CheckAboveGround(const DividingSurface& surface) const {
    const std::optional<Plane>& plane = surroundings_.mirrors.half_space;
    for (size_t i = 0; plane && i < surface.sources.size(); ++i) {
      for (const int32_t vertex : surface.map.mesh.triangles[i]) {
        if (surface.map.mesh.vertices[vertex][plane->axis] >= plane->position) continue;
        return FieldError("problem.half_space", " is ", PlaneText(*plane),
                          ", but the mesh reaches below that plane: see ",
                          PlaceText(boundary_.Place(surface.sources[i])));
      }
    }
    return absl::OkStatus();
  }

  bool IsPanelBetweenMedia(int32_t source) const {
    const std::vector<PanelMedia>& panels = boundary_.checked().labels.panels;
    if (panels.empty()) return false;
    const PanelMedia& panel = panels[boundary_.checked().SourceTriangle(source)];
    return panel.kind == PanelMedia::kBetween && panel.outer != panel.inner;
  }

  // Unmarks the triangles that are neither conductors nor interfaces, and returns how many of them
  // deserve a warning. A dielectric's face in a mirror does not.
  absl::StatusOr<int64_t> RemoveAllButInterfaces() {
    int64_t left_out = 0;
    for (int32_t i = 0; i < partition().triangle_count(); ++i) {
      if (domain().conductors[i] != kNoGroup) continue;
      const int32_t source = domain().sources[i];
      const int32_t front = domain().RegionOf(FrontOf(i));
      const int32_t back = domain().RegionOf(BackOf(i));
      const bool bounds_medium = IsPanelBetweenMedia(source) ||
                                 domain().named[front] != kBackground ||
                                 domain().named[back] != kBackground;
      const bool is_in_mirror = front == kBeyond || back == kBeyond;
      if (partition().areas[i] == 0 || (bounds_medium && !is_in_mirror && front != back)) continue;
      if (bounds_medium && !is_in_mirror) {
        H2BEM_RETURN_IF_ERROR(CheckInterfacesApart());
        return HoleError(boundary_, domain(), i);
      }
      if (present_[source] && !bounds_medium) ++left_out;
      present_[source] = false;
    }
    return left_out;
  }

  absl::Status CheckInterfacesApart() const {
    for (const int32_t triangle : conductors_.covering.clashing) {
      if (!present_[triangle] || conductors_.of_triangle[triangle] != kNoGroup) continue;
      return absl::InvalidArgumentError(absl::StrCat(
          "an interface crosses another surface, or one lies on it, without edges in common: see ",
          PlaceText(boundary_.Place(triangle)),
          ". Cut the interface along their outline, and take out what a conductor covers"));
    }
    return absl::OkStatus();
  }

  absl::Status CheckMirrorsApart() const {
    for (const Plane& plane : surroundings_.mirrors.All()) {
      for (int32_t i = 0; i < partition().triangle_count() && plane.is_odd; ++i) {
        const int32_t conductor = result_.domain.conductors[i];
        const auto holds = [&](int32_t vertex) {
          return plane.Holds(partition().mesh.vertices[vertex]);
        };
        if (conductor == kNoGroup || conductor >= conductors_.row_count ||
            std::ranges::none_of(partition().mesh.triangles[i], holds))
          continue;
        return absl::InvalidArgumentError(absl::StrCat(
            "the conductor ", InQuotes(conductors_.names[conductor]), " touches the plane ",
            PlaneText(plane), ", which is at 0 volts, so its capacitance is infinite: see ",
            result_.domain.PlaceOf(boundary_, i),
            ". Move it off, or make it a floating conductor, which the plane then grounds"));
      }
    }
    return absl::OkStatus();
  }

  void FindEnclosingConductors() {
    std::vector<std::optional<int32_t>> sole(partition().region_count);
    for (int32_t face = 0; face < 2 * partition().triangle_count(); ++face) {
      if (partition().areas[TriangleOf(face)] == 0) continue;
      std::optional<int32_t>& kept = sole[domain().RegionOf(face)];
      const int32_t conductor = domain().conductors[TriangleOf(face)];
      kept = kept.value_or(conductor) == conductor ? conductor : kNoGroup;
    }
    // An odd mirror is another conductor.
    const std::vector<Plane> planes = surroundings_.mirrors.All();
    for (const RegionShell& shell : partition().shells) {
      for (size_t i = 0; i < planes.size(); ++i) {
        if (planes[i].is_odd && (shell.planes >> i & 1) != 0) sole[shell.region] = kNoGroup;
      }
    }
    for (int32_t region = 0; region < partition().region_count; ++region)
      result_.enclosing_conductors.push_back(region > kBeyond ? sole[region].value_or(kNoGroup)
                                                              : kNoGroup);
  }

  absl::Status FillRegions() {
    FindEnclosingConductors();
    std::vector<bool> has_field(partition().region_count);
    for (int32_t region = 0; region < partition().region_count; ++region)
      has_field[region] = region != kBeyond && result_.enclosing_conductors[region] == kNoGroup;
    H2BEM_ASSIGN_OR_RETURN(const std::vector<std::optional<Scalar>> of_panels,
                           PermittivitiesOfPanels(boundary_, domain(), has_field));
    std::set<int32_t> filled;
    for (int32_t region = 0; region < partition().region_count; ++region) {
      const Medium medium = domain().named[region] == kBackground
                                ? Medium()
                                : surroundings_.media[domain().named[region]];
      domain().media[region].is_solved = has_field[region];
      domain().media[region].coefficient =
          medium.permittivity.value_or(surroundings_.permittivity * of_panels[region].value_or(1));
      if (has_field[region]) filled.insert(domain().named[region]);
      result_.conductivities.push_back(medium.conductivity.value_or(surroundings_.conductivity));
    }
    for (int32_t i = 0; i < std::ssize(surroundings_.media); ++i) {
      if (filled.contains(i)) continue;
      domain().warnings.push_back(absl::StrCat(
          "Medium ", i + 1,
          " lies within one conductor, where there is no field, and so has no effect."));
    }
    return absl::OkStatus();
  }

  const Boundary& boundary_;
  const Conductors& conductors_;
  const Surroundings& surroundings_;
  bool has_one_medium_;
  std::vector<bool> present_;  // It has an entry for each triangle of the boundary.
  ElectricDomain result_;
};

}  // namespace

bool IsUniform(const Boundary& boundary, const Conductors& conductors) {
  return HasOneMedium(boundary, conductors) && conductors.surroundings.mirrors.empty() &&
         conductors.surroundings.conductivity == 0 &&
         conductors.row_count == std::ssize(conductors.names);
}

absl::StatusOr<ElectricDomain> FindDomain(const Boundary& boundary, const Conductors& conductors) {
  return ElectricFinder(boundary, conductors).Run();
}

std::string LeftOutWarning(int64_t triangles) {
  return absl::StrCat("Left out ", Counted(triangles, "triangle"),
                      " that no conductor has, as if they were not there.");
}

}  // namespace h2bem
