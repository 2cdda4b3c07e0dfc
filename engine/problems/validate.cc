#include "engine/problems/validate.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/assembly/options.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"
#include "engine/problems/buried_faces.h"
#include "engine/problems/formula.h"
#include "engine/problems/groups.h"
#include "engine/problems/locator.h"
#include "engine/problems/regions/conductor_domain.h"
#include "engine/problems/regions/media.h"
#include "engine/problems/regions/problem_domain.h"

namespace h2bem {
namespace {

absl::Status RefuseFinding(const CheckedMesh& mesh, FindingKind kind, const char* need) {
  const Finding* finding = mesh.Find(kind);
  if (finding == nullptr || !finding->is_warning) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(need, ". ", finding->message));
}

absl::Status CheckSurface(const Problem& problem, const Boundary& boundary) {
  using enum FindingKind;
  const CheckedMesh& mesh = boundary.checked();
  H2BEM_RETURN_IF_ERROR(
      RefuseFinding(mesh, kDuplicateTriangles, "a solve needs each triangle once"));
  if (!problem.is_exterior && boundary.has_screens()) {
    const auto open = std::ranges::find(boundary.sheets(), false, &Sheet::closed);
    const Finding* rim = mesh.Find(kOpenEdges);
    return absl::InvalidArgumentError(absl::StrCat(
        "an interior problem needs a closed mesh, but this one is open: see ",
        PlaceText(rim != nullptr ? rim->places.front() : boundary.Place(open->triangles.front())),
        ". Close it, or solve outside it as a screen"));
  }
  H2BEM_RETURN_IF_ERROR(
      RefuseFinding(mesh, kFlippedTriangles, "a solve needs normals that point outward"));
  H2BEM_RETURN_IF_ERROR(CheckNoBuriedFaces(boundary, problem.condition));
  if (problem.condition == Condition::kDirichlet) return absl::OkStatus();
  H2BEM_RETURN_IF_ERROR(RefuseFinding(mesh, kNonOrientableSurfaces,
                                      "a Neumann problem needs a surface with two sides"));
  return RefuseFinding(mesh, kNonManifoldEdges,
                       "a Neumann problem needs a surface that does not branch, since the field "
                       "has a different value in each corner there");
}

absl::Status CheckWalls(const Problem& problem, std::span<const Scalar> wavenumbers,
                        const Boundary& boundary) {
  for (const auto& wall : problem.walls) {
    if (problem.condition != Condition::kNeumann)
      return FieldError(wall->field(), " is given, but only a Neumann problem can have that");
    for (const Scalar wavenumber : wavenumbers)
      H2BEM_RETURN_IF_ERROR(wall->Validate(problem.Hertz(wavenumber)));
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                           AssignGroups(boundary.checked(), wall->groups(), wall->field()));
    for (int32_t i = 0; i < std::ssize(owners) && problem.is_uniform(); ++i) {
      if (owners[i] == kNoGroup || boundary.closed()[i] != 0 || boundary.areas()[i] == 0) continue;
      return FieldError(wall->field(), " covers an open screen, but needs a closed surface: see ",
                        PlaceText(boundary.Place(i)));
    }
  }
  return absl::OkStatus();
}

// It stands for the triangles that a refinement can make.
SurfaceMesh FinestTriangle(const Boundary& boundary) {
  constexpr double kPartOfDiameter = 1e-2;
  const MeshReport& report = boundary.checked().report;
  const double edge = std::min(kPartOfDiameter * report.bounds.diameter(), report.longest_edge);
  return {{{0, 0, 0}, {edge, 0, 0}, {edge / 2, edge / 2, 0}}, {{0, 1, 2}}};
}

// Each region's own wavenumber must be one that its triangles can take, or `finest` if it is set.
absl::Status CheckRegionWavenumbers(const Domain& domain, std::span<const Scalar> wavenumbers,
                                    const std::optional<SurfaceMesh>& finest) {
  const Partition& partition = domain.partition;
  std::vector<int32_t> longest(partition.region_count, -1);
  for (int32_t face = 0; face < 2 * partition.triangle_count(); ++face) {
    int32_t& kept = longest[domain.RegionOf(face)];
    if (kept < 0 ||
        LongestEdge(partition.mesh, TriangleOf(face)) > LongestEdge(partition.mesh, kept))
      kept = TriangleOf(face);
  }
  for (size_t region = 0; region < longest.size(); ++region) {
    if (!domain.media[region].is_solved || longest[region] < 0) continue;
    const Corners corners = CornersOf(partition.mesh, longest[region]);
    const SurfaceMesh coarsest = {{corners.begin(), corners.end()}, {{0, 1, 2}}};
    for (const Scalar wavenumber : wavenumbers) {
      AssemblyOptions options;
      options.wavenumber = domain.media[region].WavenumberAt(wavenumber);
      const absl::Status status = Validate(options, finest.value_or(coarsest));
      if (!status.ok())
        return FieldError("problem.media", ": in the region beside ", PointText(corners[0]),
                          ", the ", status.message());
    }
  }
  return absl::OkStatus();
}

