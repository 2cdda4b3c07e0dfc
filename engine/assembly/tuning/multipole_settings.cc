#include "engine/assembly/tuning/multipole_settings.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "absl/container/flat_hash_map.h"
#include "engine/assembly/tuning/multipole_constants.h"
#include "engine/assembly/tuning/triangle_census.h"
#include "engine/assembly/tuning/wave_constants.h"
#include "engine/base/padding.h"
#include "engine/multipoles/harmonics.h"
#include "engine/multipoles/truncation.h"
#include "engine/plane_waves/level_choice.h"

namespace h2bem {
namespace {

bool HasLinearSpace(const AssemblyOptions& options) {
  return options.row_space.kind() != SpaceKind::kP0 ||
         options.column_space.kind() != SpaceKind::kP0;
}

double TruncationFactor(const AssemblyOptions& options, double error) {
  if (!options.weights.has_normals()) {
    return std::pow(std::min(error / multipoles::kLeastErrorOfTypicalRows, 1.0),
                    multipoles::kCornerExponent) *
           (IsLinearSingleLayer(options) ? multipoles::kLinearSingleLayerTruncation
                                         : multipoles::kTruncation);
  }
  const double of_degree = std::pow(std::min(error / multipoles::kLeastUsualError, 1.0),
                                    multipoles::kDerivativeExponent);
  if (!options.weights.HasAny(Term::kHypersingular)) return of_degree * multipoles::kTruncation;
  return of_degree * (options.wavenumber.real() != 0 ? multipoles::kHypersingularWaveTruncation
                                                     : multipoles::kHypersingularTruncation);
}

// The triangles in a unit of area, as a typical one sees them among cells of this width. It is
// higher than their mean on a graded mesh, and where walls lie close. A sample is counted.
double CrowdedDensity(const ScaledSurface& surface, int images, double width) {
  constexpr double kSampled = 16'000;
  const auto shapes = surface.shapes.first(surface.shapes.size() / images);
  const double part = std::clamp(kSampled / static_cast<double>(shapes.size()), 1.0 / 32, 1.0);
  absl::flat_hash_map<std::array<double, 3>, int> counts;
  double sampled = 0;
  double pairs = 0;
  // The seed is fixed, so that a mesh always gets the same grid.
  std::minstd_rand random;  // NOLINT(*-random-generator-seed,cert-msc32-c,cert-msc51-cpp)
  for (const TriangleShape& shape : shapes) {
    if (static_cast<double>(random()) > part * std::minstd_rand::max() || shape.radius == 0)
      continue;
    const Vec3 place = (1 / width) * shape.centroid;
    pairs += counts[{std::floor(place.x), std::floor(place.y), std::floor(place.z)}]++;
    ++sampled;
  }
  // A surface cuts the corners of many cells.
  constexpr double kFillOfATypicalCell = 0.9;
  return (1 + 2 * pairs / std::max(sampled, 1.0) / part) / (kFillOfATypicalCell * width * width);
}

// The time for each triangle, of an assembly and its products.
struct MultipoleCosts {
  MultipoleCosts(const AssemblyOptions& options, double error, double triangles_in_area)
      : density(triangles_in_area), is_linear(HasLinearSpace(options)) {
    const bool has_waves = options.wavenumber.real() != 0;
    const double products = options.serves_once ? 1
                                                : (has_waves ? multipoles::kProductsWithWaves
                                                             : multipoles::kProductsWithoutWaves);
    const bool is_symmetric = options.weights == options.weights.Transposed() &&
                              options.row_space == options.column_space;
    const double factor = (is_symmetric ? 1 : 2) * (has_waves ? multipoles::kWavePairFactor : 1) *
                          (error < waves::kLeastSingleError ? multipoles::kDoublePairFactor : 1);
    pair = factor / 2 *
           (IsP0Layer(options) ? multipoles::kConstantPairCost : multipoles::kLinearPairCost);
    table_entry = products * multipoles::kTableEntryCost * (has_waves ? 4 : 1);
    harmonic = multipoles::kHarmonicCost * (is_linear ? 3 * 7 : 6) *
               (options.weights.has_normals() ? 2 : 1) * (KeepsMoments(options) ? 2 : 2 * products);
    blocks = factor * std::pow(std::log10(error), 2) *
             (IsP0Layer(options) ? multipoles::kP0LayerBlocksCost : multipoles::kOtherBlocksCost);
  }

  double Of(const WaveGrid& grid) const {
    const double in_square = density * grid.width * grid.width;
    const double overlap =
        is_linear ? std::pow(1 + 1.5 / std::sqrt(std::min(in_square / 2, 50.0)), 2) : 1;
    double cost =
        pair * overlap * waves::kNearCellsPerSeparation2 * (grid.separation2 - 0.7) * in_square;
    const double width_factor = grid.least_precision == Precision::kSingle ? 1 : 2;
    // The level above stands for all the higher ones.
    for (const int level : {0, 1}) {
      const int64_t nearest = MultipoleSeparation2(grid, level);
      const double boxes = waves::kCellsPerSquare / in_square / (level == 0 ? 1 : 3);
      for (int64_t distance2 = nearest; distance2 < 4 * MultipoleSeparation2(grid, level + 1);
           ++distance2) {
        const std::optional<int> degree = MultipoleDegree(grid, level, distance2);
        if (!degree) return Box::kInfinity;
        const double count = HarmonicCount(*degree);
        cost +=
            boxes * waves::kNearCellsPerSeparation2 *
            (multipoles::kTransferCost + width_factor * table_entry * (count + 25) * (count + 25));
        // The last group of each cell is half empty.
        const double filling = 1 + kMaxLanes / 2.0 * boxes * (is_linear ? 2 : 1);
        if (level == 0 && distance2 == nearest) cost += width_factor * harmonic * filling * count;
      }
    }
    return cost;
  }

