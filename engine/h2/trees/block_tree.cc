#include "engine/h2/trees/block_tree.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

// Sorts the column clusters that reach one row cluster into far, near and undecided.
struct RowSorter {
  const ClusterTree& columns;
  const Admissibility& admissibility;
  const BlockRules& rules;
  bool is_symmetric;
  int32_t row_index;
  const Cluster& row;
  BlockTree::Row& blocks;
  std::vector<int32_t> undecided;
  int64_t near_entries = 0;

  void Sort(int32_t index) {
    const Cluster& column = columns.clusters[index];
    if (is_symmetric && column.begin >= row.end) return;
    const BlockRule rule = rules ? rules(row_index, index) : BlockRule::kAny;
    if (rule == BlockRule::kLeftOut) return;
    if (rule == BlockRule::kAny && !row.stays_near && !column.stays_near &&
        admissibility.Holds(row.box, column.box)) {
      blocks.far.push_back(index);
    } else if (row.is_leaf() && column.is_leaf()) {
      blocks.near.push_back(index);
      near_entries += row.size() * column.size();
    } else if (!column.is_leaf() && (row.is_leaf() || IsLarger(column))) {
      for (const int32_t child : column.children) Sort(child);
    } else {
      undecided.push_back(index);
    }
  }

  // The larger cluster is split. An ancestor of the row counts as larger, even with the same box.
  bool IsLarger(const Cluster& column) const {
    const Vec3 a = column.box.extent();
    const Vec3 b = row.box.extent();
    return Dot(a, a) > Dot(b, b) || (is_symmetric && column.end > row.begin && &column != &row);
  }
};

std::vector<bool> WithDescendants(std::vector<bool> marked, const ClusterTree& tree) {
  for (size_t index = 0; index < tree.clusters.size(); ++index) {
    if (!marked[index] || tree.clusters[index].is_leaf()) continue;
    for (const int32_t child : tree.clusters[index].children) marked[child] = true;
  }
  return marked;
}

}  // namespace

bool Admissibility::Holds(const Box& a, const Box& b) const {
  const Vec3 gaps = Gaps(a, b);
  const double widest_gap = std::max({gaps.x, gaps.y, gaps.z});
  if (widest_gap == 0) return false;
  const double diameter = std::max(a.diameter(), b.diameter());
  return diameter <= max_diameter && diameter <= eta * Norm(gaps) &&
         widest_gap >= std::max(Margin(a), Margin(b));
}

absl::StatusOr<BlockTree> BuildBlockTree(const ClusterTree& rows, const ClusterTree& columns,
                                         bool is_symmetric, const Admissibility& admissibility,
                                         int64_t max_near_entries, const Progress& progress,
                                         const BlockRules& rules) {
  BlockTree tree{std::vector<BlockTree::Row>(rows.clusters.size()), is_symmetric};
  // The column clusters that each row cluster's parent left undecided.
  std::vector<std::vector<int32_t>> inherited(rows.clusters.size());
  inherited[0] = {0};
  std::atomic<int64_t> near_entries = 0;
  VisitDownward(rows, [&](int32_t index) {
    if (progress.cancelled() || near_entries > max_near_entries) return;
    const Cluster& row = rows.clusters[index];
    RowSorter sorter{columns, admissibility, rules, is_symmetric, index, row, tree.rows[index], {}};
    for (const int32_t column : std::exchange(inherited[index], {})) sorter.Sort(column);
    near_entries += sorter.near_entries;
    if (row.is_leaf()) return;
    inherited[row.children[0]] = sorter.undecided;
    inherited[row.children[1]] = std::move(sorter.undecided);
  });
  H2BEM_RETURN_IF_ERROR(progress.status());
  if (near_entries > max_near_entries) {
    return absl::ResourceExhaustedError(absl::StrFormat(
        "the operator's near field alone has more than the %.3g entries that fit in the available "
        "memory",
        static_cast<double>(max_near_entries)));
  }
  return tree;
}

std::vector<bool> RowsWithBasis(const BlockTree& blocks, const ClusterTree& rows) {
  std::vector<bool> marked =
      blocks.is_symmetric ? ColumnsWithBasis(blocks, rows) : std::vector<bool>(blocks.rows.size());
  for (size_t row = 0; row < blocks.rows.size(); ++row) {
    if (!blocks.rows[row].far.empty()) marked[row] = true;
  }
  return WithDescendants(std::move(marked), rows);
}

std::vector<bool> ColumnsWithBasis(const BlockTree& blocks, const ClusterTree& columns) {
  std::vector<bool> marked(columns.clusters.size());
  for (const BlockTree::Row& row : blocks.rows) {
    for (const int32_t column : row.far) marked[column] = true;
  }
  return WithDescendants(std::move(marked), columns);
}

}  // namespace h2bem
