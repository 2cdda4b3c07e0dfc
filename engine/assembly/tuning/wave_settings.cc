#include "engine/assembly/tuning/wave_settings.h"

#include <algorithm>
#include <cmath>

#include "engine/assembly/tuning/design_choices.h"
#include "engine/assembly/tuning/triangle_census.h"
#include "engine/assembly/tuning/wave_constants.h"
#include "engine/base/box.h"
#include "engine/plane_waves/directions.h"
#include "engine/plane_waves/level_choice.h"
#include "engine/quadrature/rules/rule_choice.h"

namespace h2bem {
namespace {

// The time for each unknown, of an assembly and the products of a usual solve.
struct WaveCosts {
  double NearCost(const WaveGrid& grid) const {
    const double in_cell = density * grid.width * grid.width;
    const double entries = waves::kNearCellsPerSeparation2 * (grid.separation2 - 0.7) * in_cell;
    // A triangle on the rim of a leaf is integrated for its neighbour too.
    const double overlap =
        is_linear ? std::pow(1 + 1.5 / std::sqrt(std::min(in_cell, 30.0)), 2) : 1;
    // Bases take over from the entries, at a cost that hardly grows.
    const double most = waves::kMostNearEntries;
    return entry_cost * overlap * (entries < most ? entries : most * std::pow(entries / most, 0.2));
  }

  double ProductCost(const WaveGrid& grid, const LevelChoice& level) const {
    const double in_cell = density * grid.width * grid.width / waves::kCellsPerSquare;
    // Cells that are further apart than this need a wider separation on the next level too.
    constexpr int kWidestUsualSeparation2 = 10;
    const double for_cell =
        (grid.separation2 > kWidestUsualSeparation2 ? 1.5 : 1) * waves::kCellCost;
    return products * static_cast<double>(PatternReals(level.degree)) *
           BytesPerReal(level.precision) * (waves::kPointCost * points + for_cell / in_cell);
  }

