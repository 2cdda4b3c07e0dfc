#include "engine/device/cpu/pair_levels.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "engine/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/pair_levels.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using P = Pack<float>;

constexpr hn::RebindToSigned<P::Tag> kIntegers;
constexpr hn::Rebind<uint8_t, P::Tag> kBytes;

void StoreBytes(const P& levels, uint8_t* out) {
  hn::StoreU(hn::DemoteTo(kBytes, hn::NearestInt(levels.v)), kBytes, out);
}

void CountLevels(TileLevels& levels) {
  const hn::CappedTag<uint8_t, kTileColumns> tag;
  const uint8_t* const first = levels.of_pair.data();
  const size_t size = levels.of_pair.size();
  levels.counts = {};
  size_t left = size;
  for (int level = 0; level < kTileLevels && left > 0; ++level) {
    size_t count = 0;
    for (size_t i = 0; i < size; i += hn::Lanes(tag)) {
      count += hn::CountTrue(tag, hn::Eq(hn::LoadU(tag, first + i), hn::Set(tag, level)));
    }
    levels.counts[level] = static_cast<int>(count);
    left -= count;
  }
  levels.has_undecided = left > 0;
}

// Returns for each column a pair that is at least as hard as any that it forms with a row.
template <bool kHeedsFlatness>
DistantPair<P> HardestPair(const DistantRows& rows, const DistantTriangle<P>& column,
                           P& distance2) {
  distance2 = P(std::numeric_limits<float>::max());
  P height(0);
  for (const DistantTriangle<float>& row : rows.rows) {
    const Vector3<P> z = Cast<P>(row.centroid) - column.centroid;
    distance2 = Min(distance2, Dot(z, z));
    if constexpr (kHeedsFlatness) height = Max(height, Abs(Dot(z, column.normal)));
  }
  DistantPair<P> pair = {Max(P(rows.largest_radius2), column.radius2),
                         P(1) / Max(distance2, P(1e-36)), P(1)};
  if constexpr (kHeedsFlatness) {
    const Vector3<P> cross = Cross(Cast<P>(rows.rows.front().normal), column.normal);
    const P tilt = Sqrt(Dot(cross, cross)) + P(rows.largest_turn);
    pair.weight2 = SquaredObliquity(height * height * pair.inverse_distance2, tilt * tilt);
  }
  return pair;
}

// Returns the lowest level from `least` on that suffices for each lane's pair, or kUndecided, as
// integers.
auto LevelsOf(const RuleChoice& rules, int least, const DistantPair<P>& pair,
              const Condition<float>& is_sharp) {
  const auto is_judged = hn::And(pair.IsApart().mask, is_sharp.mask);
  // A lane whose level is still open is -1 as an integer.
  auto is_open = is_judged;
  auto level = hn::IfThenElse(hn::RebindMask(kIntegers, is_judged), hn::Set(kIntegers, least),
                              hn::Set(kIntegers, kUndecided));
  H2BEM_UNROLL
  for (int tried = 0; tried < kTileLevels; ++tried) {
    if (tried < least) continue;
    is_open = hn::AndNot(rules.Suffices(tried, pair).mask, is_open);
    level = hn::Sub(level, hn::VecFromMask(kIntegers, hn::RebindMask(kIntegers, is_open)));
    if (tried % 2 == 1 && hn::AllFalse(P::Tag(), is_open)) break;
  }
  return level;
}

template <bool kHeedsFlatness>
HWY_FLATTEN void FindLevels(const Integrand& integrand, const TileRules& tile_rules,
                            const DistantRows& rows, std::span<const int32_t> columns,
                            int last_diagonal, TileLevels& levels) {
  const int count = static_cast<int>(columns.size());
  VectorLanes<float, kTileColumns> centroids;
  VectorLanes<float, kTileColumns> normals;
  float radii2[kTileColumns];
  for (int j = 0; j < kTileColumns; ++j) {
    const TriangleShape& shape = integrand.shapes[columns[std::min(j, count - 1)]];
    centroids.Set(j, shape.centroid - rows.origin);
    if constexpr (kHeedsFlatness) normals.Set(j, shape.normal);
    radii2[j] = static_cast<float>(shape.radius * shape.radius);
  }

  const int row_count = static_cast<int>(rows.rows.size());
  levels.of_pair.assign(row_count * kTileColumns, 0);
  const RuleChoice rules = tile_rules.choice();  // Stores of bytes could alias the original.
  const DistantTriangle<float>* const first_row = rows.rows.data();
  const P blurred2(rows.blurred2);
  const int cheap = tile_rules.CheapLevel();
  for (int j = 0; j < count; j += P::kLanes) {
    DistantTriangle<P> column = {centroids.Load(j), {}, P::Load(radii2 + j)};
    if constexpr (kHeedsFlatness) column.normal = normals.Load(j);
    uint8_t* out = levels.of_pair.data() + j;
    P distance2;
    // One row shows of most near tiles that no cheap bound can hold.
    if (All(rules.Suffices(cheap, MeasurePair<kHeedsFlatness>(*first_row, column, distance2)))) {
      const DistantPair<P> hardest = HardestPair<kHeedsFlatness>(rows, column, distance2);
      const auto bound = LevelsOf(rules, 0, hardest, blurred2 < distance2);
      if (hn::AllFalse(kIntegers, hn::Gt(bound, hn::Set(kIntegers, cheap)))) {
        const auto bytes = hn::DemoteTo(kBytes, bound);
        for (int i = 0; i < row_count; ++i) hn::StoreU(bytes, kBytes, out + i * kTileColumns);
        continue;
      }
    }
    for (int i = std::max(0, j - last_diagonal); i < row_count; ++i) {
      const DistantPair<P> pair = MeasurePair<kHeedsFlatness>(first_row[i], column, distance2);
      hn::StoreU(hn::DemoteTo(kBytes, LevelsOf(rules, cheap, pair, blurred2 < distance2)), kBytes,
                 out + i * kTileColumns);
    }
  }
  for (int i = 0; i < row_count && (count < kTileColumns || last_diagonal + i < kTileColumns);
       ++i) {
    const int needed = std::clamp(last_diagonal + i + 1, 0, count);
    std::fill_n(levels.of_pair.data() + i * kTileColumns + needed, kTileColumns - needed, 0);
  }
  CountLevels(levels);
}

