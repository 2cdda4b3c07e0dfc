#include "engine/testing/random_matrix.h"

#include <algorithm>
#include <random>
#include <utility>
#include <vector>

#include "engine/base/padding.h"
#include "engine/h2/nested_bases.h"
#include "engine/h2/storage/block_store_builder.h"
#include "engine/h2/trees/block_tree.h"

namespace h2bem {
namespace {

template <class Real>
std::shared_ptr<MatrixSide> RandomSide(int size, int leaf_size) {
  auto side = std::make_shared<MatrixSide>();
  // The points form two groups, so that large leaves have far blocks too.
  std::vector<Box> points(size);
  for (Box& point : points) {
    point.Include(Vec3{Random() + (Random() < 0 ? 0 : 6), 0.3 * Random(), 0});
    side->scale.push_back(2 + Random());
  }
  side->tree = BuildClusterTree(points, leaf_size, Progress());
  NestedBasesBuilder builder(side->tree, kPrecisionOf<Real>);
  for (const std::vector<int32_t>& level : ClustersByHeight(side->tree)) {
    for (const int32_t index : level) {
      const Cluster& cluster = side->tree.clusters[index];
      const int64_t candidates = builder.InputCount(index);
      Interpolation<Real> basis;
      basis.pivots.resize(
          std::min(candidates, (cluster.begin + cluster.end) % (2 * leaf_size / 3 + 1)));
      for (size_t k = 0; k < basis.pivots.size(); ++k) {
        basis.pivots[k] = static_cast<int32_t>((index + candidates - k) % candidates);
      }
      basis.weights.resize(basis.pivots.size() * candidates);
      std::ranges::generate(basis.weights, Random);
      builder.Set(index, basis, /*are_pivots_inputs=*/index % 3 != 0);
    }
  }
  side->bases = std::move(builder).Finish().value();
  return side;
}

template <class Real>
BlockStore RandomBlocks(const PanelLayout& layout, const MatrixSide& rows,
                        const MatrixSide& columns) {
  Narrowing narrowing = {StorageOf(kPrecisionOf<Real>), 1,
                         std::vector<float>(rows.tree.clusters.size()),
                         std::vector<float>(columns.tree.clusters.size())};
  for (float& square : narrowing.row_squares) square = Random() < 0 ? 0 : 1e20F;
  BlockStoreBuilder builder(layout, kPrecisionOf<Real>, narrowing);
  builder.Reserve().IgnoreError();
  for (int64_t index = 0; index < std::ssize(layout.panels); ++index) {
    const Panel& panel = layout.panels[index];
    std::vector<Real> entries(layout.reals_of(panel) + kMaxLanes);
    std::ranges::generate(entries, Random);
    // A symmetric matrix's diagonal blocks are symmetric. A constant one will do.
    for (int64_t row = 1; panel.ends_on_diagonal && row <= layout.real_rows(panel); ++row) {
      std::fill_n(&entries[row * panel.columns - panel.rows.size], panel.rows.size, Real(0.5));
    }
    builder.Store(index, index + 1, reinterpret_cast<std::byte*>(entries.data()));
  }
  return std::move(builder).Finish().value();
}

}  // namespace

double Random() {
  thread_local std::mt19937 engine(5);  // NOLINT(bugprone-random-generator-seed): repeatable.
  return std::uniform_real_distribution<double>(-1, 1)(engine);
}

std::unique_ptr<H2Matrix> RandomMatrix(Precision precision, bool is_symmetric, bool is_complex,
                                       int leaf_size) {
  return WithReal(precision, [&]<class Real>(Real) {
    const std::shared_ptr<MatrixSide> rows = RandomSide<Real>(150, leaf_size);
    const std::shared_ptr<MatrixSide> columns =
        is_symmetric ? rows : RandomSide<Real>(110, leaf_size);
    const BlockTree blocks =
        BuildBlockTree(rows->tree, columns->tree, is_symmetric, {}, 1 << 30, Progress()).value();
    const auto store = [&](bool is_far) {
      return RandomBlocks<Real>(LayOutPanels(*rows, *columns, blocks, is_far, is_complex), *rows,
                                *columns);
    };
    BlockStore near = store(false);
    return std::make_unique<H2Matrix>(rows, columns, std::move(near), store(true));
  });
}

}  // namespace h2bem
