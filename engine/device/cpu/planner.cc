#include "engine/device/cpu/planner.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "engine/device/cpu/pair_levels.h"
#include "engine/device/cpu/prefetch.h"

namespace h2bem {
namespace {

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
    const int lowest = rules_.HighestServed(tile.level) + 1;
    const auto above = std::span(levels_.counts).subspan(lowest);
    const int32_t* rows = &package_.triangles[tile.first_row];
    const int32_t* columns = &package_.triangles[tile.first_column];
    if (std::ranges::count(above, 0) < std::ssize(above)) {
      for (const uint32_t place : ListLevels(levels_, lowest, kUndecided - 1, places_))
        Add(tile, place, lists_[static_cast<int>(Adjacency::kDisjoint)][levels_.of_pair[place]]);
    }
    if (!levels_.has_undecided) return;
    for (const uint32_t place : ListLevels(levels_, kUndecided, kUndecided, places_)) {
      CornerOrder order;
      const Adjacency adjacency =
          FindAdjacency(integrand_.shapes[rows[place / kTileColumns]],
                        integrand_.shapes[columns[place % kTileColumns]], order);
      Add(tile, place, undecided_[static_cast<int>(adjacency)]).order = order;
    }
  }

  [[gnu::flatten]] H2BEM_HOST_INLINE ClosePair& Add(const Tile& tile, uint32_t place,
                                                    std::vector<ClosePair>& list) const {
    const int64_t i = place / kTileColumns;
    const int64_t j = place % kTileColumns;
    constexpr size_t kUsualLength = 512;
    if (list.empty()) list.reserve(kUsualLength);
    // The pair is filled in place, since a copy would wait for the stores of its parts.
    ClosePair& pair = list.emplace_back();
    pair.row_triangle = package_.triangles[tile.first_row + i];
    pair.column_triangle = package_.triangles[tile.first_column + j];
    pair.target.offset = tile.target.offset + i * tile.row_stride + j;
    pair.target.part_stride = tile.target.part_stride;
    return pair;
  }

  void Decide(Adjacency adjacency) {
    const std::vector<ClosePair>& pairs = undecided_[static_cast<int>(adjacency)];
    auto& lists = lists_[static_cast<int>(adjacency)];
    const std::vector<uint8_t> levels =
        FindPairLevels(integrand_, rules_.choice(), adjacency, pairs);
    for (size_t i = 0; i < pairs.size(); ++i) {
      std::vector<ClosePair>& list = lists[rules_.ClosePairLevel(adjacency, levels[i])];
      if (list.empty()) list.reserve(pairs.size() - i);
      list.push_back(pairs[i]);
    }
  }

  const Integrand& integrand_;
  Package& package_;
  TileRules rules_;
  DistantRows rows_;
  TileLevels levels_;
  Scratch places_;
  std::array<std::vector<ClosePair>, kAdjacencies> undecided_;
  std::array<std::array<std::vector<ClosePair>, kAdaptive + 1>, kAdjacencies> lists_;
};

}  // namespace

std::vector<ClosePairList> PlanPackage(const Integrand& integrand, Package& package,
                                       const Progress& progress) {
  return Planner(integrand, package).Plan(progress);
}

}  // namespace h2bem
