#include "engine/problems/regions/panel_permittivities.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// Files round a permittivity differently from line to line.
bool AreAlike(Scalar a, Scalar b) {
  return std::abs(a.real() - b.real()) <= 1e-3 * std::abs(a.real()) &&
         std::abs(a.imag() - b.imag()) <= 1e-3 * std::abs(a.imag());
}

std::string PermittivityText(Scalar value) {
  return value.imag() == 0 ? absl::StrFormat("%g", value.real())
                           : absl::StrFormat("%g-j%g", value.real(), value.imag());
}

class PanelClaims {
 public:
  PanelClaims(const Boundary& boundary, const Domain& domain, const std::vector<bool>& has_field)
      : boundary_(boundary),
        domain_(domain),
        has_field_(has_field),
        permittivities_(has_field.size()),
        witnesses_(has_field.size()) {}

  // Interfaces speak first, then solid conductors, and last the sheets, which need be right for
  // only one side.
  absl::StatusOr<std::vector<std::optional<Scalar>>> Gather() && {
    const int32_t count = domain_.partition.triangle_count();
    for (int32_t i = 0; i < count; ++i) {
      if (PanelOf(i).kind != PanelMedia::kBetween || domain_.partition.areas[i] == 0) continue;
      const int32_t outer = Dot(NormalOf(domain_.partition.mesh, i), PanelOf(i).toward_outer) > 0
                                ? FrontOf(i)
                                : BackOf(i);
      H2BEM_RETURN_IF_ERROR(Claim(outer, PanelOf(i).outer));
      H2BEM_RETURN_IF_ERROR(Claim(Opposite(outer), PanelOf(i).inner));
    }
    for (const bool of_sheets : {false, true}) {
      for (int32_t i = 0; i < count; ++i) {
        const bool is_sheet = HasField(FrontOf(i)) && HasField(BackOf(i));
        if (PanelOf(i).kind == PanelMedia::kOneSide && is_sheet == of_sheets)
          H2BEM_RETURN_IF_ERROR(ClaimEitherSide(i));
      }
    }
    return std::move(permittivities_);
  }

 private:
  const PanelMedia& PanelOf(int32_t triangle) const {
    return boundary_.checked()
        .labels.panels[boundary_.checked().SourceTriangle(domain_.sources[triangle])];
  }
  bool HasField(int32_t face) const { return has_field_[domain_.RegionOf(face)]; }

  absl::Status Claim(int32_t face, Scalar permittivity) {
    if (!HasField(face)) return absl::OkStatus();
    const int32_t region = domain_.RegionOf(face);
    std::optional<Scalar>& known = permittivities_[region];
    if (!known) {
      known = permittivity;
      witnesses_[region] = TriangleOf(face);
    }
    if (AreAlike(*known, permittivity)) return absl::OkStatus();
    return absl::InvalidArgumentError(absl::StrFormat(
        "one region has two media: the file gives it the permittivity %s at %s, and %s at %s. Look "
        "for a missing interface, a hole in one, or a reference point on the wrong side",
        PermittivityText(*known), domain_.PlaceOf(boundary_, witnesses_[region]),
        PermittivityText(permittivity), domain_.PlaceOf(boundary_, TriangleOf(face))));
  }

  absl::Status ClaimEitherSide(int32_t triangle) {
    const absl::Status front = Claim(FrontOf(triangle), PanelOf(triangle).outer);
    absl::Status back = Claim(BackOf(triangle), PanelOf(triangle).outer);
    const bool is_sheet = HasField(FrontOf(triangle)) && HasField(BackOf(triangle));
    if (is_sheet && (front.ok() || back.ok())) return absl::OkStatus();
    back.Update(front);
    return back;
  }

  const Boundary& boundary_;
  const Domain& domain_;
  const std::vector<bool>& has_field_;
  std::vector<std::optional<Scalar>> permittivities_;
  std::vector<int32_t> witnesses_;  // The triangle that first gave each region its permittivity.
};

}  // namespace

std::optional<Scalar> UniformPermittivity(const MeshLabels& labels) {
  const Scalar first = labels.panels.empty() ? 1 : labels.panels.front().outer;
  const auto is_same = [&](const PanelMedia& panel) {
    return AreAlike(first, panel.outer) &&
           (panel.kind != PanelMedia::kBetween || AreAlike(first, panel.inner));
  };
  return std::ranges::all_of(labels.panels, is_same) ? std::optional(first) : std::nullopt;
}

absl::StatusOr<std::vector<std::optional<Scalar>>> PermittivitiesOfPanels(
    const Boundary& boundary, const Domain& domain, const std::vector<bool>& has_field) {
  if (boundary.checked().labels.panels.empty())
    return std::vector<std::optional<Scalar>>(has_field.size());
  return PanelClaims(boundary, domain, has_field).Gather();
}

}  // namespace h2bem
