// A unit of work for a device, as plain data. Only its own entries are written, and they are
// overwritten, so packages may run in any order and one that failed may run again.

#ifndef ENGINE_DEVICE_PACKAGE_H_
#define ENGINE_DEVICE_PACKAGE_H_

#include <cstdint>
#include <vector>

#include "engine/kernels/kernel_sum.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// Where a result goes, in reals from the package's first.
struct Target {
  int64_t offset = 0;
  // The step from one of its reals to the next, as from a real part to an imaginary part.
  int32_t part_stride = 0;
};

// This is the width of a GPU's warp, or of a few SIMD vectors.
inline constexpr int kTileColumns = 32;

// All pairs of some row triangles and at most kTileColumns column triangles. They are integrated by
// one rule for disjoint pairs.
struct Tile {
  // The rows and the columns are ranges of Package::triangles, or of Package::points.
  int64_t first_row = 0;
  int64_t first_column = 0;
  int32_t rows = 0;
  int32_t columns = 0;

  // Pair (i, j) goes to target.offset + i * row_stride + j.
  Target target;
  int64_t row_stride = 0;

  int32_t level = 0;  // The device chooses it: see tile_rules.h.
  // Pairs with j - i above this are not needed, since symmetry gives them.
  int32_t last_diagonal = kTileColumns;
  bool is_expanded = false;  // Whether the triangles' moments replace the level's rule.
};

// A pair that needs more than its tile's rule, mostly because its triangles touch or are close.
struct ClosePair {
  int32_t row_triangle = 0;
  int32_t column_triangle = 0;
  Target target;
  CornerOrder order;
};

struct ClosePairList {
  Adjacency adjacency = Adjacency::kDisjoint;
  int32_t level = 0;  // It can be kAdaptive.
  std::vector<ClosePair> pairs;
};

// A square of entries whose upper triangle is a copy of its lower one.
struct Mirror {
  Target target;
  int64_t row_stride = 0;
  int32_t size = 0;
};

// A point of the mesh, given by its triangle and the coordinates of a RulePoint.
struct MeshPoint {
  int32_t triangle = 0;
  double b = 0;
  double c = 0;
};

H2BEM_INLINE SurfacePoint<double> Locate(const MeshPoint& point, const TriangleShape* shapes,
                                         const Vec3& origin) {
  const TriangleShape& shape = shapes[point.triangle];
  return {Localize(shape, origin).At(point.b, point.c), shape.normal};
}

// The row or column unknowns of a patch, each as a sum of linear shape functions.
struct PatchSide {
  std::vector<int32_t> triangles;  // The triangles of their supports, each once.
  // A shape function is 3 · the index in `triangles` + its corner.
  std::vector<int32_t> shapes;
  std::vector<int32_t> starts = {0};  // Where each unknown starts in `shapes`, and the end.
  std::vector<double> inverse_integrals;

  int32_t size() const { return static_cast<int32_t>(inverse_integrals.size()); }
};

// Entries that each sum many pairs of triangles. A device integrates every pair once, into memory
// of its own, and then gives each entry its sum, divided by the integrals of its two functions. See
// patch_pairs.h.
struct Patch {
  PatchSide rows;
  PatchSide columns;
  Target target;
  int64_t row_stride = 0;
};

// A package has one of three kinds of work, after which a device applies the mirrors:
//
//   tiles of triangles   compute the tiles, then overwrite the close pairs in them. A pair's result
//                        is the mean of the kernel for a P0 layer, and otherwise the nine entries
//                        of pair_entries.h, row by row
//   tiles of points      evaluate the weighted kernel at each pair of points
//   patches              integrate their pairs of triangles, and sum those into entries
struct Package {
  std::vector<int32_t> triangles;
  std::vector<MeshPoint> points;
  std::vector<Tile> tiles;
  std::vector<Patch> patches;
  std::vector<Mirror> mirrors;

  int64_t reals = 0;  // The number of reals in its results.
};

// Cuts `whole`, which may have any number of columns, into tiles.
void AppendTiles(const Tile& whole, Package& package);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_PACKAGE_H_
