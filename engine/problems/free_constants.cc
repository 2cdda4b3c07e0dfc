#include "engine/problems/free_constants.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// Of the net flux over that of the data's magnitude. Flat triangles give a smooth body's data some.
constexpr double kMostImbalance = 1e-2;
constexpr double kSilentImbalance = 1e-4;

}  // namespace

FreeConstants::FreeConstants(SolveRun& run) : run_(run), boundary_(run.boundary()) {
  if (run.wavenumber() != 0.0) return;
  for (std::vector<int32_t>& triangles : boundary_.BoundedRegions(run.solution().is_exterior)) {
    Region& region = regions_.emplace_back();
    for (const int32_t triangle : triangles) {
      const Triangle& corners = boundary_.mesh().triangles[triangle];
      region.vertices.insert(region.vertices.end(), corners.begin(), corners.end());
      region.area += boundary_.areas()[triangle];
    }
    std::ranges::sort(region.vertices);
    region.vertices.erase(std::ranges::unique(region.vertices).begin(), region.vertices.end());
    region.triangles = std::move(triangles);
  }
}

absl::Status FreeConstants::Balance(const Block& incident, Block& t) const {
  for (size_t load = 0; load < t.size(); ++load) {
    for (const Region& region : regions_) {
      Scalar flux = 0;
      double magnitude = 0;
      for (const int32_t i : region.triangles) {
        flux += boundary_.areas()[i] * t[load][i] - incident[load][i];
        magnitude += boundary_.areas()[i] * std::abs(t[load][i]) + std::abs(incident[load][i]);
      }
      if (std::abs(flux) > kMostImbalance * magnitude) {
        return absl::InvalidArgumentError(absl::StrFormat(
            "problem.loads[%d]: Laplace's Neumann data must sum to zero around a bounded region, "
            "or to the flux of its sources, but they miss that by %.3g, which is %.0f%% of their "
            "magnitude. The region is at %s",
            load, std::abs(flux), 100 * std::abs(flux) / magnitude,
            PlaceText(boundary_.Place(region.triangles.front()))));
      }
      if (std::abs(flux) > kSilentImbalance * magnitude) {
        run_.Warn(
            "The Neumann data do not quite sum to zero, so their mean was taken out. It was less "
            "than 1% of their magnitude.");
      }
      for (const int32_t i : region.triangles) t[load][i] -= flux / region.area;
    }
  }
  return absl::OkStatus();
}

Scalar FreeConstants::Mean(const Region& region, const Vector& u) const {
  Scalar sum = 0;
  for (const int32_t i : region.vertices) sum += boundary_.mass().vertex_areas()[i] * u[i];
  return sum / region.area;
}

// On a sphere of radius R, V takes a constant to R times itself. So this gives it the eigenvalue
// 1/4 that the preconditioner gives the rest.
void FreeConstants::AddPenalty(const Block& u, Block& product) const {
  for (size_t load = 0; load < u.size(); ++load) {
    for (const Region& region : regions_) {
      const Scalar penalty = Mean(region, u[load]) / (4 * RadiusOfArea(region.area));
      for (const int32_t i : region.vertices)
        product[load][i] += penalty * boundary_.mass().vertex_areas()[i];
    }
  }
}

void FreeConstants::SetMeansToZero(Block& u) const {
  for (Vector& values : u) {
    for (const Region& region : regions_) {
      const Scalar mean = Mean(region, values);
      for (const int32_t i : region.vertices) values[i] -= mean;
    }
  }
}

}  // namespace h2bem
