#include "engine/assembly/tuning/settings.h"

#include <algorithm>
#include <cmath>

#include "engine/assembly/tuning/design_choices.h"
#include "engine/assembly/tuning/fitted_constants.h"
#include "engine/assembly/tuning/multipole_constants.h"
#include "engine/assembly/tuning/multipole_settings.h"
#include "engine/assembly/tuning/rounding_limits.h"
#include "engine/assembly/tuning/safety_factors.h"
#include "engine/assembly/tuning/wave_constants.h"
#include "engine/quadrature/rules/triangle_rules.h"

namespace h2bem {
namespace {

// The ε of cross approximation and the error of one pair, as multiples of the working error.
struct Factors {
  double compression;
  double quadrature;
};

Factors FactorsOf(const AssemblyOptions& options, const SurfaceMesh& mesh,
                  const ScaledSurface& surface, const ErrorFactors& fit, bool has_plane_waves) {
  using enum Term;
  const Weights& weights = options.weights;
  if (IsP0Layer(options)) {
    if (weights == kSingleLayer) return {fit.single_layer_epsilon, fit.single_layer_pair};
    const double for_walls =
        options.wavenumber.real() != 0 ? SafetyFactorForFacingWalls(surface, fit) : 1;
    return {for_walls * fit.double_layer_epsilon, fit.double_layer_pair};
  }
  const double for_needles = SafetyFactorForNeedles(surface, fit);
  // An unknown averages the errors of its interpolation points, and those of its pairs if they are
  // well shaped.
  const bool is_linear =
      options.row_space.kind() != SpaceKind::kP0 || options.column_space.kind() != SpaceKind::kP0;
  const double averaging_gain =
      is_linear ? std::max(1.0, fit.averaging_gain * std::pow(for_needles, 2)) : 1;
  // Waves carry the errors of all the leaves across the body.
  const double growth = std::pow(PhaseAcross(options, surface), 2) / fit.derivative_phase2;
  const double of_derivative =
      fit.derivative_epsilon / (1 + std::min(growth, fitted::kMostDerivativeWaves));
  Factors factors = {Box::kInfinity, Box::kInfinity};
  const auto limit = [&](double compression, double quadrature) {
    factors = {std::min(factors.compression, compression),
               std::min(factors.quadrature, quadrature)};
  };
  if (weights.HasAny(kSingleLayer)) {
    // Where the bases interpolate a derivative too, the value meets the same ε with room to spare.
    limit(weights.has_normals() ? of_derivative : fit.single_layer_epsilon,
          fit.single_layer_pair * averaging_gain);
  }
  if (weights.HasAny(kDoubleLayer, kAdjointDoubleLayer)) {
    limit(of_derivative, fit.double_layer_pair * averaging_gain);
  }
  if (weights.HasAny(kHypersingular)) {
    // Its far field counts for little, until the waves are nearly as short as the triangles.
    const double phase = std::abs(options.wavenumber) * surface.unit * surface.largest_radius;
    limit(of_derivative + fit.hypersingular_epsilon / (1 + fitted::kHypersingularWaves * phase),
          fit.hypersingular_pair * (has_plane_waves ? waves::kHypersingularPairGain : 1) *
              std::min(std::pow(for_needles, fitted::kHypersingularNeedleExponent),
                       SafetyFactorForThinSupports(mesh, fit)));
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

Precision ChoosePrecision(double tolerance, double safety, double phase,
                          const ScaledSurface& surface) {
  const bool suffices = safety * tolerance >= rounding::kLeastSingleTolerance &&
                        tolerance >= rounding::kSingleTolerancePerPhase * phase &&
                        surface.smallest_radius >= rounding::kLeastSingleRadius;
  return suffices ? Precision::kSingle : Precision::kDouble;
}

// Quantising adds an error of 1e-5 of a block's largest entry to each entry. A far block's entries
// are alike, but a near block's are not, and they cancel in a rough product. So near blocks are
// quantised only where the promise's scale has a floor. `rough_tolerance` is the tolerance for such
// a product, with its safety factor.
void ChooseStorage(const AssemblyOptions& options, const ScaledSurface& surface,
                   double rough_tolerance, Settings& settings) {
  settings.near_storage = settings.far_storage = StorageOf(settings.precision);
  const bool has_range = surface.smallest_radius >= rounding::kLeastSingleRadius &&
                         surface.smallest_area >= rounding::kLeastSingleArea;
  // Rounding must not spoil an ε that the user has set.
  if (options.expert.aca_epsilon || !has_range ||
      settings.quadrature_error < rounding::kFloatSpacing)
    return;
  if (IsLinearSingleLayer(options) && rough_tolerance < fitted::kLeastLinearFloatTolerance) return;
  settings.near_storage = Storage::kSingle;
  settings.far_storage =
      rough_tolerance >= fitted::kLeastQuantizedTolerance ? Storage::kQuantized : Storage::kSingle;
  const Weights& weights = options.weights;
  const double floor =
      (std::abs(weights[Term::kDoubleLayer]) + std::abs(weights[Term::kAdjointDoubleLayer])) / 2;
  settings.rounding_error = design::kQuantizingPart * floor * options.tolerance;
}

// Lowers the error of a pair where those of the single layer do not average out.
void LimitSingleLayerPairs(const AssemblyOptions& options, const ScaledSurface& surface,
                           const ErrorFactors& fit, double rough_tolerance, Settings& settings) {
  double& error = settings.quadrature_error;
  const bool is_fine = options.tolerance < fitted::kLeastCoarseTolerance;
  if (options.weights.HasAny(Term::kSingleLayer) && !IsP0Layer(options) && is_fine) {
    error = std::min(error, std::max(fit.single_layer_pair * settings.working_error,
                                     fitted::kMostAveragedError));
  }
  if (IsLinearSingleLayer(options) && options.tolerance < fitted::kLeastAveragingTolerance)
    error = std::min(error, fitted::kUnaveragedPair * rough_tolerance);
  const double decay = options.wavenumber.imag() * surface.unit * surface.largest_radius;
  if (IsLinearSingleLayer(options) && is_fine && decay > fitted::kMostAveragedDecay) {
    error *= fitted::kLargeTrianglePairFactor;
  } else if (settings.waves && settings.waves->has_multipoles &&
             options.weights == Term::kSingleLayer) {
    error *= settings.waves->has_large_triangles ? fitted::kLargeTrianglePairFactor
                                                 : multipoles::kSingleLayerPairFactor;
  }
}

std::optional<WaveSettings> ChooseFarSum(const AssemblyOptions& options,
                                         const ScaledSurface& surface, double error,
                                         const Settings* frame) {
  if (frame != nullptr)
    return frame->waves ? OnGivenCells(options, surface, error, *frame->waves) : std::nullopt;
  if (HasMultipoleForm(options.form)) return ChooseMultipoles(options, surface, error);
  return ChooseWaves(options, surface, error, waves::kProductsOfASolve);
}

}  // namespace

double Settings::AcaEpsilon(int64_t cluster_size, double epsilon_factor, bool is_of_value) const {
  if (!adapts_aca_epsilon) return aca_epsilon;
  const double small = aca_epsilon * (is_of_value ? value_epsilon_factor : 1);
  const double size = std::clamp(static_cast<double>(cluster_size) / small_cluster_size, 1.0,
                                 fitted::kMostSizeRatio);
  const double noise = precision == Precision::kSingle ? rounding::kLeastSingleEpsilon
                                                       : rounding::kLeastDoubleEpsilon;
  const double epsilon = std::max(small * std::pow(size, fitted::kSizeExponent), noise);
  return std::max(epsilon, std::min(epsilon_factor * epsilon, fitted::kMostRelaxedEpsilon));
}

Settings DeriveSettings(const AssemblyOptions& options, const SurfaceMesh& mesh,
                        const ScaledSurface& surface, const ErrorFactors& fit,
                        const Settings* frame) {
  const ExpertOptions& expert = options.expert;
  if (!options.weights.has_kernel()) return SettingsForMass(expert);
  const bool is_p0_layer = IsP0Layer(options);
  const SafetyFactors safety_factors = SafetyFactorsOfSingleLayer(options, surface, fit);
  const double wanted = options.tolerance * safety_factors.for_gaps;
  const double for_gaps = std::max(wanted, rounding::kLeastTolerance) / options.tolerance;
  const double digits = -std::log10(options.tolerance * for_gaps);
  const double rough_safety = std::min(for_gaps, safety_factors.for_needles);
  const double safety = std::min(rough_safety, safety_factors.for_resonances);
  Settings settings;
  settings.waves = ChooseFarSum(options, surface, safety * options.tolerance, frame);
  const Factors factors =
      FactorsOf(options, mesh, surface, fit, settings.waves && options.wavenumber.real() != 0);
  // The blocks' errors add up only as far as the blocks reach.
  const double phase = settings.waves && !settings.waves->has_large_triangles
                           ? settings.waves->PhaseAcrossBlocks()
                           : PhaseAcross(options, surface);
  // Over many wavelengths a product's terms cancel, but their errors do not.
  const double cancellation = std::sqrt(1 + phase / fit.cancelling_phase);
  const double error = std::min(safety * options.tolerance, fitted::kMostError) / cancellation;

  settings.working_error = error;
  settings.has_too_narrow_gap = wanted < rounding::kLeastTolerance;
  settings.precision = ChoosePrecision(options.tolerance, safety, phase, surface);
  // Except for a P0 layer, entries hold products of two areas, and those of the curls cancel.
  if (!is_p0_layer && (surface.smallest_area < rounding::kLeastSingleArea ||
                       factors.quadrature * options.tolerance < rounding::kLeastSinglePairError)) {
    settings.precision = Precision::kDouble;
  }
  if (frame != nullptr && frame->near_storage == Storage::kDouble)
    settings.precision = Precision::kDouble;
  // The errors of single entries are less smooth than those of a basis, and so less resonant.
  double quadrature_slack =
      is_p0_layer ? std::min(rough_safety, std::sqrt(safety_factors.for_resonances)) / safety : 1;
  if (IsLinearSingleLayer(options)) {
    // Only the near field has pairs. On a fine mesh it is too small a part of a smooth product to
    // take part in its resonances and its cancelling waves.
    const double near_part = std::min(fitted::kRadiiAcrossNearField * surface.largest_radius, 1.0);
    quadrature_slack = std::min(1 / near_part, rough_safety / safety * cancellation);
  }
  settings.quadrature_error =
      std::min(quadrature_slack * factors.quadrature * error, fitted::kMostError);
  LimitSingleLayerPairs(options, surface, fit, rough_safety * options.tolerance, settings);
  ChooseStorage(options, surface, rough_safety * options.tolerance / cancellation, settings);
  const bool favours_far =
      is_p0_layer && settings.far_storage == Storage::kQuantized && settings.rounding_error == 0;
  const int least_leaf = settings.waves
                             ? design::kLeafSizeBesideWaves
                             : (favours_far ? design::kQuantizedLeafSize : design::kLeafSize);
  settings.leaf_size =
      expert.leaf_size.value_or(static_cast<int>(std::lround(least_leaf + digits * digits)));

  // With η δ = 2, lying outside the Green box implies the paper's condition.
  Admissibility& admissibility = settings.admissibility;
  const double usual_delta = favours_far ? design::kQuantizedDelta : design::kDelta;
  admissibility.delta = expert.delta.value_or(expert.eta ? 2 / *expert.eta : usual_delta);
  admissibility.eta = expert.eta.value_or(2 / admissibility.delta);
  if (options.wavenumber.real() != 0) {
    admissibility.max_diameter = design::kMostClusterPhase / std::abs(options.wavenumber.real());
  }
  if (HasMultipoleForm(options.form) && !is_p0_layer && !settings.waves &&
      IsTooSmallForBases(options.wavenumber, std::ssize(mesh.triangles))) {
    settings.leaf_size = design::kDenseLeafSize;
    admissibility.max_diameter = 0;
  }
  if (frame != nullptr) {
    settings.leaf_size = frame->leaf_size;
    admissibility = frame->admissibility;
    settings.near_storage = frame->near_storage;
  }

  settings.aca_epsilon =
      expert.aca_epsilon.value_or(std::min(factors.compression * error, fitted::kMostEpsilon));
  settings.adapts_aca_epsilon = !expert.aca_epsilon;
  if (!options.weights.HasAny(Term::kSingleLayer, Term::kHypersingular)) {
    settings.value_epsilon_factor =
        std::clamp(std::pow(options.tolerance / fitted::kDipoleTolerance, fitted::kDipoleExponent),
                   fitted::kLeastDipoleFactor, 1.0);
  }
  settings.heeds_flatness =
      options.mirrors.empty() &&
      !options.weights.HasAny(Term::kSingleLayer, Term::kAdjointDoubleLayer, Term::kHypersingular);
  settings.small_cluster_size =
      std::min<double>(settings.leaf_size,
                       static_cast<double>(surface.shapes.size()) / fitted::kSmallClustersInMesh);
  const double points = fitted::kGreenPointsAtNoDigits + fitted::kGreenPointsPerDigit * digits;
  settings.green_points = expert.green_points.value_or(
      std::max(fitted::kLeastGreenPoints, static_cast<int>(std::lround(points))));
  settings.adapts_green_points = !expert.green_points;

  const double green_entry =
      options.weights.has_normals() ? fit.derivative_green_entry : fit.value_green_entry;
  settings.basis_quadrature_error =
      is_p0_layer ? fit.p0_green_entry * settings.aca_epsilon : green_entry * error;
  if (expert.regular_order) {
    settings.fixed_levels.disjoint = LevelOfGaussOrder(*expert.regular_order);
  }
  if (expert.singular_order) {
    settings.fixed_levels.touching = LevelOfGaussOrder(*expert.singular_order);
  }
  return settings;
}

}  // namespace h2bem