class LoadChecker {
 public:
  // `domain` is null for a uniform problem.
  LoadChecker(const Problem& problem, std::span<const Scalar> wavenumbers, const Boundary& boundary,
              const Domain* domain)
      : problem_(problem), wavenumbers_(wavenumbers), boundary_(boundary), domain_(domain) {}

  absl::Status Check(const Load& load, const std::string& field) {
    H2BEM_RETURN_IF_ERROR(AssignItems(boundary_.checked(), load.data, field + ".data").status());
    for (size_t i = 0; i < load.data.size(); ++i) {
      H2BEM_RETURN_IF_ERROR(CheckData(load.data[i], absl::StrCat(field, ".data[", i, "]")));
    }
    for (size_t i = 0; i < load.incident.size(); ++i) {
      H2BEM_RETURN_IF_ERROR(CheckWave(
          load.incident[i], absl::StrCat(field, ".incident_waves[", i, "]"), /*is_incident=*/true));
    }
    return absl::OkStatus();
  }

 private:
  absl::Status CheckData(const BoundaryData& data, const std::string& field) {
    if (data.is_velocity && (problem_.ConditionOf(data) != Condition::kNeumann ||
                             std::holds_alternative<Wave>(data.source))) {
      return FieldError(
          field + ".velocity",
          " is set, but only a Neumann problem's formulas and values can be velocities");
    }
    if (const auto* text = std::get_if<std::string>(&data.source)) {
      return Formula::Parse(*text, field + ".formula").status();
    }
    if (const auto* wave = std::get_if<Wave>(&data.source))
      return CheckWave(*wave, field + ".wave", /*is_incident=*/false);
    if (const auto* table = std::get_if<FrequencyTable>(&data.source)) {
      for (const Scalar wavenumber : wavenumbers_)
        H2BEM_RETURN_IF_ERROR(table->Check(problem_.Hertz(wavenumber), field + ".table"));
      return absl::OkStatus();
    }
    const auto& values = std::get<std::vector<Scalar>>(data.source);
    const SurfaceMesh& mesh = boundary_.checked().surface;
    if (data.is_by_corner && values.size() != 3 * mesh.triangles.size()) {
      return FieldError(field + ".values", " has ", values.size(),
                        " numbers, but needs three for each of the ", mesh.triangles.size(),
                        " triangles");
    }
    if (!data.is_by_corner && values.size() != mesh.triangles.size() &&
        values.size() != mesh.vertices.size()) {
      return FieldError(field + ".values", " has ", values.size(),
                        " numbers, but needs one for each of the ", mesh.triangles.size(),
                        " triangles, or of the ", mesh.vertices.size(), " vertices");
    }
    const auto bad =
        std::ranges::find_if(values, [](Scalar value) { return !std::isfinite(std::abs(value)); });
    if (bad == values.end()) return absl::OkStatus();
    return FieldError(field + ".values", ": entry ", bad - values.begin(), " is not finite");
  }

  absl::Status CheckWave(const Wave& wave, const std::string& field, bool is_incident) {
    const bool is_plane = wave.kind == Wave::kPlane;
    const auto refuse = [&](const auto&... fault) {
      return FieldError(field + (is_plane ? ".plane_wave" : ".point_source"), " is ",
                        PointText(wave.vector), fault...);
    };
    if (!std::isfinite(Norm(wave.vector))) return refuse(", but must be finite");
    if (is_plane) {
      if (wave.vector == Vec3{0, 0, 0}) return refuse(", but a direction must not be 0");
      if (!is_incident || domain_ == nullptr || domain_->media[kOutermost].is_solved)
        return absl::OkStatus();
      return refuse(", but a plane wave belongs to the outermost region, and that has no field");
    }
    const std::optional<bool> is_in_domain = IsInDomain(wave.vector);
    if (!is_in_domain) return refuse(", which lies on the surface: move it off");
    if (!is_incident || *is_in_domain) return absl::OkStatus();
    const Box& bounds = boundary_.checked().report.bounds;
    return refuse(", which lies ",
                  problem_.surroundings.mirrors.half_space ? "below the half space or " : "",
                  problem_.is_exterior ? "inside a body" : "outside the body",
                  ", but must lie where the problem is posed. The mesh reaches from ",
                  PointText(bounds.low), " to ", PointText(bounds.high));
  }

