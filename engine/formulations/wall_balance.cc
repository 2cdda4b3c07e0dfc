#include "engine/formulations/wall_balance.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/potentials/radiation.h"

namespace h2bem {
namespace {

// A usual mesh moves a resonance by up to this part of its frequency.
constexpr double kNearResonance = 0.01;
// A mode's mean of κ²|u|² over the volume, as multiples of the means of κ²|u|² and of |t|² over the
// walls. They are those of a box's modes between rigid walls, and of a ball's between soft ones.
constexpr double kEnergyOfValues = 0.6;
constexpr double kEnergyOfSlopes = 1.5;

}  // namespace

void WallBalance::Add(int64_t load, std::span<const WallSample> faces,
                      std::span<const Wave> incident, const AcousticMedium& medium, double volume,
                      int images) {
  has_losses_ = has_losses_ || medium.wavenumber.imag() != 0 || medium.density.imag() != 0;
  const Scalar per_velocity = Scalar(0, omega_) * medium.density;
  Sums& sums = sums_[load];
  double area = 0;
  double u2 = 0;
  double t2 = 0;
  for (const WallSample& face : faces) {
    area += face.area;
    u2 += face.area * std::norm(face.u);
    t2 += face.area * std::norm(face.t);
    if (face.kind == WallSample::kInterface) continue;
    const double weight = images * face.area / 2;
    const Scalar velocity = (face.t - face.admittance * face.u) / per_velocity;
    sums.given -= weight * (face.u * std::conj(velocity)).real();
    sums.absorbed += weight * std::norm(face.u) * (face.admittance / per_velocity).real();
    if (face.kind == WallSample::kNeumann && medium.wavenumber != 0.0)
      sums.of_plane_waves +=
          weight * face.sides * std::abs(per_velocity / medium.wavenumber) * std::norm(velocity);
  }
  if (volume == 0 || area == 0) return;
  // Green's identity gives (κₙ² - κ²) ∫ |u|² = ∫ t conj(u). A drive at a node still meets the mean
  // response, so that an antiresonance is not mistaken for a resonance.
  const double stiffness = 1 / std::abs(medium.density);
  for (const WallSample& face : faces) {
    if (face.kind == WallSample::kInterface) continue;
    const bool is_soft = face.kind == WallSample::kDirichlet;
    sums.drive += stiffness * face.area *
                  std::max(std::abs(face.u), is_soft ? 0 : std::sqrt(u2 / area)) *
                  std::max(std::abs(face.t), is_soft ? std::sqrt(t2 / area) : 0);
  }
  const double mean_energy =
      (kEnergyOfValues * std::norm(medium.wavenumber) * u2 + kEnergyOfSlopes * t2) / area;
  sums.energy += 2 * stiffness * volume * mean_energy;
  if (medium.wavenumber == 0.0) return;
  const auto sources =
      static_cast<double>(std::ranges::count(incident, Wave::kPointSource, &Wave::kind));
  sums.drive += stiffness * sources / images * std::sqrt(mean_energy) / std::abs(medium.wavenumber);
}

void WallBalance::CheckResonance(Solution& solution) {
  double nearest = kNearResonance;
  for (Sums& sums : sums_) {
    if (sums.drive > 0 && sums.energy > 0) nearest = std::min(nearest, sums.drive / sums.energy);
    sums.drive = sums.energy = 0;
  }
  if (nearest == kNearResonance) return;
  solution.summary.warnings.push_back(
      absl::StrFormat("The frequency is within about %.1g%% of a resonance of the region itself. "
                      "The mesh moves a resonance by as much, so the field's size may be far off. "
                      "Refine the mesh, or give the walls an impedance.",
                      100 * nearest));
}

absl::Status WallBalance::FillPower(const Boundary& boundary,
                                    const std::optional<AcousticMedium>& outermost,
                                    Solution& solution, Progress& progress) const {
  AcousticPower& power = solution.power;
  for (size_t load = 0; load < sums_.size(); ++load) {
    power.absorbed.push_back(sums_[load].absorbed);
    // Without other sources and losses the two are equal, and a sum of squares is the more exact.
    const bool is_balanced = !outermost && !has_losses_ && solution.incident[load].empty();
    power.radiated.push_back(is_balanced ? sums_[load].absorbed : sums_[load].given);
  }
  if (outermost && outermost->wavenumber.imag() == 0 && outermost->wavenumber != 0.0) {
    const double admittance = (outermost->wavenumber / (omega_ * outermost->density)).real();
    std::vector<double> fluxes;
    // A body that is small against the wavelength gives off little of what its walls move, wherever
    // it lies.
    if (solution.regions.size() <= 1 && std::abs(outermost->wavenumber) * boundary.radius() > 1) {
      for (const Sums& sums : sums_)
        fluxes.push_back(2 * (sums.given - sums.absorbed) / admittance);
    }
    H2BEM_ASSIGN_OR_RETURN(const Radiation radiation,
                           IntegrateFarField(boundary, solution, fluxes, progress));
    for (size_t load = 0; load < sums_.size(); ++load)
      power.radiated[load] = admittance * radiation.integrals[load] / 2;
    if (!radiation.is_resolved) {
      solution.summary.warnings.emplace_back(
          "The parts of the surface, with their images, lie so many wavelengths apart that the "
          "radiated power may be off by a few percent.");
    }
  }
  for (size_t load = 0; load < sums_.size(); ++load) {
    // The rounding of an impedance's part leaves a velocity that nobody gave.
    const bool is_driven = sums_[load].of_plane_waves > 1e-20 * sums_[load].absorbed;
    power.efficiency.push_back(is_driven ? power.radiated[load] / sums_[load].of_plane_waves : 0);
  }
  return absl::OkStatus();
}

}  // namespace h2bem
