#include "engine/assembly/tuning/settings.h"

#include <algorithm>
#include <cmath>

#include "engine/assembly/tuning/safety_factors.h"
#include "engine/quadrature/rules/triangle_rules.h"

namespace h2bem {
namespace {

// The ε of cross approximation and the error of one pair, as multiples of the working error.
struct Factors {
  double compression;
  double quadrature;
};

Factors FactorsOf(const AssemblyOptions& options, const SurfaceMesh& mesh,
                  const ScaledSurface& surface) {
  using enum Term;
  const Weights& weights = options.weights;
  if (IsP0Layer(options)) return weights == kSingleLayer ? Factors{1.7, 0.6} : Factors{4, 1};
  // An unknown averages the errors of its interpolation points, and those of its pairs if they are
  // well shaped.
  const bool is_linear =
      options.row_space != SpaceKind::kP0 || options.column_space != SpaceKind::kP0;
  const double averaging_gain =
      is_linear ? std::max(1.0, 4 * std::pow(SafetyFactorForNeedles(surface), 2)) : 1;
  // Waves carry the errors of all the leaves across the body.
  const double of_derivative =
      5.5 / (1 + std::min(std::pow(PhaseAcross(options, surface), 2) / 36, 1.2));
  Factors factors = {Box::kInfinity, Box::kInfinity};
  const auto limit = [&](double compression, double quadrature) {
    factors = {std::min(factors.compression, compression),
               std::min(factors.quadrature, quadrature)};
  };
  if (weights.HasAny(kSingleLayer)) {
    // Where the bases interpolate a derivative too, the value meets the same ε with room to spare.
    limit(weights.has_normals() ? of_derivative : 1.7, 0.6 * averaging_gain);
  }
  if (weights.HasAny(kDoubleLayer, kAdjointDoubleLayer)) limit(of_derivative, averaging_gain);
  if (weights.HasAny(kHypersingular)) {
    // Its far field counts for little, until the waves are nearly as short as the triangles.
    const double waves = std::abs(options.wavenumber) * surface.unit * surface.largest_radius;
    limit(of_derivative + 24 / (1 + 20 * waves),
          std::min(1.5 * std::pow(SafetyFactorForNeedles(surface), 1.3),
                   1.5 * SafetyFactorForThinSupports(mesh)));
  }
  return factors;
}

// A mass matrix's far blocks are zero, and its near blocks need no quadrature.
Settings SettingsForMass(const ExpertOptions& expert) {
  Settings settings;
  settings.leaf_size = expert.leaf_size.value_or(8);
  settings.admissibility = {.eta = 10, .delta = 0.2};
  settings.aca_epsilon = 0.1;
  settings.quadrature_error = 1;
  settings.basis_quadrature_error = 1;
  return settings;
}

// Rounding in single precision costs about 1e-6, and 1e-7 of the phase. Its range holds 1/r³ down
// to triangles a billionth of the mesh's size.
Precision ChoosePrecision(double tolerance, double safety, double phase,
                          const ScaledSurface& surface) {
  const bool suffices =
      safety * tolerance >= 1e-5 && tolerance >= 1e-6 * phase && surface.smallest_radius >= 1e-9;
  return suffices ? Precision::kSingle : Precision::kDouble;
}

// Quantising adds an error of 1e-5 of a block's largest entry to each entry. A far block's entries
// are alike, but a near block's are not, and they cancel in a rough product. So near blocks are
// quantised only where the promise's scale has a floor. `rough_tolerance` is the tolerance for such
// a product, with its safety factor.
void ChooseStorage(const AssemblyOptions& options, const ScaledSurface& surface,
                   double rough_tolerance, Settings& settings) {
  settings.near_storage = settings.far_storage = StorageOf(settings.precision);
  const bool has_range = surface.smallest_radius >= 1e-9 && surface.smallest_area >= 1e-14;
  // Rounding must not spoil an ε that the user has set.
  if (options.expert.aca_epsilon || !has_range || settings.quadrature_error < 1.2e-7) return;
  settings.near_storage = Storage::kSingle;
  settings.far_storage = rough_tolerance >= 6.5e-5 ? Storage::kQuantized : Storage::kSingle;
  const Weights& weights = options.weights;
  const double floor =
      (std::abs(weights[Term::kDoubleLayer]) + std::abs(weights[Term::kAdjointDoubleLayer])) / 2;
  settings.rounding_error = 0.25 * floor * options.tolerance;
}

}  // namespace

double Settings::AcaEpsilon(int64_t cluster_size, double epsilon_factor) const {
  if (!adapts_aca_epsilon) return aca_epsilon;
  const double size =
      std::clamp(static_cast<double>(cluster_size) / small_cluster_size, 1.0, 2000.0);
  // Below this, the pivots would follow the rounding errors.
  const double noise = precision == Precision::kSingle ? 2e-6 : 5e-10;
  const double epsilon = std::max(aca_epsilon * std::pow(size, -0.3), noise);
  // Above this ε, the rank is too low for a basis to serve its ancestors' blocks any better.
  constexpr double kMostRelaxed = 5e-3;
  return std::max(epsilon, std::min(epsilon_factor * epsilon, kMostRelaxed));
}

// The factors are fitted to meshes like those of accuracy_test.cc, for an error of about half the
// tolerance with the worst vector.
Settings DeriveSettings(const AssemblyOptions& options, const SurfaceMesh& mesh,
                        const ScaledSurface& surface) {
  const ExpertOptions& expert = options.expert;
  if (!options.weights.has_kernel()) return SettingsForMass(expert);
  const bool is_p0_layer = IsP0Layer(options);
  const SafetyFactors safety_factors = SafetyFactorsOfSingleLayer(options, surface);
  constexpr double kLeastTolerance = 1e-9;
  const double wanted = options.tolerance * safety_factors.for_gaps;
  const double for_gaps = std::max(wanted, kLeastTolerance) / options.tolerance;
  const double digits = -std::log10(options.tolerance * for_gaps);
  const double phase = PhaseAcross(options, surface);
  const double rough_safety = std::min(for_gaps, safety_factors.for_needles);
  const double safety = std::min(rough_safety, safety_factors.for_resonances);
  const Factors factors = FactorsOf(options, mesh, surface);
  // At the lowest ranks the error is less regular, and more accuracy costs next to nothing. Over
  // many wavelengths a product's terms cancel, but their errors do not.
  const double error = std::min(safety * options.tolerance, 6e-3) / std::sqrt(1 + phase / 15);

  Settings settings;
  settings.has_too_narrow_gap = wanted < kLeastTolerance;
  settings.precision = ChoosePrecision(options.tolerance, safety, phase, surface);
  // Except for a P0 layer, entries hold products of two areas, and those of the curls cancel.
  if (!is_p0_layer &&
      (surface.smallest_area < 1e-14 || factors.quadrature * options.tolerance < 5e-6)) {
    settings.precision = Precision::kDouble;
  }
  // The errors of single entries are less smooth than those of a basis, and so less resonant.
  double quadrature_slack =
      is_p0_layer ? std::min(rough_safety, std::sqrt(safety_factors.for_resonances)) / safety : 1;
  if (!is_p0_layer && options.weights == Term::kSingleLayer) {
    // Only the near field has pairs. On a fine mesh it is too small a part of a smooth product to
    // take part in its resonances and its cancelling waves.
    constexpr double kRadiiAcrossNearField = 40;
    const double near_part = std::min(kRadiiAcrossNearField * surface.largest_radius, 1.0);
    quadrature_slack = std::min(1 / near_part, rough_safety / safety * std::sqrt(1 + phase / 15));
  }
  settings.quadrature_error = std::min(quadrature_slack * factors.quadrature * error, 6e-3);
  ChooseStorage(options, surface, rough_safety * options.tolerance / std::sqrt(1 + phase / 15),
                settings);
  // A quantised far entry takes half the memory of a near one, so more blocks are made far.
  const bool favours_far =
      is_p0_layer && settings.far_storage == Storage::kQuantized && settings.rounding_error == 0;
  // A leaf pays for its basis only if it is larger than the rank, which grows with the digits.
  settings.leaf_size = expert.leaf_size.value_or(
      static_cast<int>(std::lround((favours_far ? 12 : 16) + digits * digits)));

  // With η δ = 2, lying outside the Green box implies the paper's condition.
  Admissibility& admissibility = settings.admissibility;
  const double usual_delta = favours_far ? 0.7 : 1;
  admissibility.delta = expert.delta.value_or(expert.eta ? 2 / *expert.eta : usual_delta);
  admissibility.eta = expert.eta.value_or(2 / admissibility.delta);
  // Beyond five wavelengths across, a basis costs more to find than it saves.
  if (options.wavenumber.real() != 0) {
    admissibility.max_diameter = 32 / std::abs(options.wavenumber.real());
  }

  settings.aca_epsilon = expert.aca_epsilon.value_or(std::min(factors.compression * error, 0.025));
  settings.adapts_aca_epsilon = !expert.aca_epsilon;
  settings.heeds_flatness =
      !options.weights.HasAny(Term::kSingleLayer, Term::kAdjointDoubleLayer, Term::kHypersingular);
  settings.small_cluster_size =
      std::min<double>(settings.leaf_size, static_cast<double>(surface.shapes.size()) / 512);
  settings.green_points =
      expert.green_points.value_or(std::max(4, static_cast<int>(std::lround(0.8 + 0.75 * digits))));
  settings.adapts_green_points = !expert.green_points;

  settings.basis_quadrature_error =
      is_p0_layer ? 4 * settings.aca_epsilon : (options.weights.has_normals() ? 12 : 4) * error;
  if (expert.regular_order) {
    settings.fixed_levels.disjoint = LevelOfGaussOrder(*expert.regular_order);
  }
  if (expert.singular_order) {
    settings.fixed_levels.touching = LevelOfGaussOrder(*expert.singular_order);
  }
  return settings;
}

}  // namespace h2bem
