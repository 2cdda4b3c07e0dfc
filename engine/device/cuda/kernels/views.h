// What the kernels see of an operator and of a package. All pointers are into the card's memory.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_VIEWS_H_
#define ENGINE_DEVICE_CUDA_KERNELS_VIEWS_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "engine/base/number.h"
#include "engine/device/package.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/quadrature/rules/triangle_rules.h"
#include "engine/quadrature/singular/sauter_schwab.h"
#include "engine/quadrature/triangle_shape.h"

namespace h2bem::cuda {

inline constexpr int kMaxRulePoints = kRuleSizes.back().points;

struct GeometryView {
  const TriangleShape* shapes = nullptr;
  // RulePoint<Real>: the ladder of triangle rules, then the rules of the Sauter-Schwab faces.
  const void* rule_points = nullptr;

  template <class Real>
  H2BEM_INLINE const RulePoint<Real>* points() const {
    return static_cast<const RulePoint<Real>*>(rule_points);
  }
};

// Where each level's triangle rule starts among the points, and where the last one ends.
inline constexpr std::array<int, kLevels + 1> kLadderStarts = [] {
  std::array<int, kLevels + 1> starts = {};
  for (int level = 0; level < kLevels; ++level)
    starts[level + 1] = starts[level] + kRuleSizes[level].points;
  return starts;
}();

H2BEM_INLINE int LadderStart(int level) { return PortableTable<kLadderStarts>()[level]; }

struct PointRange {
  int32_t first = 0;
  int32_t count = 0;
};

struct FaceView {
  PointRange row;
  PointRange column;
  int32_t row_threads = 1;  // The threads of one pair form a grid with this many rows.
};

struct PairRuleView {
  std::array<FaceView, kMaxFaces> faces = {};
  int32_t face_count = 0;
  int32_t threads_per_pair = 1;  // This is 1 or the size of a warp.
};

// A ClosePair in eight bytes.
struct alignas(8) ListedPair {
  int32_t tile;
  uint16_t row;
  uint8_t column;
  uint8_t list;
};

// The close pairs of one adjacency and one rule.
struct PairList {
  const ListedPair* pairs = nullptr;
  int32_t count = 0;
  Adjacency adjacency = Adjacency::kDisjoint;
  PairRuleView rule;
};

// There is one list for each adjacency and each level. The adaptive pairs share the last.
inline constexpr int kAdaptiveList = kAdjacencies * kLevels;
inline constexpr int kLists = kAdaptiveList + 1;

H2BEM_INLINE int ListOf(Adjacency adjacency, int level) {
  return level == kAdaptive ? kAdaptiveList : static_cast<int>(adjacency) * kLevels + level;
}

inline Adjacency AdjacencyOfList(int list) { return static_cast<Adjacency>(list / kLevels); }

// `tiles` and `triangles` are a package's, on the card or on the host. The corners stay in order.
H2BEM_INLINE ClosePair Resolve(const ListedPair& pair, const Tile* tiles,
                               const int32_t* triangles) {
  const Tile& tile = tiles[pair.tile];
  return {triangles[tile.first_row + pair.row],
          triangles[tile.first_column + pair.column],
          {tile.target.offset + pair.row * tile.row_stride + pair.column, tile.target.part_stride},
          CornerOrder()};
}

struct PackageView {
  GeometryView geometry;
  const int32_t* triangles = nullptr;
  Tile* tiles = nullptr;
  int64_t tile_count = 0;
  std::byte* results = nullptr;

  // `index` is into `triangles`.
  H2BEM_INLINE const TriangleShape& Shape(int64_t index) const {
    return geometry.shapes[triangles[index]];
  }

  template <class Real>
  H2BEM_INLINE void Store(const Target& target, Real value) const {
    reinterpret_cast<Real*>(results)[target.offset] = value;
  }

  template <class Real>
  H2BEM_INLINE void Store(const Target& target, const Complex<Real>& value) const {
    Store(target, value.re);
    Store({target.offset + target.part_stride}, value.im);
  }
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_VIEWS_H_
