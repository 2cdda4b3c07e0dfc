#ifndef ENGINE_H2_STORAGE_BLOCK_STORE_H_
#define ENGINE_H2_STORAGE_BLOCK_STORE_H_

#include <cstddef>

#include "engine/base/arena.h"
#include "engine/h2/storage/panel_layout.h"

namespace h2bem {

// The entries and the layout of all near blocks, or of all far blocks. They are stored apart, since
// the near ones can be laid out and computed while the ranks are still unknown.
struct BlockStore {
  PanelLayout layout;
  // Each panel is followed by kMaxLanes finite numbers of its kind, which a product may read.
  Arena entries;

  const std::byte* entries_of(const Panel& panel) const { return entries.data() + panel.place; }

  // Returns one grid for each block, or null unless the panel is quantised.
  const Grid* grids_of(const Panel& panel) const {
    if (panel.storage != Storage::kQuantized) return nullptr;
    return reinterpret_cast<const Grid*>(entries_of(panel)) - panel.block_count;
  }
};

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_BLOCK_STORE_H_
