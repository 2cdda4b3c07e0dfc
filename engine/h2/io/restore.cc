#include "engine/h2/io/restore.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/h2/nested_bases.h"
#include "engine/h2/storage/block_store_builder.h"

namespace h2bem {
namespace {

constexpr int64_t kMostSlots = std::numeric_limits<int32_t>::max() / 2;

template <class... Words>
absl::Status Fault(const Words&... words) {
  return absl::InvalidArgumentError(absl::StrCat(words...));
}

absl::Status CheckPermutation(const std::vector<int32_t>& permutation) {
  std::vector<int32_t> sorted = permutation;
  std::ranges::sort(sorted);
  for (int64_t position = 0; position < std::ssize(sorted); ++position) {
    if (sorted[position] != position) return Fault("the permutation lacks the unknown ", position);
  }
  return absl::OkStatus();
}

// Returns the index after the subtree's last.
absl::StatusOr<int64_t> CheckSubtree(const std::vector<Cluster>& clusters, int64_t index,
                                     int depth) {
  constexpr int kDeepest = 400;  // A bisection leaves at least a sixteenth in each child.
  if (index >= std::ssize(clusters) || depth > kDeepest)
    return Fault("the tree is cut off or too deep");
  const Cluster& cluster = clusters[index];
  if (cluster.end <= cluster.begin) return Fault("cluster ", index, " is empty");
  int64_t next = index + 1;
  if (cluster.is_leaf()) return next;
  int64_t position = cluster.begin;
  for (const int32_t child : cluster.children) {
    if (child != next) return Fault("the children of cluster ", index, " are not in preorder");
    H2BEM_ASSIGN_OR_RETURN(next, CheckSubtree(clusters, child, depth + 1));
    if (clusters[child].begin != std::exchange(position, clusters[child].end)) position = -1;
  }
  if (position != cluster.end) return Fault("the children of cluster ", index, " do not divide it");
  return next;
}

absl::Status CheckParts(const SideParts& parts) {
  const auto& [clusters, permutation] = parts.tree;
  if (parts.scale.size() != permutation.size() || parts.ranks.size() != clusters.size() ||
      parts.bases.size() != clusters.size()) {
    return Fault("the arrays of a side differ in length");
  }
  H2BEM_RETURN_IF_ERROR(CheckPermutation(permutation));
  if (!std::ranges::all_of(parts.scale, [](double each) { return std::isfinite(each); })) {
    return Fault("a scale is not finite");
  }
  int64_t slots = std::ssize(permutation);
  for (int64_t index = 0; index < std::ssize(clusters); ++index) {
    if (clusters[index].begin < 0 || clusters[index].end > std::ssize(permutation) ||
        parts.ranks[index] < 0) {
      return Fault("cluster ", index, " has a position or a rank out of range");
    }
    slots += parts.ranks[index];
  }
  H2BEM_ASSIGN_OR_RETURN(const int64_t end, CheckSubtree(clusters, 0, 0));
  if (end != std::ssize(clusters) || clusters[0].begin != 0)
    return Fault("the root does not cover its tree");
  return slots <= kMostSlots ? absl::OkStatus() : Fault("the ranks are too large");
}

// The rows of the identity are found again, so that they take no memory.
template <class Real>
absl::Status SetBasis(int32_t cluster, int64_t rank, const std::string& bytes,
                      NestedBasesBuilder& builder) {
  const int64_t inputs = builder.InputCount(cluster);
  if (std::ssize(bytes) / int64_t{sizeof(Real)} != inputs * rank || (inputs == 0 && rank > 0)) {
    return Fault("the basis of cluster ", cluster, " is not ", inputs, " × ", rank);
  }
  if (rank == 0) return absl::OkStatus();
  Interpolation<Real> basis = {std::vector<int32_t>(rank, -1), std::vector<Real>(inputs * rank)};
  std::vector<Real> row(rank);
  for (int32_t input = 0; input < inputs; ++input) {
    std::memcpy(row.data(), &bytes[input * rank * sizeof(Real)], rank * sizeof(Real));
    for (int64_t k = 0; k < rank; ++k) {
      if (!std::isfinite(row[k])) return Fault("the basis of cluster ", cluster, " is not finite");
      basis.weights[k * inputs + input] = row[k];
    }
    const auto one = std::ranges::find(row, Real{1});
    if (one != row.end() && std::ranges::count(row, Real{0}) == rank - 1)
      basis.pivots[one - row.begin()] = input;
  }
  const bool has_identity = std::ranges::count(basis.pivots, -1) == 0;
  builder.Set(cluster, std::move(basis), has_identity);
  return absl::OkStatus();
}

bool CanHaveBlocks(const MatrixSide& side, int32_t cluster, bool is_far) {
  return cluster >= 0 && cluster < std::ssize(side.tree.clusters) &&
         (is_far ? side.rank(cluster) > 0 : side.tree.clusters[cluster].is_leaf());
}

// Returns the panel's number of entries.
absl::StatusOr<double> CheckOutline(const MatrixSide& rows, const MatrixSide& columns,
                                    const PanelOutline& outline, bool is_far) {
  const int32_t row = outline.row_cluster;
  std::vector<int32_t> sorted = outline.column_clusters;
  std::ranges::sort(sorted);
  const auto fits = [&](int32_t column) { return CanHaveBlocks(columns, column, is_far); };
  if (!CanHaveBlocks(rows, row, is_far) || sorted.empty() || !std::ranges::all_of(sorted, fits) ||
      std::ranges::adjacent_find(sorted) != sorted.end() || outline.storage > Storage::kDouble) {
    return Fault("cluster ", row, " cannot have such blocks");
  }
  if (&rows == &columns &&
      (is_far ? std::ranges::binary_search(sorted, row) : outline.column_clusters.back() != row)) {
    return Fault("the diagonal block of cluster ", row, " is far, or is missing");
  }
  double width = 0;
  for (const int32_t column : sorted) width += columns.segment(column, is_far).size;
  return width * rows.segment(row, is_far).size;
}

}  // namespace

SideParts PartsOf(const MatrixSide& side) {
  SideParts parts = {side.tree, side.scale, side.bases.precision, {}, {}};
  for (int32_t cluster = 0; cluster < std::ssize(side.tree.clusters); ++cluster) {
    const MatrixView basis = side.basis(cluster);
    parts.ranks.push_back(side.rank(cluster));
    std::string& bytes =
        parts.bases.emplace_back(basis.rows * basis.columns * basis.entry_bytes(), '\0');
    basis.CopyEntries(0, basis.rows * basis.columns, reinterpret_cast<std::byte*>(bytes.data()));
  }
  return parts;
}

std::vector<PanelOutline> OutlinesOf(const BlockStore& store) {
  std::vector<PanelOutline> outlines;
  for (const Panel& panel : store.layout.panels) {
    outlines.push_back({panel.row_cluster, panel.storage, {}});
    for (const PanelBlock& block : store.layout.blocks_of(panel))
      outlines.back().column_clusters.push_back(block.column_cluster);
  }
  return outlines;
}

absl::StatusOr<std::shared_ptr<const MatrixSide>> RestoreSide(SideParts parts) {
  H2BEM_RETURN_IF_ERROR(CheckParts(parts));
  auto side = std::make_shared<MatrixSide>();
  side->tree = std::move(parts.tree);
  side->scale = std::move(parts.scale);
  NestedBasesBuilder builder(side->tree, parts.precision);
  for (auto cluster = static_cast<int32_t>(parts.ranks.size()); cluster-- > 0;) {
    const std::string bytes = std::move(parts.bases[cluster]);
    H2BEM_RETURN_IF_ERROR(WithReal(parts.precision, [&]<class Real>(Real) {
      return SetBasis<Real>(cluster, parts.ranks[cluster], bytes, builder);
    }));
  }
  H2BEM_ASSIGN_OR_RETURN(side->bases, std::move(builder).Finish());
  return side;
}

absl::StatusOr<BlockStore> RestoreBlocks(const MatrixSide& rows, const MatrixSide& columns,
                                         std::span<const PanelOutline> outlines, bool is_far,
                                         bool is_complex) {
  if (rows.bases.precision != columns.bases.precision)
    return Fault("the sides differ in precision");
  BlockTree tree = {std::vector<BlockTree::Row>(rows.tree.clusters.size()), &rows == &columns};
  double entries = 0;
  for (int32_t last_row = -1; const PanelOutline& outline : outlines) {
    H2BEM_ASSIGN_OR_RETURN(const double more, CheckOutline(rows, columns, outline, is_far));
    entries += more;
    if (std::exchange(last_row, outline.row_cluster) >= outline.row_cluster || entries > 1e15) {
      return Fault("the panels are out of order, or too large");
    }
    BlockTree::Row& row = tree.rows[outline.row_cluster];
    (is_far ? row.far : row.near) = outline.column_clusters;
  }
  BlockStore store = {LayOutPanels(rows, columns, tree, is_far, is_complex), {}};
  int64_t bytes = 0;
  for (size_t index = 0; index < outlines.size(); ++index) {
    Panel& panel = store.layout.panels[index];
    panel.storage = outlines[index].storage;
    panel.place = bytes + GridBytes(panel, panel.storage);
    bytes += PaddedBytes(store.layout, panel, panel.storage);
  }
  H2BEM_ASSIGN_OR_RETURN(store.entries, Arena::Create(bytes, "the operator"));
  return store;
}

std::span<std::byte> PanelBytes(const BlockStore& store, const Panel& panel) {
  std::byte* entries = store.entries.data() + panel.place;
  return {entries - GridBytes(panel, panel.storage),
          entries + store.layout.reals_of(panel) * BytesPerReal(panel.storage)};
}

}  // namespace h2bem
