#include "client/local/check_matrix.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdint>
#include <iterator>
#include <map>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

template <class... Words>
absl::Status Fault(const Words&... words) {
  return absl::InvalidArgumentError(absl::StrCat(words...));
}

template <class Entry>
absl::Status CheckEntries(const std::vector<Entry>& entries, int64_t count, bool may_be_complex) {
  if (std::ssize(entries) != count)
    return Fault("it has ", entries.size(), " of ", count, " entries");
  if (!std::is_floating_point_v<Entry> && !may_be_complex) return Fault("it must be real");
  const bool is_finite = std::ranges::all_of(entries, [](Entry entry) {
    return std::isfinite(std::real(entry)) && std::isfinite(std::imag(entry));
  });
  return is_finite ? absl::OkStatus() : Fault("an entry is not finite");
}

absl::Status CheckDense(const DenseMatrix& matrix, int64_t rows, int64_t columns,
                        bool may_be_complex) {
  if (rows == 0 || columns == 0) rows = columns = 0;
  if (matrix.rows != rows || matrix.columns != columns) {
    return Fault("it is ", matrix.rows, " × ", matrix.columns, "; it must be ", rows, " × ",
                 columns);
  }
  int64_t count = 0;
  if (__builtin_mul_overflow(rows, columns, &count)) return Fault("it is too large");
  return std::visit(
      [&](const auto& entries) { return CheckEntries(entries, count, may_be_complex); },
      matrix.entries);
}

absl::Status CheckPermutation(const std::vector<int32_t>& permutation) {
  std::vector<bool> is_taken(permutation.size());
  for (const int32_t unknown : permutation) {
    if (unknown < 0 || unknown >= std::ssize(permutation) || is_taken[unknown]) {
      return Fault("the permutation's entry ", unknown, " is out of range or repeated");
    }
    is_taken[unknown] = true;
  }
  return absl::OkStatus();
}

absl::Status CheckTree(const std::vector<Cluster>& clusters, int64_t positions) {
  if (clusters.empty()) return Fault("there is no root cluster");
  std::vector<bool> has_parent(clusters.size());
  for (int64_t number = 0; number < std::ssize(clusters); ++number) {
    const Cluster& cluster = clusters[number];
    if (cluster.begin < 0 || cluster.end < cluster.begin || cluster.end > positions) {
      return Fault("cluster ", number, " has positions outside 0 to ", positions);
    }
    if (cluster.rank < 0) return Fault("cluster ", number, " has the rank ", cluster.rank);
    if (number > 0 && !has_parent[number]) return Fault("cluster ", number, " has no parent");
    int64_t next = cluster.begin;
    for (const int64_t child : cluster.children) {
      if (child <= number || child >= std::ssize(clusters) || has_parent[child] ||
          clusters[child].begin != next) {
        return Fault("cluster ", number, " cannot have the child ", child);
      }
      has_parent[child] = true;
      next = clusters[child].end;
    }
    if (!cluster.children.empty() && next != cluster.end) {
      return Fault("the children of cluster ", number, " do not cover it");
    }
  }
  return absl::OkStatus();
}

absl::Status CheckSide(const MatrixSide& side) {
  const int64_t positions = std::ssize(side.permutation);
  CLIENT_RETURN_IF_ERROR(CheckPermutation(side.permutation));
  CLIENT_RETURN_IF_ERROR(About("the scale", CheckEntries(side.scale, positions, false)));
  CLIENT_RETURN_IF_ERROR(CheckTree(side.clusters, positions));
  for (int64_t number = 0; number < std::ssize(side.clusters); ++number) {
    const Cluster& cluster = side.clusters[number];
    int64_t rows = cluster.children.empty() ? cluster.size() : 0;
    for (const int64_t child : cluster.children) rows += side.clusters[child].rank;
    // A product takes memory in proportion to the rank, which no stored entries bound here.
    if (rows == 0 && cluster.rank > cluster.size()) {
      return Fault("cluster ", number, " has the rank ", cluster.rank, " and no basis");
    }
    if (const absl::Status status = CheckDense(cluster.basis, rows, cluster.rank, false);
        !status.ok()) {
      return About(absl::StrCat("the basis of cluster ", number), status);
    }
  }
  return absl::OkStatus();
}

absl::Status CheckBlock(const H2Matrix& matrix, const MatrixBlock& block) {
  const std::vector<Cluster>& rows = matrix.rows.clusters;
  const std::vector<Cluster>& columns = matrix.columns().clusters;
  if (block.row_cluster < 0 || block.row_cluster >= std::ssize(rows) || block.column_cluster < 0 ||
      block.column_cluster >= std::ssize(columns)) {
    return Fault("there is no such cluster");
  }
  const Cluster& row = rows[block.row_cluster];
  const Cluster& column = columns[block.column_cluster];
  return block.is_far ? CheckDense(block.entries, row.rank, column.rank, matrix.is_complex)
                      : CheckDense(block.entries, row.size(), column.size(), matrix.is_complex);
}

// Sweeps down the rows, and remembers for each range of columns the last block that lay in it.
absl::Status CheckNoOverlap(const H2Matrix& matrix) {
  struct Rectangle {
    const Cluster* rows;
    const Cluster* columns;
  };
  std::vector<Rectangle> rectangles;
  for (const MatrixBlock& block : matrix.blocks) {
    const Cluster& rows = matrix.rows.clusters[block.row_cluster];
    const Cluster& columns = matrix.columns().clusters[block.column_cluster];
    if (rows.size() == 0 || columns.size() == 0) continue;
    rectangles.push_back({.rows = &rows, .columns = &columns});
    if (matrix.is_symmetric() && &rows != &columns) {
      rectangles.push_back({.rows = &columns, .columns = &rows});
    }
  }
  std::ranges::sort(rectangles, {}, [](const Rectangle& each) { return each.rows->begin; });

  std::map<int64_t, Rectangle> by_column_end;  // Their columns are disjoint.
  for (const Rectangle& next : rectangles) {
    auto met = by_column_end.upper_bound(next.columns->begin);
    while (met != by_column_end.end() && met->second.columns->begin < next.columns->end) {
      if (met->second.rows->end > next.rows->begin) {
        return Fault("two blocks overlap in the row at position ", next.rows->begin);
      }
      met = by_column_end.erase(met);
    }
    by_column_end.emplace_hint(met, next.columns->end, next);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckMatrix(const H2Matrix& matrix) {
  CLIENT_RETURN_IF_ERROR(About("rows", CheckSide(matrix.rows)));
  if (matrix.own_columns) CLIENT_RETURN_IF_ERROR(About("columns", CheckSide(*matrix.own_columns)));
  for (const MatrixBlock& block : matrix.blocks) {
    if (const absl::Status status = CheckBlock(matrix, block); !status.ok()) {
      return About(absl::StrFormat("block %d × %d", block.row_cluster, block.column_cluster),
                   status);
    }
  }
  return CheckNoOverlap(matrix);
}

}  // namespace h2bem::client