  // There is no answer on the surface.
  std::optional<bool> IsInDomain(const Vec3& point) {
    if (domain_ != nullptr) {
      if (!region_locator_) region_locator_.emplace(domain_->partition);
      const auto [region, is_on_aperture] = region_locator_->Find(point);
      if (!region || is_on_aperture) return std::nullopt;
      return domain_->media[*region].is_solved;
    }
    if (!locator_) locator_.emplace(boundary_);
    const Place place = locator_->Find(point);
    if (place == Place::kOnSurface) return std::nullopt;
    return (place == Place::kOutside) == problem_.is_exterior;
  }

  const Problem& problem_;
  std::span<const Scalar> wavenumbers_;
  const Boundary& boundary_;
  const Domain* domain_;
  std::optional<Locator> locator_;
  std::optional<RegionLocator> region_locator_;
};

absl::Status CheckWavenumbers(const Problem& problem, std::span<const Scalar> wavenumbers,
                              const SurfaceMesh& mesh) {
  const bool is_acoustic = !problem.walls.empty() || problem.has_velocity();
  for (size_t i = 0; i < wavenumbers.size(); ++i) {
    AssemblyOptions options;
    options.wavenumber = wavenumbers[i];
    H2BEM_RETURN_IF_ERROR(
        WithFieldPath(Validate(options, mesh), absl::StrCat("wavenumbers[", i, "]")));
    if (is_acoustic && wavenumbers[i].real() == 0) {
      return absl::InvalidArgumentError(
          "impedances and velocities need a frequency, but the wavenumber's real part is 0");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Conductors> Validate(const CapacitanceProblem& problem, const Boundary& boundary) {
  H2BEM_ASSIGN_OR_RETURN(Conductors conductors, FindConductors(boundary, problem));
  if (!IsUniform(boundary, conductors))
    H2BEM_RETURN_IF_ERROR(FindDomain(boundary, conductors).status());
  return conductors;
}

absl::Status Validate(const Problem& problem, std::span<const Scalar> wavenumbers,
                      const Boundary& boundary, bool will_be_refined) {
  constexpr size_t kMostLoads = 1000;
  if (problem.loads.empty() || problem.loads.size() > kMostLoads) {
    return FieldError("problem.loads", " has ", problem.loads.size(),
                      " entries, but must have from 1 to ", kMostLoads);
  }
  H2BEM_RETURN_IF_ERROR(problem.CheckRanges());
  H2BEM_RETURN_IF_ERROR(CheckSurroundings(problem.surroundings));
  if (problem.surroundings.mirrors.half_space && !problem.is_exterior)
    return FieldError("problem.half_space", " is given, but only an exterior problem can have one");
  std::optional<Domain> domain;
  if (problem.is_uniform()) {
    H2BEM_RETURN_IF_ERROR(CheckSurface(problem, boundary));
  } else {
    H2BEM_ASSIGN_OR_RETURN(domain, FindDomain(boundary, problem));
  }
  H2BEM_RETURN_IF_ERROR(CheckWalls(problem, wavenumbers, boundary));
  std::optional<SurfaceMesh> finest;
  if (will_be_refined) finest = FinestTriangle(boundary);
  H2BEM_RETURN_IF_ERROR(CheckWavenumbers(problem, wavenumbers, finest ? *finest : boundary.mesh()));
  if (domain) H2BEM_RETURN_IF_ERROR(CheckRegionWavenumbers(*domain, wavenumbers, finest));
  LoadChecker checker(problem, wavenumbers, boundary, domain ? &*domain : nullptr);
  for (size_t i = 0; i < problem.loads.size(); ++i) {
    H2BEM_RETURN_IF_ERROR(checker.Check(problem.loads[i], absl::StrCat("problem.loads[", i, "]")));
  }
  return absl::OkStatus();
}

}  // namespace h2bem
