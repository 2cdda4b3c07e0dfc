#include "engine/h2/io/restore.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "engine/h2/matvec/product.h"
#include "engine/testing/random_matrix.h"

namespace h2bem {
namespace {

std::vector<double> Product(const H2Matrix& matrix) {
  std::vector<double> x(matrix.columns().size());
  for (size_t i = 0; i < x.size(); ++i) x[i] = static_cast<double>(i % 7) - 2.5;
  std::vector<double> y(matrix.rows().size() * (matrix.is_complex() ? 2 : 1));
  EXPECT_TRUE(
      Multiply(matrix, Transposition::kNone, {x, 1}, {y, 1, matrix.is_complex()}, Progress()).ok());
  return y;
}

BlockStore Restored(const BlockStore& store, const MatrixSide& rows, const MatrixSide& columns,
                    bool is_far) {
  BlockStore copy =
      RestoreBlocks(rows, columns, OutlinesOf(store), is_far, store.layout.is_complex).value();
  for (size_t index = 0; index < copy.layout.panels.size(); ++index) {
    std::ranges::copy(PanelBytes(store, store.layout.panels[index]),
                      PanelBytes(copy, copy.layout.panels[index]).begin());
  }
  return copy;
}

TEST(RestoreTest, GivesTheSameBitsInNoMoreMemory) {
  for (int form = 0; form < 8; ++form) {
    const auto matrix = RandomMatrix(form % 2 == 0 ? Precision::kSingle : Precision::kDouble,
                                     (form & 2) != 0, (form & 4) != 0, 8);
    const auto rows = RestoreSide(PartsOf(matrix->rows())).value();
    const auto columns =
        matrix->is_symmetric() ? rows : RestoreSide(PartsOf(matrix->columns())).value();
    const H2Matrix copy(rows, columns, Restored(matrix->near(), *rows, *columns, false),
                        Restored(matrix->far(), *rows, *columns, true));
    EXPECT_EQ(Product(copy), Product(*matrix)) << form;
    EXPECT_LE(copy.bytes(), matrix->bytes());
  }
}

TEST(RestoreTest, RefusesASideThatDoesNotFitTogether) {
  const auto matrix = RandomMatrix(Precision::kSingle, true, false, 8);
  const std::vector<void (*)(SideParts&)> faults = {
      [](SideParts& parts) { parts.tree.permutation[0] = parts.tree.permutation[1]; },
      [](SideParts& parts) { parts.scale.pop_back(); },
      [](SideParts& parts) { parts.tree.clusters[0].children[1] = 1; },
      [](SideParts& parts) { ++parts.tree.clusters[1].end; },
      [](SideParts& parts) { parts.tree.clusters.back().end = 1 << 20; },
      [](SideParts& parts) { ++parts.ranks.back(); },
      [](SideParts& parts) {
        std::ranges::fill(*std::ranges::max_element(parts.bases, {}, &std::string::size), '\xff');
      }};
  for (const auto& fault : faults) {
    SideParts parts = PartsOf(matrix->rows());
    fault(parts);
    EXPECT_EQ(RestoreSide(std::move(parts)).status().code(), absl::StatusCode::kInvalidArgument)
        << &fault - faults.data();
  }
}

TEST(RestoreTest, RefusesPanelsThatAProductCouldNotUse) {
  const auto matrix = RandomMatrix(Precision::kSingle, true, false, 8);
  using Outlines = std::vector<PanelOutline>;
  const std::vector<void (*)(Outlines&)> faults = {
      [](Outlines& panels) { std::swap(panels[0], panels[1]); },
      [](Outlines& panels) { panels.back().column_clusters.pop_back(); },
      [](Outlines& panels) { panels.back().column_clusters.front() = 0; },
      [](Outlines& panels) { panels[0].column_clusters.push_back(panels[0].row_cluster); },
      [](Outlines& panels) { panels.back().row_cluster = 1 << 20; }};
  for (const auto& fault : faults) {
    Outlines panels = OutlinesOf(matrix->near());
    fault(panels);
    EXPECT_EQ(RestoreBlocks(matrix->rows(), matrix->rows(), panels, false, false).status().code(),
              absl::StatusCode::kInvalidArgument)
        << &fault - faults.data();
  }
}

}  // namespace

}  // namespace h2bem