  double density;
  bool is_linear;
  double pair;
  double table_entry;
  double harmonic;
  double blocks;
};

}  // namespace

bool MultipolesMayPay(std::complex<double> wavenumber, const SurfaceSize& size, int64_t loads) {
  return HasRealSquare(wavenumber) && loads <= multipoles::kMostLoads &&
         std::abs(wavenumber) * size.diameter <= multipoles::kMostPhase &&
         size.triangles >= (wavenumber.real() != 0 ? multipoles::kLeastTrianglesWithWaves
                                                   : multipoles::kLeastTriangles);
}

bool IsTooSmallForBases(std::complex<double> wavenumber, int64_t triangles) {
  return triangles < (wavenumber.real() != 0 ? multipoles::kLeastTrianglesWithWaves
                                             : multipoles::kLeastTrianglesForBases);
}

bool KeepsMoments(const AssemblyOptions& options) {
  return HasLinearSpace(options) && !options.serves_once;
}

void UseMultipoles(const AssemblyOptions& options, double error, WaveSettings& settings) {
  settings.has_multipoles = true;
  settings.quadrature_error = multipoles::kQuadratureError * error;
  WaveGrid& grid = settings.grid;
  grid.wavenumber = options.wavenumber;
  grid.error = error * TruncationFactor(options, error);
  grid.mirrors = options.mirrors;
  const bool may_round = options.form == OperatorForm::kRoundedMultipoles ||
                         options.form == OperatorForm::kRoundedWaves;
  grid.least_precision =
      may_round && error >= multipoles::kLeastSingleError ? Precision::kSingle : Precision::kDouble;
}

std::optional<WaveSettings> ChooseMultipoles(const AssemblyOptions& options,
                                             const ScaledSurface& surface, double error) {
  if (!HasMultipoleForm(options.form) || options.expert.WaivesPromise() ||
      !options.weights.has_kernel()) {
    return std::nullopt;
  }
  const int images = ImageCount(options.mirrors);
  TriangleCensus census(surface, images);
  if (!MultipolesMayPay(options.wavenumber * surface.unit,
                        {census.bounds.diameter(), census.area, std::ssize(census.radii)}, 1)) {
    return std::nullopt;
  }
  const Vec3 sides = surface.unit * census.bounds.extent();
  const double extent = std::max({sides.x, sides.y, sides.z});
  const double typical = census.RadiusBelowLargest(std::ssize(census.radii) / 16);
  constexpr double kRadiiOfAUsualCell = 6;
  const MultipoleCosts costs(options, error,
                             CrowdedDensity(surface, images, kRadiiOfAUsualCell * typical) /
                                 (surface.unit * surface.unit));

  WaveSettings best;
  UseMultipoles(options, error, best);
  best.least_basis = {multipoles::kLeastUnknownsForBasis, std::abs(options.wavenumber.real())};
  WaveGrid grid = best.grid;
  double least = costs.blocks;
  const double largest = std::ranges::max(census.radii);
  double tried = Box::kInfinity;
  for (int64_t large = 0; 16 * large < std::ssize(census.radii); large = 4 * large + 4) {
    // The rows and the columns of the large triangles are dense.
    const double dense = (costs.is_linear ? 24 : 2) * costs.pair * static_cast<double>(large);
    if (dense >= least) break;
    const double radius = large == 0 ? largest : census.RadiusBelowLargest(large);
    if (radius > 0.8 * tried) continue;
    tried = radius;
    const double overhang =
        (costs.is_linear ? multipoles::kLinearOverhang : multipoles::kConstantOverhang) * radius *
        surface.unit;
    constexpr double kLeastRadii = 2.5;
    constexpr double kMostRadii = 16;
    for (grid.width = kLeastRadii * radius * surface.unit;
         grid.width < std::min(kMostRadii * radius * surface.unit, extent / 3);
         grid.width *= 1.12) {
      grid.overhang = overhang / grid.width;
      for (const int separation2 : {4, 5, 6, 8, 9}) {
        grid.separation2 = separation2;
        const double cost = dense + costs.Of(grid);
        if (cost >= least || !MultipolesConverge(grid, extent)) continue;
        least = cost;
        best.grid = grid;
        best.most_radius = radius;
      }
    }
  }
  if (best.most_radius == 0 || surface.diameter * surface.unit > kMostCells * best.grid.width)
    return std::nullopt;
  best.has_large_triangles = best.most_radius < largest;
  best.grid.PlaceAt(surface.unit * census.bounds.low);
  return best;
}

std::optional<WaveSettings> OnGivenCells(const AssemblyOptions& options,
                                         const ScaledSurface& surface, double error,
                                         WaveSettings given) {
  WaveSettings with_waves = given;
  UsePlaneWaves(options, error, with_waves);
  std::optional<LevelChoice> level;
  if (HasWaveForm(options.form) && std::abs(options.wavenumber) * given.grid.width >= 1)
    level = ChooseForCells(with_waves.grid);
  if (level && level->precision == with_waves.grid.least_precision) return with_waves;
  UseMultipoles(options, error, given);
  const double extent = surface.unit * surface.diameter / std::sqrt(2);
  if (MultipolesConverge(given.grid, extent)) return given;
  return level ? std::optional(with_waves) : std::nullopt;
}

}  // namespace h2bem