void FindTileLevelsOnTarget(const Integrand& integrand, const TileRules& rules,
                            const DistantRows& rows, std::span<const int32_t> columns,
                            int last_diagonal, TileLevels& levels) {
  (rules.choice().heeds_flatness() ? FindLevels<true> : FindLevels<false>)(integrand, rules, rows,
                                                                           columns, last_diagonal,
                                                                           levels);
}

int ListLevelsOnTarget(const TileLevels& levels, int low, int high, int32_t* places) {
  const hn::CappedTag<uint8_t, kTileColumns> tag;
  static_assert(std::endian::native == std::endian::little && kTileColumns == 32);
  int count = 0;
  const uint8_t* of_pair = levels.of_pair.data();
  const auto size = static_cast<int32_t>(levels.of_pair.size());
  // A word has the bits of two rows, since each loop over one ends in a branch that is missed.
  for (int32_t first = 0; first < size; first += 64) {
    uint64_t hits = 0;
    for (int32_t i = 0; i < std::min(64, size - first); i += hn::MaxLanes(tag)) {
      const auto excess = hn::Sub(hn::LoadU(tag, of_pair + first + i), hn::Set(tag, low));
      const auto is_hit = hn::Eq(hn::Min(excess, hn::Set(tag, high - low)), excess);
      uint64_t bits = 0;
      hn::StoreMaskBits(tag, is_hit, reinterpret_cast<uint8_t*>(&bits));
      hits |= bits << i;
    }
    for (; hits != 0; hits &= hits - 1) places[count++] = first + std::countr_zero(hits);
  }
  return count;
}

// With the adjacency as a template argument, the compiler knows the sizes of its faces.
template <Adjacency kAdjacency>
HWY_FLATTEN std::vector<uint8_t> FindLevelsOfPairs(const Integrand& integrand,
                                                   const RuleChoice& choice,
                                                   std::span<const ClosePair> pairs) {
  std::vector<uint8_t> levels(PadToLanes(std::ssize(pairs)));
  for (size_t first = 0; first < pairs.size(); first += P::kLanes) {
    const PairLanes<float> lanes(integrand.shapes, pairs.subspan(first));
    StoreBytes(choice.Level(lanes.Load(), kAdjacency), &levels[first]);
  }
  levels.resize(pairs.size());
  return levels;
}

std::vector<uint8_t> FindPairLevelsOnTarget(const Integrand& integrand, const RuleChoice& choice,
                                            Adjacency adjacency, std::span<const ClosePair> pairs) {
  using enum Adjacency;
  constexpr std::array kByAdjacency = {FindLevelsOfPairs<kDisjoint>, FindLevelsOfPairs<kVertex>,
                                       FindLevelsOfPairs<kEdge>, FindLevelsOfPairs<kIdentical>};
  return kByAdjacency[static_cast<int>(adjacency)](integrand, choice, pairs);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(FindTileLevelsOnTarget);
HWY_EXPORT(ListLevelsOnTarget);
HWY_EXPORT(FindPairLevelsOnTarget);

std::span<const int32_t> ListLevels(const TileLevels& levels, int low, int high, Scratch& scratch) {
  auto* places = scratch.Get<int32_t>(std::ssize(levels.of_pair));
  return {places, places + HWY_DYNAMIC_DISPATCH(ListLevelsOnTarget)(levels, low, high, places)};
}

void FindTileLevels(const Integrand& integrand, const TileRules& rules, const DistantRows& rows,
                    std::span<const int32_t> columns, int last_diagonal, TileLevels& levels) {
  HWY_DYNAMIC_DISPATCH(FindTileLevelsOnTarget)
  (integrand, rules, rows, columns, last_diagonal, levels);
}

std::vector<uint8_t> FindPairLevels(const Integrand& integrand, const RuleChoice& choice,
                                    Adjacency adjacency, std::span<const ClosePair> pairs) {
  return HWY_DYNAMIC_DISPATCH(FindPairLevelsOnTarget)(integrand, choice, adjacency, pairs);
}

}  // namespace h2bem
#endif
