#include "engine/problems/validate.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/strings/str_cat.h"
#include "engine/assembly/options.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/wording.h"
#include "engine/problems/buried_faces.h"
#include "engine/problems/formula.h"
#include "engine/problems/groups.h"
#include "engine/problems/locator.h"

namespace h2bem {
namespace {

absl::Status RefuseFinding(const MeshReport& mesh, FindingKind kind, const char* need) {
  const Finding* finding = mesh.Find(kind);
  if (finding == nullptr || !finding->is_warning) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(need, ". ", finding->message));
}

absl::Status CheckSurface(const Problem& problem, const Boundary& boundary) {
  using enum FindingKind;
  const MeshReport& report = boundary.checked().report;
  H2BEM_RETURN_IF_ERROR(CheckNoDuplicates(report));
  if (!problem.is_exterior && boundary.has_screens()) {
    const auto open = std::ranges::find(boundary.sheets(), false, &Sheet::closed);
    const Finding* rim = report.Find(kOpenEdges);
    return absl::InvalidArgumentError(absl::StrCat(
        "an interior problem needs a closed mesh, but this one is open: see ",
        PlaceText(rim != nullptr ? rim->places.front() : boundary.Place(open->triangles.front())),
        ". Close it, or solve outside it as a screen"));
  }
  H2BEM_RETURN_IF_ERROR(
      RefuseFinding(report, kFlippedTriangles, "a solve needs normals that point outward"));
  H2BEM_RETURN_IF_ERROR(CheckNoBuriedFaces(boundary, problem.condition));
  if (problem.condition == Condition::kDirichlet) return absl::OkStatus();
  H2BEM_RETURN_IF_ERROR(RefuseFinding(report, kNonOrientableSurfaces,
                                      "a Neumann problem needs a surface with two sides"));
  return RefuseFinding(
      report, kNonManifoldEdges,
      "a Neumann problem needs a surface that does not branch, since the field has "
      "a different value in each corner there");
}

class LoadChecker {
 public:
  LoadChecker(const Problem& problem, const Boundary& boundary)
      : problem_(problem), boundary_(boundary) {}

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
    if (data.is_velocity &&
        (problem_.condition != Condition::kNeumann || std::holds_alternative<Wave>(data.source))) {
      return FieldError(
          field + ".velocity",
          " is set, but only a Neumann problem's formulas and values can be velocities");
    }
    if (const auto* text = std::get_if<std::string>(&data.source)) {
      return Formula::Parse(*text, field + ".formula").status();
    }
    if (const auto* wave = std::get_if<Wave>(&data.source))
      return CheckWave(*wave, field + ".wave", /*is_incident=*/false);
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
      return wave.vector == Vec3{0, 0, 0} ? refuse(", but a direction must not be 0")
                                          : absl::OkStatus();
    }
    if (!locator_) locator_.emplace(boundary_);
    const Place place = locator_->Find(wave.vector);
    if (place == Place::kOnSurface) return refuse(", which lies on the surface: move it off");
    if (!is_incident || (place == Place::kOutside) == problem_.is_exterior) return absl::OkStatus();
    const Box& bounds = boundary_.checked().report.bounds;
    return refuse(", which lies ", problem_.is_exterior ? "inside a body" : "outside the body",
                  ", but must lie where the problem is posed. The mesh reaches from ",
                  PointText(bounds.low), " to ", PointText(bounds.high));
  }

  const Problem& problem_;
  const Boundary& boundary_;
  std::optional<Locator> locator_;
};

absl::Status CheckWavenumbers(const Problem& problem, std::span<const Scalar> wavenumbers,
                              const Boundary& boundary) {
  const bool is_acoustic = !problem.walls.empty() || problem.has_velocity();
  for (size_t i = 0; i < wavenumbers.size(); ++i) {
    AssemblyOptions options;
    options.wavenumber = wavenumbers[i];
    H2BEM_RETURN_IF_ERROR(
        WithFieldPath(Validate(options, boundary.mesh()), absl::StrCat("wavenumbers[", i, "]")));
    if (is_acoustic && wavenumbers[i].real() == 0) {
      return absl::InvalidArgumentError(
          "impedances and velocities need a frequency, but the wavenumber's real part is 0");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckNoDuplicates(const MeshReport& mesh) {
  return RefuseFinding(mesh, FindingKind::kDuplicateTriangles, "a solve needs each triangle once");
}

absl::Status Validate(const Problem& problem, std::span<const Scalar> wavenumbers,
                      const Boundary& boundary) {
  constexpr size_t kMostLoads = 1000;
  if (problem.loads.empty() || problem.loads.size() > kMostLoads) {
    return FieldError("problem.loads", " has ", problem.loads.size(),
                      " entries, but must have from 1 to ", kMostLoads);
  }
  H2BEM_RETURN_IF_ERROR(problem.CheckRanges());
  H2BEM_RETURN_IF_ERROR(CheckSurface(problem, boundary));
  for (const auto& wall : problem.walls) {
    if (problem.condition != Condition::kNeumann)
      return FieldError(wall->field(), " is given, but only a Neumann problem can have that");
    H2BEM_RETURN_IF_ERROR(wall->Validate(boundary));
  }
  H2BEM_RETURN_IF_ERROR(CheckWavenumbers(problem, wavenumbers, boundary));
  LoadChecker checker(problem, boundary);
  for (size_t i = 0; i < problem.loads.size(); ++i) {
    H2BEM_RETURN_IF_ERROR(checker.Check(problem.loads[i], absl::StrCat("problem.loads[", i, "]")));
  }
  return absl::OkStatus();
}

}  // namespace h2bem
