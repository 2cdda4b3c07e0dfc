#include "engine/assembly/tuning/mesh_fitness.h"

#include <cmath>
#include <numbers>

#include "absl/strings/str_format.h"
#include "engine/mesh/wording.h"

namespace h2bem {

absl::Status CheckFitness(const AssemblyOptions& options, const MeshReport& mesh) {
  const Finding* one_sided = mesh.Find(FindingKind::kNonOrientableSurfaces);
  if (!options.weights.has_normals() || one_sided == nullptr) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrFormat("the operator needs normals that agree, but the mesh has a "
                      "non-orientable surface: see %s",
                      PlaceText(one_sided->places.front())));
}

std::vector<std::string> FitnessWarnings(const AssemblyOptions& options, const MeshReport& mesh) {
  const double wavenumber = std::abs(options.wavenumber.real());
  if (wavenumber <= mesh.highest_wavenumber()) return {};
  const double wavelength = 2 * std::numbers::pi / wavenumber;
  return {absl::StrFormat(
      "The mesh has %.2g elements to a wavelength where it is coarsest, and needs six: it resolves "
      "wavenumbers up to %.3g. Refine it, or check its unit: it is %.3g across, and the wavelength "
      "is %.3g.",
      std::floor(10 * wavelength / mesh.longest_edge) / 10, mesh.highest_wavenumber(),
      mesh.bounds.diameter(), wavelength)};
}

}  // namespace h2bem
