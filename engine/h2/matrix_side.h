// The rows or the columns of an H²-matrix.
//
// A product keeps one work vector for each side. Its slots are the unknowns in cluster order, and
// after them every cluster's coefficients in its basis, with siblings side by side. So whatever a
// block or a basis multiplies is one segment of slots.

#ifndef ENGINE_H2_MATRIX_SIDE_H_
#define ENGINE_H2_MATRIX_SIDE_H_

#include <cstdint>
#include <vector>

#include "engine/base/arena.h"
#include "engine/base/precision.h"
#include "engine/h2/storage/matrix_view.h"
#include "engine/h2/storage/panel.h"
#include "engine/h2/trees/cluster_tree.h"

namespace h2bem {

struct ClusterBases {
  struct Basis {
    Segment coefficients;  // Its size is the rank.
    Segment inputs;        // A leaf's unknowns, or the children's coefficients.
    int64_t offset = 0;    // Where the stored rows of V_t or E_t start in `values`.
    int32_t stored_rows = 0;
  };

  std::vector<Basis> of_cluster;
  // The row of each slot's input, as in MatrixView::stored_rows. The pivots' rows belong to the
  // identity, and are most of a basis.
  std::vector<int32_t> rows;
  int64_t slots = 0;
  Precision precision = Precision::kDouble;
  Arena values;
};

struct MatrixSide {
  ClusterTree tree;
  std::vector<double> scale;  // One factor for each position in cluster order.
  ClusterBases bases;

  int64_t size() const { return static_cast<int64_t>(tree.permutation.size()); }
  // The rank is 0 for a cluster that needs no basis.
  int32_t rank(int32_t cluster) const { return bases.of_cluster[cluster].coefficients.size; }

  // The slots that a far block of this cluster multiplies, or a near block of this leaf. The latter
  // are known before the bases are.
  Segment segment(int32_t cluster, bool is_far) const {
    if (is_far) return bases.of_cluster[cluster].coefficients;
    return {tree.clusters[cluster].begin, static_cast<int32_t>(tree.clusters[cluster].size())};
  }

  // V_t for a leaf, else E_t. It has rank(cluster) columns, so it may be empty.
  MatrixView basis(int32_t cluster) const {
    const ClusterBases::Basis& stored = bases.of_cluster[cluster];
    return {.rows = stored.inputs.size,
            .columns = stored.coefficients.size,
            .storage = StorageOf(bases.precision),
            .data = bases.values.data() + stored.offset * BytesPerReal(bases.precision),
            .row_stride = stored.coefficients.size,
            .column_stride = 1,
            .stored_rows = bases.rows.data() + stored.inputs.slot};
  }
};

}  // namespace h2bem

#endif  // ENGINE_H2_MATRIX_SIDE_H_
