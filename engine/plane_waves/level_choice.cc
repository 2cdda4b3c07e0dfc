#include "engine/plane_waves/level_choice.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/base/box.h"
#include "engine/plane_waves/directions.h"
#include "engine/plane_waves/translation_error.h"

namespace h2bem {
namespace {

// The cost of one direction, where a translation has 1. A table costs as much for each degree, but
// serves about ten products.
constexpr double kResamplingCost = 8;
constexpr double kTableCost = 0.1;
// A box on a surface is near to so many others for each unit of the squared separation.
constexpr double kNearPerSeparation2 = 3.4;
constexpr int64_t kLeastSeparation2 = 4;

// The fields that are left out add up over the whole surface, so each is far below the error.
constexpr double kNegligiblePart = 1e-3;

std::optional<LevelChoice> Choose(const WaveGrid& grid, int level, int64_t separation2,
                                  Precision least_precision) {
  const double width = std::ldexp(1.0, level);
  const BoxPair pair = {grid.wavenumber * (grid.width * width), 1 + grid.overhang / width,
                        std::sqrt(static_cast<double>(separation2))};
  for (const Precision precision : {least_precision, Precision::kDouble}) {
    if (const std::optional<int> degree = DegreeFor(pair, grid.error, precision))
      return LevelChoice{*degree, precision, separation2};
  }
  return std::nullopt;
}

// The least squared distance between the children of two boxes that are apart.
int64_t SeparationOfChildren(int64_t separation2) {
  int64_t least = 4 * separation2;
  for (int code = 0; code < 6 * 6 * 6; ++code) {
    const Cell offset = {code % 6, code / 6 % 6, code / 36};
    if (SquaredDistance(offset, {}) < separation2) continue;
    const Cell nearest = {std::max(2 * offset.x - 1, 0), std::max(2 * offset.y - 1, 0),
                          std::max(2 * offset.z - 1, 0)};
    least = std::min(least, SquaredDistance(nearest, {}));
  }
  return least;
}

double BytesOf(const LevelChoice& level) {
  return static_cast<double>(PatternReals(level.degree) * BytesPerReal(level.precision));
}

// A box meets those that are near to its parent, and not to itself.
double TranslationsOf(const LevelChoice& level, int64_t separation2_above) {
  return kNearPerSeparation2 * static_cast<double>(4 * separation2_above - level.separation2);
}

// A wider separation lowers the degree, but leaves more translations to the level below.
std::optional<LevelChoice> ChooseAbove(const WaveGrid& grid, int level, const LevelChoice& below) {
  std::optional<LevelChoice> best;
  double least = Box::kInfinity;
  for (const int64_t separation2 : {4, 5, 6, 8, 9, 12, 16}) {
    // Boxes that are apart must have children that are, or these would count twice.
    if (SeparationOfChildren(separation2) < below.separation2) continue;
    const double of_children = 4 * TranslationsOf(below, separation2) * BytesOf(below);
    if (of_children > least) break;
    const std::optional<LevelChoice> choice =
        Choose(grid, level, separation2, grid.least_precision);
    // A level in double precision would magnify the noise of one in single precision below it.
    if (!choice || choice->precision > below.precision) continue;
    const double cost = of_children + BytesOf(*choice) * (8 * kResamplingCost +
                                                          TranslationsOf(*choice, separation2));
    if (cost < least) best = choice;
    least = std::min(least, cost);
  }
  return best;
}

// The number of offsets, up to their signs, that boxes within these bounds can have.
double MostOffsets(const Octree& targets, const Octree& sources, int level) {
  Box bounds;
  for (const Octree* tree : {&targets, &sources}) {
    for (const Cell& box : tree->boxes(level)) bounds.Include(Cast<double>(box));
  }
  return (bounds.extent().x + 1) * (bounds.extent().y + 1) * (bounds.extent().z + 1);
}

}  // namespace

std::optional<LevelChoice> ChooseForCells(const WaveGrid& grid) {
  return Choose(grid, 0, grid.separation2, grid.least_precision);
}

bool HasDiedOut(const WaveGrid& grid, int level, int64_t distance2) {
  if (grid.wavenumber.imag() == 0) return false;
  const double gap =
      std::ldexp(std::sqrt(static_cast<double>(distance2)) - std::numbers::sqrt3, level) -
      2 * grid.overhang;
  return grid.wavenumber.imag() * grid.width * gap > -std::log(kNegligiblePart * grid.error);
}

std::vector<LevelChoice> ChooseLevels(const WaveGrid& grid, const Octree& targets,
                                      const Octree& sources) {
  std::vector<LevelChoice> levels = {ChooseForCells(grid).value()};
  const double images = ImageCount(grid.mirrors);
  double below = 0;
  double least = Box::kInfinity;
  size_t best = 1;
  for (int level = 0;; ++level) {
    const LevelChoice choice = levels.back();
    const double bytes = BytesOf(choice);
    if (level > 0)
      below += kResamplingCost * (targets.size(level - 1) + sources.size(level - 1)) * bytes;
    const double pairs = images * targets.size(level) * sources.size(level);
    const double tables = std::min(pairs, images * MostOffsets(targets, sources, level));
    const double cost = below + bytes * (pairs + kTableCost * choice.degree * tables);
    if (cost < least) best = levels.size();
    least = std::min(least, cost);
    below +=
        bytes * std::min(pairs, TranslationsOf(choice, kLeastSeparation2 + choice.separation2 / 4) *
                                    targets.size(level));
    if (below > least || level + 1 == targets.levels()) break;
    if (DiesOutAcrossBox(grid, level + 1)) return levels;
    const std::optional<LevelChoice> next = ChooseAbove(grid, level + 1, choice);
    if (!next) break;
    levels.push_back(*next);
  }
  levels.resize(best);
  return levels;
}

}  // namespace h2bem
