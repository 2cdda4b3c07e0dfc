// RuleChoice for many pairs at once, on SIMD vectors.

#ifndef ENGINE_DEVICE_CPU_PAIR_LEVELS_H_
#define ENGINE_DEVICE_CPU_PAIR_LEVELS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/scratch.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"
#include "engine/device/tile_rules.h"

namespace h2bem {

// The rows of a tile as seen from afar, in coordinates local to them.
struct DistantRows {
  Vec3 origin = {};
  std::vector<DistantTriangle<float>> rows;
  float blurred2 = 0;
  float largest_radius2 = 0;
  float largest_turn = 0;  // The largest distance of a row's normal from the first row's.
};

struct TileLevels {
  // The level of pair (i, j) is at i * kTileColumns + j. It is 0 for a pair that is not needed, and
  // may have been raised as far as TileRules::CheapLevel.
  std::vector<uint8_t> of_pair;
  LevelCounts counts = {};
  bool has_undecided = false;
};

void FindTileLevels(const Integrand& integrand, const TileRules& rules, const DistantRows& rows,
                    std::span<const int32_t> columns, int last_diagonal, TileLevels& levels);

// Finds the places in `of_pair` whose levels are from `low` to `high`.
std::span<const int32_t> ListLevels(const TileLevels& levels, int low, int high, Scratch& scratch);

// Returns each pair's level, judged by its corners and not only by its centroids.
std::vector<uint8_t> FindPairLevels(const Integrand& integrand, const RuleChoice& choice,
                                    Adjacency adjacency, std::span<const ClosePair> pairs);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_PAIR_LEVELS_H_
