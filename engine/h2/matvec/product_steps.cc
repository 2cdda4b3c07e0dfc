#include "engine/h2/matvec/product_steps.h"

#include <algorithm>
#include <span>

#include "engine/base/threads.h"
#include "engine/h2/matvec/basis_product.h"
#include "engine/h2/matvec/panel_columns.h"
#include "engine/h2/matvec/panel_product.h"

namespace h2bem {
namespace {

// `halos` may go on beyond those of this layout.
void AddHalos(const PanelLayout& layout, const WorkVectors& halos, const WorkVectors& y) {
  ParallelForRanges(y.length, HaloPiece::kRange, [&](int64_t begin, int64_t end) {
    const auto first_from = [&](int64_t slot) {
      return std::ranges::lower_bound(layout.halo_pieces, slot, {},
                                      [](const HaloPiece& piece) { return piece.target.slot; });
    };
    for (const HaloPiece& piece : std::span(first_from(begin), first_from(end))) {
      for (int run = 0; run < y.runs(); ++run) {
        AddNumbers(&halos(run, piece.halo), int64_t{piece.target.size} * y.width(),
                   &y(run, piece.target.slot));
      }
    }
  });
}

}  // namespace

void TransformUpward(const MatrixSide& side, const WorkVectors& x, const Progress& progress) {
  VisitUpward(side.tree, [&](int32_t cluster) {
    if (side.rank(cluster) > 0 && !progress.cancelled()) GatherCoefficients(side, cluster, x);
  });
}

void TransformDownward(const MatrixSide& side, const WorkVectors& y, const Progress& progress) {
  VisitDownward(side.tree, [&](int32_t cluster) {
    if (side.rank(cluster) > 0 && !progress.cancelled()) SpreadCoefficients(side, cluster, y);
  });
}

void MultiplyBlocks(const H2Matrix& matrix, bool forward, bool backward, const WorkVectors& x,
                    const WorkVectors& halos, const WorkVectors& y, const Progress& progress) {
  // The near field's bands and halos come first.
  const PanelLayout& near = matrix.near().layout;
  const PanelLayout& far = matrix.far().layout;
  const auto halos_from = [&](int64_t first) {
    return backward ? halos.From(first) : WorkVectors();
  };
  ParallelFor(std::ssize(near.bands) + std::ssize(far.bands), [&](int64_t index) {
    const bool is_far = index >= std::ssize(near.bands);
    const BlockStore& store = is_far ? matrix.far() : matrix.near();
    const Band& band = store.layout.bands[index - (is_far ? std::ssize(near.bands) : 0)];
    const WorkVectors halo = halos_from(band.halo_begin + (is_far ? near.halo_size : 0));
    for (int run = 0; run < halo.runs(); ++run)
      std::fill_n(&halo(run, 0), band.halo_size * halo.width(), 0);
    for (int64_t i = band.first_panel; i < band.end_panel && !progress.cancelled(); ++i) {
      MultiplyPanel(store, store.layout.panels[i], forward, backward, x, halo, y);
    }
  });
  if (!backward) return;
  AddHalos(near, halos_from(0), y);
  AddHalos(far, halos_from(near.halo_size), y);
}

}  // namespace h2bem
