#include "server/wire/uploaded_blocks.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/h2/io/restore.h"

namespace h2bem::server {
namespace {

absl::Status BadBlock(const UploadedBlock& block, const char* fault) {
  return absl::InvalidArgumentError(
      absl::StrCat("the block ", block.row_cluster, " × ", block.column_cluster, " ", fault));
}

Storage StorageFor(const UploadedBlock& block) {
  return block.precision == Precision::kSingle && block.grid.step > 0 ? Storage::kQuantized
                                                                      : StorageOf(block.precision);
}

// Returns whether `stored` holds it exactly.
template <class Stored, class Real>
bool Narrow(Real value, float step, float offset, Stored& stored) {
  if constexpr (std::is_same_v<Stored, int16_t>) {
    const double steps = std::rint((static_cast<double>(value) - offset) / step);
    if (!(steps >= INT16_MIN && steps <= INT16_MAX)) return false;
    stored = static_cast<int16_t>(steps);
    return stored * step + offset == value;
  } else {
    stored = static_cast<Stored>(value);
    return std::isfinite(value);
  }
}

template <class Stored, class Real>
absl::Status Place(const UploadedBlock& block, bool is_transposed, const BlockStore& field,
                   const Panel& panel, const PanelBlock& place) {
  const int64_t parts = field.layout.is_complex ? 2 : 1;
  const int64_t own_parts = block.is_complex ? 2 : 1;
  const int64_t rows = panel.rows.size;
  if (own_parts > parts || block.data.size() != rows * place.size * own_parts * sizeof(Real)) {
    return BadBlock(block, "has the wrong size or type");
  }
  auto* entries =
      reinterpret_cast<Stored*>(field.entries.data() + panel.place) + place.first_column;
  for (int64_t i = 0; i < rows; ++i) {
    for (int64_t j = 0; j < place.size; ++j) {
      const int64_t entry = is_transposed ? j * rows + i : i * place.size + j;
      for (int64_t part = 0; part < own_parts; ++part) {
        Real value = 0;
        std::memcpy(&value, &block.data[(entry * own_parts + part) * sizeof(Real)], sizeof(Real));
        if (!Narrow(value, block.grid.step, part == 0 ? block.grid.offset : 0,
                    entries[(i * parts + part) * panel.columns + j])) {
          return BadBlock(block, "has an entry that is not finite, or not on its grid");
        }
      }
    }
  }
  return absl::OkStatus();
}

absl::Status FillPanel(std::span<UploadedBlock* const> blocks, bool is_transposed,
                       const BlockStore& field, const Panel& panel) {
  std::byte* grids = PanelBytes(field, panel).data();
  for (size_t k = 0; k < blocks.size(); ++k) {
    UploadedBlock& block = *blocks[k];
    if (panel.storage == Storage::kQuantized)
      std::memcpy(grids + k * sizeof(Grid), &block.grid, sizeof(Grid));
    H2BEM_RETURN_IF_ERROR(WithStored(panel.storage, [&]<class Stored>(Stored) {
      const auto place =
          block.precision == Precision::kSingle ? Place<Stored, float> : Place<Stored, double>;
      return place(block, is_transposed, field, panel, field.layout.blocks_of(panel)[k]);
    }));
    std::string().swap(block.data);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<BlockStore> FieldOfBlocks(const MatrixSide& rows, const MatrixSide& columns,
                                         bool is_far, bool is_complex, bool is_transposed,
                                         std::span<UploadedBlock> blocks) {
  std::map<int32_t, std::vector<UploadedBlock*>> by_row;
  for (UploadedBlock& block : blocks) {
    if (block.is_far == is_far)
      by_row[is_transposed ? block.column_cluster : block.row_cluster].push_back(&block);
  }
  std::vector<PanelOutline> outlines;
  for (auto& [row, of_row] : by_row) {
    const auto is_off_diagonal = [](const UploadedBlock* block) {
      return block->row_cluster != block->column_cluster;
    };
    if (&rows == &columns) std::ranges::stable_partition(of_row, is_off_diagonal);
    outlines.push_back({row, Storage::kQuantized, {}});
    for (const UploadedBlock* block : of_row) {
      outlines.back().storage = std::max(outlines.back().storage, StorageFor(*block));
      outlines.back().column_clusters.push_back(is_transposed ? block->row_cluster
                                                              : block->column_cluster);
    }
  }
  H2BEM_ASSIGN_OR_RETURN(BlockStore field,
                         RestoreBlocks(rows, columns, outlines, is_far, is_complex));
  for (const Panel& panel : field.layout.panels) {
    H2BEM_RETURN_IF_ERROR(FillPanel(by_row.at(panel.row_cluster), is_transposed, field, panel));
  }
  return field;
}

}  // namespace h2bem::server
