#include "engine/formulations/free_constants.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/field_error.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// Limits on the net flux, as a fraction of the flux of the data's magnitude. Flat triangles give a
// smooth body's data some.
constexpr double kMostImbalance = 1e-2;
constexpr double kSilentImbalance = 1e-4;

}  // namespace

absl::Status CheckNetFlux(int64_t load, double flux, double magnitude, const std::string& place,
                          SolveSetting& setting) {
  if (flux > kMostImbalance * magnitude) {
    return FieldError(
        absl::StrCat("problem.loads[", load, "]"),
        absl::StrFormat(": Laplace's Neumann data must sum to zero around a bounded region, or to "
                        "the flux of its sources, but they miss that by %.3g, which is %.0f%% of "
                        "their magnitude. The region is at %s",
                        flux, 100 * flux / magnitude, place));
  }
  if (flux > kSilentImbalance * magnitude) {
    setting.Warn(
        "The Neumann data do not quite sum to zero, so their mean was taken out. It was less than "
        "1% of their magnitude.");
  }
  return absl::OkStatus();
}

FreeConstants::FreeConstants(const SolveSetting& setting) : boundary_(setting.boundary()) {
  if (setting.wavenumber() != 0.0) return;
  for (std::vector<int32_t>& triangles : boundary_.BoundedRegions(setting.is_exterior())) {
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

absl::Status FreeConstants::Balance(const MultiVector& incident, MultiVector& t,
                                    SolveSetting& setting) const {
  for (int64_t load = 0; load < t.count(); ++load) {
    for (const Region& region : regions_) {
      Scalar flux = 0;
      double magnitude = 0;
      for (const int32_t i : region.triangles) {
        flux += boundary_.areas()[i] * t(i, load) - incident(i, load);
        magnitude += boundary_.areas()[i] * std::abs(t(i, load)) + std::abs(incident(i, load));
      }
      H2BEM_RETURN_IF_ERROR(CheckNetFlux(load, std::abs(flux), magnitude,
                                         PlaceText(boundary_.Place(region.triangles.front())),
                                         setting));
      for (const int32_t i : region.triangles) t.Add(i, load, -flux / region.area);
    }
  }
  return absl::OkStatus();
}

Scalar FreeConstants::Mean(const Region& region, const MultiVector& u, int64_t load) const {
  Scalar sum = 0;
  for (const int32_t i : region.vertices) sum += boundary_.mass().vertex_areas()[i] * u(i, load);
  return sum / region.area;
}

// On a sphere of radius R, V takes a constant to R times itself. So this gives it the eigenvalue
// 1/4 that the preconditioner gives the rest.
SparseOperator FreeConstants::Penalty() const {
  const auto product = [*this](const MultiVector& u, MultiVector& y) {
    for (int64_t load = 0; load < u.count(); ++load) {
      for (const Region& region : regions_) {
        const Scalar penalty = Mean(region, u, load) / (4 * RadiusOfArea(region.area));
        for (const int32_t i : region.vertices)
          y.Add(i, load, penalty * boundary_.mass().vertex_areas()[i]);
      }
    }
  };
  const int64_t size = std::ssize(boundary_.mesh().vertices);
  return {{size, size}, product};
}

void FreeConstants::SetMeansToZero(MultiVector& u) const {
  for (int64_t load = 0; load < u.count(); ++load) {
    for (const Region& region : regions_) {
      const Scalar mean = Mean(region, u, load);
      for (const int32_t i : region.vertices) u.Add(i, load, -mean);
    }
  }
}

}  // namespace h2bem
