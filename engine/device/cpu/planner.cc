#include "engine/device/cpu/planner.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <span>
#include <utility>

#include "engine/device/cpu/pair_levels.h"
#include "engine/device/cpu/prefetch.h"

namespace h2bem {
namespace {

static_assert(std::endian::native == std::endian::little);

class Planner {
 public:
  Planner(const Integrand& integrand, Package& package)
      : integrand_(integrand), package_(package), rules_(integrand) {}

  std::vector<ClosePairList> Plan(const Progress& progress) {
    const Tile* previous = nullptr;
    for (Tile& tile : package_.tiles) {
      if (progress.cancelled()) return {};
      if (previous == nullptr || previous->first_row != tile.first_row) GatherRows(tile);
      previous = &tile;
      const auto next = std::span(package_.triangles).subspan(tile.first_column + tile.columns);
      for (size_t j = 0; j < std::min<size_t>(next.size(), kTileColumns); ++j) {
        Prefetch(integrand_.shapes[next[j]]);
      }
      FindTileLevels(integrand_, rules_, rows_,
                     std::span(package_.triangles).subspan(tile.first_column, tile.columns),
                     tile.last_diagonal, levels_);
      tile.level = rules_.BaseLevel(tile, levels_.counts);
      tile.is_expanded = rules_.Expands(tile.level);
      CollectClosePairs(tile);
    }
    std::vector<ClosePairList> close_pairs;
    for (int adjacency = 0; adjacency < kAdjacencies; ++adjacency) {
      Decide(static_cast<Adjacency>(adjacency));
      for (int level = 0; level <= kAdaptive; ++level) {
        if (lists_[adjacency][level].empty()) continue;
        close_pairs.push_back(
            {static_cast<Adjacency>(adjacency), level, std::move(lists_[adjacency][level])});
      }
    }
    return close_pairs;
  }

 private:
  void GatherRows(const Tile& tile) {
    const TriangleShape& first = integrand_.shapes[package_.triangles[tile.first_row]];
    rows_.origin = first.centroid;
    rows_.rows.clear();
    rows_.largest_radius2 = 0;
    double turn2 = 0;
    double extent2 = 0;
    for (const int32_t triangle :
         std::span(package_.triangles).subspan(tile.first_row, tile.rows)) {
      const TriangleShape& shape = integrand_.shapes[triangle];
      const Vec3 centroid = shape.centroid - rows_.origin;
      extent2 = std::max(extent2, Dot(centroid, centroid));
      rows_.rows.push_back(SeeFromAfar(shape, rows_.origin));
      rows_.largest_radius2 = std::max(rows_.largest_radius2, rows_.rows.back().radius2);
      turn2 = std::max(turn2, Dot(shape.normal - first.normal, shape.normal - first.normal));
    }
    rows_.largest_turn = static_cast<float>(std::sqrt(turn2));
    rows_.blurred2 = rules_.BlurredDistance2(extent2);
  }

  void CollectClosePairs(const Tile& tile) {
    const auto above = std::span(levels_.counts).subspan(rules_.HighestServed(tile.level) + 1);
    if (!levels_.has_undecided && std::ranges::count(above, 0) == std::ssize(above)) return;
    // This tests eight levels at a time: adding `excess` sets the top bit of a close pair's byte.
    constexpr uint64_t kEachByte = 0x0101010101010101;
    const uint64_t excess = kEachByte * (127 - rules_.HighestServed(tile.level));
    for (size_t first = 0; first < levels_.of_pair.size(); first += 8) {
      uint64_t word = 0;
      std::memcpy(&word, &levels_.of_pair[first], 8);
      for (uint64_t hits = (word + excess) & (kEachByte << 7); hits != 0; hits &= hits - 1) {
        const size_t index = first + std::countr_zero(hits) / 8;
        AddClosePair(tile, index / kTileColumns, index % kTileColumns, levels_.of_pair[index]);
      }
    }
  }

  void AddClosePair(const Tile& tile, int64_t i, int64_t j, int level) {
    const int32_t row = package_.triangles[tile.first_row + i];
    const int32_t column = package_.triangles[tile.first_column + j];
    CornerOrder order;
    std::vector<ClosePair>& list =
        level != kUndecided ? lists_[static_cast<int>(Adjacency::kDisjoint)][level]
                            : undecided_[static_cast<int>(FindAdjacency(
                                  integrand_.shapes[row], integrand_.shapes[column], order))];
    constexpr size_t kUsualLength = 512;
    if (list.empty()) list.reserve(kUsualLength);
    // The pair is filled in place, since a copy would wait for the stores of its parts.
    ClosePair& pair = list.emplace_back();
    pair.row_triangle = row;
    pair.column_triangle = column;
    pair.target.offset = tile.target.offset + i * tile.row_stride + j;
    pair.target.part_stride = tile.target.part_stride;
    pair.order = order;
  }

  void Decide(Adjacency adjacency) {
    const std::vector<ClosePair>& pairs = undecided_[static_cast<int>(adjacency)];
    auto& lists = lists_[static_cast<int>(adjacency)];
    const std::vector<uint8_t> levels =
        FindPairLevels(integrand_, rules_.choice(), adjacency, pairs);
    for (size_t i = 0; i < pairs.size(); ++i) {
      lists[rules_.ClosePairLevel(adjacency, levels[i])].push_back(pairs[i]);
    }
  }

  const Integrand& integrand_;
  Package& package_;
  TileRules rules_;
  DistantRows rows_;
  TileLevels levels_;
  std::array<std::vector<ClosePair>, kAdjacencies> undecided_;
  std::array<std::array<std::vector<ClosePair>, kAdaptive + 1>, kAdjacencies> lists_;
};

}  // namespace

std::vector<ClosePairList> PlanPackage(const Integrand& integrand, Package& package,
                                       const Progress& progress) {
  return Planner(integrand, package).Plan(progress);
}

}  // namespace h2bem
