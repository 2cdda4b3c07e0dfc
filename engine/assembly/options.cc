#include "engine/assembly/options.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/quadrature/rules/triangle_rules.h"

namespace h2bem {
namespace {

absl::Status CheckExpertOptions(const ExpertOptions& expert) {
  H2BEM_RETURN_IF_ERROR(CheckRange("expert_options.eta", expert.eta, 0.1, 10.0));
  H2BEM_RETURN_IF_ERROR(CheckRange("expert_options.delta", expert.delta, 0.2, 20.0));
  H2BEM_RETURN_IF_ERROR(CheckRange("expert_options.green_points", expert.green_points, 1, 16));
  H2BEM_RETURN_IF_ERROR(CheckRange("expert_options.aca_epsilon", expert.aca_epsilon, 1e-12, 0.1));
  H2BEM_RETURN_IF_ERROR(CheckRange("expert_options.leaf_size", expert.leaf_size, 1, 1024));
  H2BEM_RETURN_IF_ERROR(
      CheckRange("expert_options.regular_order", expert.regular_order, 1, kMaxGaussOrder));
  H2BEM_RETURN_IF_ERROR(
      CheckRange("expert_options.singular_order", expert.singular_order, 1, kMaxGaussOrder));
  H2BEM_RETURN_IF_ERROR(CheckRange<int64_t>("expert_options.package_bytes", expert.package_bytes, 1,
                                            int64_t{1} << 28));
  return CheckRange("expert_options.workers_per_device", expert.workers_per_device, 1, 256);
}

absl::Status CheckWavenumber(std::complex<double> wavenumber, const SurfaceMesh& mesh) {
  const auto refuse = [&](const std::string& rule) {
    return FieldError("wavenumber", absl::StrFormat(" is %g%+gi, but %s", wavenumber.real(),
                                                    wavenumber.imag(), rule));
  };
  if (!std::isfinite(wavenumber.real()) || !std::isfinite(wavenumber.imag())) {
    return refuse("must be finite");
  }
  if (wavenumber.imag() < 0) {
    return refuse(
        "its imaginary part must not be negative: exp(i wavenumber r) would grow with distance");
  }
  if (wavenumber == 0.0) return absl::OkStatus();
  // This is about three wavelengths on an edge. The finest rule resolves no more.
  constexpr double kMostPhase = 20;
  double edge = 0;
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i)
    edge = std::max(edge, LongestEdge(mesh, i));
  if (std::abs(wavenumber) * edge <= kMostPhase) return absl::OkStatus();
  return refuse(absl::StrFormat(
      "its magnitude must be at most %g on this mesh, which is %g over the longest edge of %g. "
      "Refine the mesh, or check that the wavenumber is in the inverse of the mesh's unit",
      kMostPhase / edge, kMostPhase, edge));
}

absl::Status CheckWeights(const AssemblyOptions& options) {
  constexpr double kLargest = 1e60;
  for (const Term term : kTerms) {
    const std::complex<double> weight = options.weights[term];
    if (weight == 0.0 || (std::abs(weight) >= 1 / kLargest && std::abs(weight) <= kLargest))
      continue;
    return FieldError(
        "terms",
        absl::StrFormat(": a weight is %g%+gi, but each must be 0 or from %g to %g in magnitude",
                        weight.real(), weight.imag(), 1 / kLargest, kLargest));
  }
  if (options.weights == Weights()) {
    return FieldError("terms", ": the weights are all zero, but must leave an operator");
  }
  if (options.weights.HasAny(Term::kHypersingular) &&
      (options.row_space.kind() == SpaceKind::kP0 ||
       options.column_space.kind() == SpaceKind::kP0)) {
    return FieldError(
        options.row_space.kind() == SpaceKind::kP0 ? "row_space" : "column_space",
        " is P0, but the hypersingular operator needs P1 functions: its integrals diverge for "
        "functions that jump from one triangle to the next");
  }
  return absl::OkStatus();
}

}  // namespace

AssemblyOptions Transposed(AssemblyOptions options) {
  options.weights = options.weights.Transposed();
  std::swap(options.row_space, options.column_space);
  return options;
}

bool IsStoredTransposed(const AssemblyOptions& options) {
  return options.weights.HasAny(Term::kAdjointDoubleLayer) &&
         !options.weights.HasAny(Term::kDoubleLayer);
}

bool IsP0Layer(const AssemblyOptions& options) {
  return options.row_space.kind() == SpaceKind::kP0 &&
         options.column_space.kind() == SpaceKind::kP0 &&
         (options.weights == Term::kSingleLayer || options.weights == Term::kDoubleLayer);
}

absl::Status Validate(const AssemblyOptions& options, const SurfaceMesh& mesh) {
  H2BEM_RETURN_IF_ERROR(CheckRange("tolerance", options.tolerance, 1e-8, 1e-2));
  H2BEM_RETURN_IF_ERROR(CheckWeights(options));
  H2BEM_RETURN_IF_ERROR(CheckExpertOptions(options.expert));
  return CheckWavenumber(options.wavenumber, mesh);
}

}  // namespace h2bem
