#include "engine/problems/regions/media.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/mesh/regions/region_graph.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

constexpr size_t kMostMedia = 10'000;

std::string MediumField(size_t index) { return absl::StrCat("problem.media[", index, "]"); }

// `loss` is the sign that a loss gives the imaginary part.
absl::Status CheckConstant(const std::string& field, std::optional<Scalar> value, int loss) {
  if (!value) return absl::OkStatus();
  const std::string text = value->imag() == 0
                               ? absl::StrCat(value->real())
                               : absl::StrFormat("%g%+gi", value->real(), value->imag());
  if (!std::isfinite(std::abs(*value)) || value->real() <= 0)
    return FieldError(field, " is ", text, ", but must be finite and positive");
  if (value->imag() * loss >= 0) return absl::OkStatus();
  return FieldError(field, " is ", text,
                    ", which is a gain. Time enters as exp(-iωt), so a loss has a ",
                    loss > 0 ? "positive" : "negative", " imaginary part");
}

absl::Status CheckConductivity(const std::string& field, double value) {
  if (std::isfinite(value) && value >= 0) return absl::OkStatus();
  return FieldError(field, " is ", value, ", but must be finite and not negative");
}

absl::Status CheckMedium(const Medium& medium, const std::string& field) {
  H2BEM_RETURN_IF_ERROR(CheckConstant(field + ".relative_permittivity", medium.permittivity, 1));
  H2BEM_RETURN_IF_ERROR(
      CheckConductivity(field + ".conductivity", medium.conductivity.value_or(0)));
  H2BEM_RETURN_IF_ERROR(CheckConstant(field + ".sound_speed", medium.sound_speed, -1));
  H2BEM_RETURN_IF_ERROR(CheckConstant(field + ".density", medium.density, 1));
  if (medium.wavenumber && medium.wavenumber->real() < 0)
    return FieldError(field + ".wavenumber", " has the real part ", medium.wavenumber->real(),
                      ", but that must not be negative");
  if (medium.sound_speed && medium.wavenumber)
    return FieldError(field, " has a speed of sound and a wavenumber, but may have only one");
  const auto* point = std::get_if<Vec3>(&medium.where);
  if (point == nullptr || std::isfinite(Norm(*point))) return absl::OkStatus();
  return FieldError(field + ".point", " is ", PointText(*point), ", but must be finite");
}

absl::Status CheckMirrors(const Mirrors& mirrors) {
  const std::vector<Plane> planes = mirrors.All();
  for (size_t i = 0; i < planes.size(); ++i) {
    const std::string field = i < mirrors.symmetry.size()
                                  ? absl::StrCat("problem.symmetry_planes[", i, "]")
                                  : "problem.half_space";
    if (!std::isfinite(planes[i].position))
      return FieldError(field, " is ", PlaneText(planes[i]), ", but must be finite");
    const Plane& first = *std::ranges::find(planes, planes[i].axis, &Plane::axis);
    if (&first != &planes[i])
      return FieldError(field, " is ", PlaneText(planes[i]), " beside ", PlaneText(first),
                        ", but each axis may have only one plane");
  }
  return absl::OkStatus();
}

// A place on the rim of the triangle's sheet, or of any, where a hole may be.
std::string RimHint(const Boundary& boundary, const Domain& domain, int32_t triangle) {
  const std::vector<Plane> planes = domain.partition.mirrors.All();
  const std::vector<Vec3>& vertices = domain.partition.mesh.vertices;
  for (const Edge& edge : boundary.open_edges()) {
    const auto holds = [&](const Plane& plane) {
      return plane.Holds(vertices[edge.from]) && plane.Holds(vertices[edge.to]);
    };
    if (boundary.SheetOf(edge.triangle) == boundary.SheetOf(domain.sources[triangle]) &&
        std::ranges::none_of(planes, holds))
      return "It has an open edge beside " + PlaceText(boundary.Place(edge.triangle));
  }
  return "See " + domain.PlaceOf(boundary, triangle);
}

class MediaPlacer {
 public:
  MediaPlacer(const Boundary& boundary, const Covering& covering, Domain& domain)
      : boundary_(boundary), covering_(covering), domain_(domain), partition_(domain.partition) {}

  absl::StatusOr<std::vector<int32_t>> AtPoint(const Vec3& point, const std::string& field) {
    if (!locator_) locator_.emplace(partition_);
    const std::optional<int32_t> region = locator_->Find(point).region;
    if (!region)
      return FieldError(field, " is ", PointText(point),
                        ", which lies on the surface: move it into a region");
    if (*region == kBeyond)
      return FieldError(field, " is ", PointText(point), ", which lies below the half space");
    if (domain_.wholes[*region] == kOutermost) {
      const Box& bounds = boundary_.checked().report.bounds;
      domain_.warnings.push_back(absl::StrFormat(
          "No surface encloses the point %s, so its medium fills all the space outside. If that is "
          "not meant, look for a hole, and check the unit: the mesh reaches from %s to %s.",
          PointText(point), PointText(bounds.low), PointText(bounds.high)));
    }
    return std::vector{*region};
  }

