#include "engine/h2/matvec/panel_product.h"

#include <algorithm>
#include <array>
#include <span>

#include "engine/base/padding.h"
#include "engine/base/scratch.h"
#include "engine/base/threads.h"
#include "engine/h2/matvec/inner_loops.h"

namespace h2bem {
namespace {

constexpr int64_t kCacheLine = 64;

// A complex panel is a real matrix of twice the rows, which alternate between real and imaginary
// parts. Its product with (u + iv) is put together along the rows, which are the fewer.
void SpreadRows(const WorkVectors& x, const Segment& rows, bool is_complex,
                const WorkVectors& tall) {
  if (!is_complex) {
    for (int run = 0; run < x.runs(); ++run) {
      std::copy_n(&x(run, rows.slot), rows.size * x.width(), &tall(run, 0));
    }
    return;
  }
  const int64_t width = x.width();
  for (int v = 0; v < x.count; v += 2) {
    const double* re = &x(v, rows.slot);
    const double* im = &x(v + 1, rows.slot);
    double* for_re = &tall(v, 0);
    double* for_im = &tall(v + 1, 0);
    for (int64_t i = 0; i < rows.size * width; i += width) {
      for_re[2 * i] = for_im[2 * i + width] = re[i];
      for_re[2 * i + width] = -im[i];
      for_im[2 * i] = im[i];
    }
  }
}

void CollectRows(const WorkVectors& tall, const Segment& rows, bool is_complex,
                 const WorkVectors& y) {
  if (!is_complex) {
    for (int run = 0; run < y.runs(); ++run) {
      AddNumbers(&tall(run, 0), int64_t{rows.size} * y.width(), &y(run, rows.slot));
    }
    return;
  }
  const int64_t width = y.width();
  for (int v = 0; v < y.count; v += 2) {
    double* re = &y(v, rows.slot);
    double* im = &y(v + 1, rows.slot);
    const double* of_re = &tall(v, 0);
    const double* of_im = &tall(v + 1, 0);
    for (int64_t i = 0; i < rows.size * width; i += width) {
      re[i] += of_re[2 * i] - of_im[2 * i + width];
      im[i] += of_im[2 * i] + of_re[2 * i + width];
    }
  }
}

// A panel as a real matrix. The tall vectors' data are null for a direction that is not wanted.
struct RealProduct {
  const std::byte* entries;
  Storage storage;
  int64_t columns;
  std::span<const PanelBlock> blocks;
  size_t mirrored_blocks;
  const Grid* grids;
  bool is_complex;
  WorkVectors tall_in;
  WorkVectors tall_out;
};

// Multiplies all blocks at once, with their columns gathered into one vector.
void MultiplyFew(const RealProduct& panel, const WorkVectors& x, const WorkVectors& halo) {
  const int64_t stride = PadToLanes(panel.columns);
  thread_local Scratch scratch;
  const WorkVectors in = x.Like(scratch.Get<double>(2 * (x.count * stride + kMaxLanes)), stride);
  const WorkVectors out = x.Like(in.end() + kMaxLanes, stride);
  DenseProduct product = {panel.entries, panel.storage, panel.tall_in.length, panel.columns,
                          x.count};
  const int64_t rows = panel.tall_in.length;
  const int parts = panel.is_complex ? 2 : 1;
  std::array<double, WorkVectors::kBatch> of_offsets = {};
  if (panel.tall_out.data != nullptr) {
    for (int v = 0; v < x.count; ++v)
      of_offsets[v] = GatherColumns(panel.blocks, panel.grids, &x(v, 0), &in(v, 0));
    product.wide_in = in.data;
    product.tall_out = panel.tall_out.data;
  }
  if (panel.tall_in.data != nullptr) {
    std::fill(out.data, out.end(), 0);
    product.tall_in = panel.tall_in.data;
    product.wide_out = out.data;
  }
  MultiplyDense(product);
  for (int v = 0; v < x.count; ++v) {
    if (product.tall_out != nullptr && panel.grids != nullptr) {
      for (int64_t i = 0; i < rows; i += parts) product.tall_out[v * rows + i] += of_offsets[v];
    }
    if (product.tall_in == nullptr) continue;
    double total = 0;
    for (int64_t i = 0; i < rows && panel.grids != nullptr; i += parts)
      total += product.tall_in[v * rows + i];
    AddColumnsToHalo(panel.blocks.first(panel.mirrored_blocks), panel.grids, &out(v, 0), total,
                     &halo(v, 0));
  }
}

// Multiplies block by block, directly in the work vectors.
void MultiplyMany(const RealProduct& panel, const WorkVectors& x, const WorkVectors& halo) {
  const int64_t rows = panel.tall_in.length;
  const int64_t real_bytes = BytesPerReal(panel.storage);
  if (panel.tall_out.data != nullptr) std::fill(panel.tall_out.data, panel.tall_out.end(), 0);
  // A block is read across the rows, so each fetches its part of the next panel in order.
  const std::byte* next_panel = panel.entries + rows * panel.columns * real_bytes;
  int64_t fetched = 0;
  for (size_t index = 0; index < panel.blocks.size(); ++index) {
    const PanelBlock& block = panel.blocks[index];
    for (; fetched < rows * (block.first_column + block.size) * real_bytes; fetched += kCacheLine) {
      __builtin_prefetch(next_panel + fetched, 0, 2);
    }
    BatchProduct product = {{.rows = rows,
                             .columns = block.size,
                             .storage = panel.storage,
                             .is_complex = panel.is_complex,
                             .data = panel.entries + block.first_column * real_bytes,
                             .row_stride = panel.columns,
                             .column_stride = 1,
                             .grid = panel.grids != nullptr ? panel.grids[index] : Grid()},
                            x.count};
    if (panel.tall_out.data != nullptr) {
      product.wide_in = &x(0, block.slot);
      product.tall_out = panel.tall_out.data;
    }
    if (panel.tall_in.data != nullptr && index < panel.mirrored_blocks) {
      product.tall_in = panel.tall_in.data;
      product.wide_out = &halo(0, block.halo);
    }
    MultiplyBatch(product);
  }
}

// Adds the panel times x to y if `forward`, and its transpose times x to the band's `halo` if
// `backward`.
void MultiplyPanel(const BlockStore& store, const Panel& panel, bool forward, bool backward,
                   const WorkVectors& x, const WorkVectors& halo, const WorkVectors& y) {
  const PanelLayout& layout = store.layout;
  const int64_t rows = layout.real_rows(panel);
  thread_local Scratch scratch;
  auto* tall = scratch.Get<double>(2 * rows * x.count);
  const std::span<const PanelBlock> blocks = layout.blocks_of(panel);
  const RealProduct product = {.entries = store.entries_of(panel),
                               .storage = panel.storage,
                               .columns = panel.columns,
                               .blocks = blocks,
                               .mirrored_blocks = blocks.size() - (panel.ends_on_diagonal ? 1 : 0),
                               .grids = store.grids_of(panel),
                               .is_complex = layout.is_complex,
                               .tall_in = x.Like(backward ? tall : nullptr, rows),
                               .tall_out = x.Like(forward ? tall + rows * x.count : nullptr, rows)};
  if (backward) SpreadRows(x, panel.rows, layout.is_complex, product.tall_in);
  (x.is_interleaved ? MultiplyMany : MultiplyFew)(product, x, halo);
  if (forward) CollectRows(product.tall_out, panel.rows, layout.is_complex, y);
}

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