  double density;  // The unknowns in a unit of area.
  bool is_linear;
  double points;  // The quadrature points for each unknown.
  double entry_cost;
  int products;
};

WaveCosts CostsFor(const AssemblyOptions& options, const ScaledSurface& surface,
                   const TriangleCensus& census, double quadrature_error, int products) {
  const bool is_linear =
      options.row_space.kind() != SpaceKind::kP0 || options.column_space.kind() != SpaceKind::kP0;
  const auto triangles = static_cast<double>(census.radii.size());
  const RuleChoice choice({Layer::kSingle, options.wavenumber * surface.unit}, quadrature_error,
                          Precision::kDouble, {.is_linear = is_linear});
  const double radius = std::sqrt(census.area / triangles);
  const int points = SizeOfRule(choice.LevelForPoints(radius, 10 * radius, 9 * radius)).points;
  return {triangles / (is_linear ? 2 : 1) / (census.area * surface.unit * surface.unit), is_linear,
          (is_linear ? 3.0 : 1.0) * points,
          (is_linear ? waves::kLinearEntryCost : waves::kConstantEntryCost) * points *
              (quadrature_error < waves::kLeastSingleError ? waves::kDoubleEntryFactor : 1),
          products};
}

// Puts the cheapest width and separation into the grid, if it costs less than `least`.
bool FindCheaperGrid(const WaveCosts& costs, double overhang, double extent, double& least,
                     WaveGrid& best) {
  bool has_found = false;
  WaveGrid grid = best;
  for (grid.width = std::max(1 / std::abs(grid.wavenumber), overhang); grid.width < extent / 3;
       grid.width *= 1.12) {
    grid.overhang = overhang / grid.width;
    // Not every number is a sum of three squares.
    for (const int separation2 : {4, 5, 6, 8, 9, 10, 12, 14}) {
      grid.separation2 = separation2;
      const double near = costs.NearCost(grid);
      const LevelChoice ideal = {static_cast<int>(std::abs(grid.wavenumber) * grid.width),
                                 Precision::kSingle};
      if (near + costs.ProductCost(grid, ideal) >= least) break;
      const std::optional<LevelChoice> level = ChooseForCells(grid);
      if (!level || near + costs.ProductCost(grid, *level) >= least) continue;
      least = near + costs.ProductCost(grid, *level);
      best = grid;
      has_found = true;
    }
  }
  return has_found;
}

}  // namespace

bool WavesPay(std::complex<double> wavenumber, const SurfaceSize& size, int64_t loads) {
  const double real = std::abs(wavenumber.real());
  // A field that dies out within a wavelength leaves the blocks little to do.
  if (real * size.diameter < waves::kLeastPhase || wavenumber.imag() > real) return false;
  const double ranks = std::pow(real * real * size.area, 2);
  const auto triangles = static_cast<double>(size.triangles);
  return ranks >= waves::kLeastRankLoad * triangles * static_cast<double>(loads) ||
         ranks >= std::max(waves::kLeastRankLoad * triangles, waves::kMostRankLoad);
}

bool LeastBasis::IsRepaidBy(const Cluster& cluster) const {
  const double phase = wavenumber * cluster.box.diameter();
  return static_cast<double>(cluster.size()) >=
         unknowns + design::kLeastUnknownsPerPhase2 * phase * phase;
}

void UsePlaneWaves(const AssemblyOptions& options, double error, WaveSettings& settings) {
  settings.has_multipoles = false;
  settings.quadrature_error =
      (options.weights.HasAny(Term::kHypersingular) ? waves::kHypersingularQuadratureError
                                                    : waves::kQuadratureError) *
      error;
  WaveGrid& grid = settings.grid;
  grid.wavenumber = options.wavenumber;
  grid.error = waves::kTranslationError * error;
  grid.mirrors = options.mirrors;
  grid.least_precision =
      options.form == OperatorForm::kWaves ? Precision::kDouble : Precision::kSingle;
}

std::optional<WaveSettings> ChooseWaves(const AssemblyOptions& options,
                                        const ScaledSurface& surface, double error, int products) {
  if (!HasWaveForm(options.form) || options.expert.WaivesPromise()) return std::nullopt;
  if (!options.weights.has_kernel() || options.wavenumber.real() == 0) return std::nullopt;
  TriangleCensus census(surface, ImageCount(options.mirrors));
  const auto triangles = static_cast<double>(census.radii.size());
  if (!WavesPay(options.wavenumber * surface.unit,
                {census.bounds.diameter(), census.area, std::ssize(census.radii)},
                IsP0Layer(options) ? waves::kP0LayerAdvantage : 1)) {
    return std::nullopt;
  }

  WaveSettings settings;
  UsePlaneWaves(options, error, settings);
  // A small leaf of a P0 layer has the identity as its basis, which is free.
  settings.least_basis = {IsP0Layer(options) ? 0 : design::kLeastUnknownsForBasis,
                          std::abs(options.wavenumber.real())};
  WaveGrid& grid = settings.grid;
  const WaveCosts costs = CostsFor(options, surface, census, settings.quadrature_error, products);
  // Large triangles can make waves cost more than blocks after all.
  const double ranks = std::pow(std::norm(options.wavenumber * surface.unit) * census.area, 2);
  double least = costs.entry_cost * (waves::kEntriesOfBlocks + ranks / triangles);
  const double largest = census.RadiusBelowLargest(0);
  for (int64_t large = 0; 16 * large < std::ssize(census.radii); large = 4 * large + 4) {
    // The rows and the columns of the large triangles are dense.
    const double dense = (costs.is_linear ? 6 : 2) * costs.entry_cost * static_cast<double>(large);
    double least_of_rest = least - dense;
    if (least_of_rest <= 0) break;
    const double radius = census.RadiusBelowLargest(large);
    if (large > 0 && radius > 0.8 * settings.most_radius && settings.most_radius > 0) continue;
    const double overhang =
        (costs.is_linear ? waves::kLinearOverhang : waves::kConstantOverhang) * radius;
    if (!FindCheaperGrid(costs, overhang * surface.unit, census.bounds.diameter() * surface.unit,
                         least_of_rest, grid)) {
      continue;
    }
    least = least_of_rest + dense;
    settings.most_radius = radius;
  }
  if (settings.most_radius == 0 || surface.diameter * surface.unit > kMostCells * grid.width)
    return std::nullopt;
  settings.has_large_triangles = settings.most_radius < largest;
  grid.PlaceAt(surface.unit * census.bounds.low);
  return settings;
}

}  // namespace h2bem