  absl::StatusOr<std::vector<int32_t>> InGroup(const std::string& name, const std::string& field) {
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> members, Members(name, field));
    if (members.empty())
      return FieldError(field, " names the group ", InQuotes(name), ", but that has no area");
    if (!graph_) graph_.emplace(partition_);
    const std::vector<int> depths = graph_->DepthsBehind(members);
    std::set<int32_t> enclosed;
    std::set<int32_t> hidden;
    bool faces_outside = true;
    for (const int32_t triangle : members) {
      const auto [outer, inner] =
          std::ranges::minmax({WholeOf(FrontOf(triangle)), WholeOf(BackOf(triangle))});
      if (outer == inner) {
        return FieldError(field, " names the group ", InQuotes(name),
                          ", but that has a hole, and so encloses no region. ",
                          RimHint(boundary_, domain_, triangle));
      }
      for (const int32_t region : {outer, inner}) {
        if (depths[region] % 2 == 1) enclosed.insert(region);
      }
      faces_outside = faces_outside && outer <= kBeyond;
      if (inner > kBeyond) hidden.insert(inner);
    }
    // Other surfaces may close the group, as a ground plate does a slab.
    if (enclosed.empty() && faces_outside) enclosed = std::move(hidden);
    if (!enclosed.empty()) return std::vector(enclosed.begin(), enclosed.end());
    return FieldError(field, " names the group ", InQuotes(name),
                      ", but that encloses no region by itself. Name the region by a point in it");
  }

 private:
  int32_t WholeOf(int32_t face) const { return domain_.wholes[domain_.RegionOf(face)]; }

  void FindStandIns() {
    const CheckedMesh& mesh = boundary_.checked();
    std::multimap<int32_t, int32_t> covered_by;
    for (const auto& [covered, kept] : covering_.pairs) covered_by.emplace(kept, covered);
    for (int32_t i = 0; i < std::ssize(domain_.sources); ++i) {
      stand_ins_.emplace_back(mesh.SourceTriangle(domain_.sources[i]), i);
      for (auto [first, last] = covered_by.equal_range(domain_.sources[i]); first != last; ++first)
        stand_ins_.emplace_back(mesh.SourceTriangle(first->second), i);
    }
    std::ranges::sort(stand_ins_);
  }

  // The group's triangles in the partition. One stands for all that it covers.
  absl::StatusOr<std::vector<int32_t>> Members(const std::string& name, const std::string& field) {
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> triangles,
                           TrianglesOfGroup(boundary_.checked(), name, field));
    if (stand_ins_.empty()) FindStandIns();
    std::vector<int32_t> members;
    for (const int32_t triangle : triangles) {
      for (const auto& [source, member] :
           std::ranges::equal_range(stand_ins_, triangle, {}, &std::pair<int32_t, int32_t>::first))
        members.push_back(member);
    }
    std::ranges::sort(members);
    members.erase(std::ranges::unique(members).begin(), members.end());
    return members;
  }

  const Boundary& boundary_;
  const Covering& covering_;
  Domain& domain_;
  const Partition& partition_;
  // These are made at their first use.
  std::optional<RegionLocator> locator_;
  std::optional<RegionGraph> graph_;
  // Triangles of the user's file, each with one of the partition that stands for it, in order.
  std::vector<std::pair<int32_t, int32_t>> stand_ins_;
};

}  // namespace

absl::Status CheckSurroundings(const Surroundings& surroundings) {
  H2BEM_RETURN_IF_ERROR(
      CheckConstant("problem.relative_permittivity", surroundings.permittivity, 1));
  H2BEM_RETURN_IF_ERROR(CheckConductivity("problem.conductivity", surroundings.conductivity));
  if (surroundings.media.size() > kMostMedia)
    return FieldError("problem.media", " has ", surroundings.media.size(),
                      " entries, but may have at most ", kMostMedia);
  for (size_t i = 0; i < surroundings.media.size(); ++i)
    H2BEM_RETURN_IF_ERROR(CheckMedium(surroundings.media[i], MediumField(i)));
  return CheckMirrors(surroundings.mirrors);
}

absl::Status PlaceMedia(const Boundary& boundary, const Surroundings& surroundings,
                        const Covering& covering, Domain& domain) {
  const std::vector<Medium>& media = surroundings.media;
  MediaPlacer placer(boundary, covering, domain);
  const auto name_of = [&](int32_t index) {
    const auto* point = std::get_if<Vec3>(&media[index].where);
    return point != nullptr ? PointText(*point)
                            : InQuotes(std::get<std::string>(media[index].where));
  };
  std::vector<int32_t>& placed = domain.named;
  placed.assign(domain.partition.region_count, kBackground);
  const std::vector<int32_t>& known = surroundings.media_of_faces;
  for (int32_t face = 0; !known.empty() && face < 2 * std::ssize(domain.sources); ++face) {
    const int32_t source = domain.sources[TriangleOf(face)];
    placed[domain.wholes[domain.RegionOf(face)]] =
        known[IsFront(face) ? FrontOf(source) : BackOf(source)];
  }
  for (int32_t i = 0; known.empty() && i < std::ssize(media); ++i) {
    const auto* point = std::get_if<Vec3>(&media[i].where);
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> regions,
                           point != nullptr ? placer.AtPoint(*point, MediumField(i) + ".point")
                                            : placer.InGroup(std::get<std::string>(media[i].where),
                                                             MediumField(i) + ".group"));
    for (const int32_t region : regions) {
      int32_t& index = placed[domain.wholes[region]];
      if (index != kBackground && index != i) {
        return FieldError(MediumField(i), ": ", name_of(index), " and ", name_of(i),
                          " name one region, which cannot have two media. If a surface should part "
                          "them, it has a hole");
      }
      index = i;
    }
  }
  for (size_t region = 0; region < placed.size(); ++region)
    placed[region] = placed[domain.wholes[region]];
  return absl::OkStatus();
}

absl::Status HoleError(const Boundary& boundary, const Domain& domain, int32_t triangle) {
  return absl::InvalidArgumentError(absl::StrCat(
      "an interface has a hole, or ends in the open, so that one region lies on both its sides. ",
      RimHint(boundary, domain, triangle), ". Close it, also where it is meant to go on for ever"));
}

}  // namespace h2bem
