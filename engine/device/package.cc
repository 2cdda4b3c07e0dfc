#include "engine/device/package.h"

#include <algorithm>

namespace h2bem {

void AppendTiles(const Tile& whole, Package& package) {
  for (int32_t column = 0; column < whole.columns; column += kTileColumns) {
    Tile& tile = package.tiles.emplace_back(whole);
    tile.first_column += column;
    tile.columns = std::min(kTileColumns, whole.columns - column);
    tile.target.offset += column;
    tile.last_diagonal -= column;
  }
}

}  // namespace h2bem
