#include "engine/formulations/regions/region_accuracy.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdint>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/assembly/tuning/mesh_fitness.h"
#include "engine/formulations/regions/soft_constants.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// The equations of the nodes are rougher than the field, and make the right side's norm large.
constexpr double kResidualOverTolerance = 0.3;
// A small body changes an incident wave by about (κ · radius)². Below this size, the tolerance
// falls with that.
constexpr double kWeakScattererSize = 0.1;
// The tolerance falls with an echo that is weaker than the first, but by no more than the second.
constexpr double kWeakEcho = 0.3;
constexpr double kLeastForEcho = 1e-3;
constexpr double kMostToleranceOverFactor = 0.1;
constexpr double kMostContrast = 1e6;

void WarnOfShortWaves(const RegionBoundary& region, SolveSetting& setting) {
  if (region.wavenumber == setting.wavenumber() || setting.options().accuracy) return;
  MeshReport report;
  for (int64_t i = 0; i < region.face_count(); ++i)
    report.longest_edge = std::max(report.longest_edge, LongestEdge(*region.mesh, i));
  report.bounds = setting.boundary().checked().report.bounds;
  AssemblyOptions options;
  options.wavenumber = region.wavenumber;
  for (const std::string& warning : FitnessWarnings(options, report))
    setting.Warn(absl::StrCat("The medium beside ", PointText(region.mesh->vertices.front()),
                              " has shorter waves. ", warning));
}

// The echo of bodies that are nearly like the medium around them, over the incident wave. It is 1
// or more if there is a wall.
double StrengthOfEcho(const TraceSpace& space) {
  const RegionBoundary& outermost = space.regions.front();
  double strength = 0;
  for (const RegionBoundary& region : space.regions) {
    const auto is_wall = [](const RegionFace& face) { return face.role != Role::kInterface; };
    if (outermost.region != kOutermost || outermost.wavenumber == 0.0 ||
        std::ranges::any_of(region.faces, is_wall))
      return 1;
    strength = std::max({strength, std::abs(region.coefficient / outermost.coefficient - 1.0),
                         std::abs(region.wavenumber / outermost.wavenumber - 1.0)});
  }
  return strength;
}

}  // namespace

void HeedRegions(const TraceSpace& space, bool has_incident_waves, SolveSetting& setting) {
  for (const std::string& warning : space.domain->warnings) setting.Warn(warning);
  const bool has_odd_symmetry =
      !space.domain->partition.mirrors.symmetry.empty() &&
      (has_incident_waves ||
       std::ranges::any_of(space.domain->partition.mirrors.symmetry, &Plane::is_odd));
  // Without waves the constant is exact, except in the odd parts: see shell_constants.h.
  double factor = LeastSoftness(space, has_odd_symmetry);
  double least = Box::kInfinity;
  double most = 0;
  for (const RegionBoundary& region : space.regions) {
    WarnOfShortWaves(region, setting);
    least = std::min(least, std::abs(region.coefficient));
    most = std::max(most, std::abs(region.coefficient));
    if (region.region != kOutermost || !has_incident_waves || region.wavenumber.real() == 0)
      continue;
    double radius = 0;
    for (const RegionFace& face : region.faces) radius = std::max(radius, space.RadiusAt(face));
    factor = std::min(factor, std::norm(region.wavenumber * radius / kWeakScattererSize));
  }
  setting.Tighten(factor);
  if (has_incident_waves)
    setting.Tighten(std::clamp(StrengthOfEcho(space) / kWeakEcho, kLeastForEcho, 1.0));
  if (setting.tolerance() > kMostToleranceOverFactor * factor) {
    setting.Warn(
        absl::StrFormat("At this frequency and with these media, a part of the field is %.1g of "
                        "the terms that it comes from. It needs a tolerance below %.1g.",
                        factor, kMostToleranceOverFactor * factor));
  }
  if (most > kMostContrast * least) {
    setting.Warn(absl::StrFormat(
        "The media differ by a factor of %.1g. Results that are smaller than the largest by the "
        "tolerance, such as a small loss beside a capacitance, are noise.",
        most / least));
  }
  // The field in a region with a large coefficient is smaller than the others' by the contrast.
  setting.LimitResidual(std::min(kResidualOverTolerance, least / most / factor));
}

}  // namespace h2bem
