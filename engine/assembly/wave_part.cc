#include "engine/assembly/wave_part.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <numeric>
#include <utility>

#include "engine/base/threads.h"

namespace h2bem {
namespace {

// Calls visit(cluster) for each cluster that has all the unknowns of one cell.
template <class Visit>
void ForEachCell(const AssemblySide& side, int32_t cluster, const Visit& visit) {
  const Cluster& node = side.stored->tree.clusters[cluster];
  if (side.HasOneCell(cluster)) {
    visit(cluster);
  } else if (!node.is_leaf()) {
    for (const int32_t child : node.children) ForEachCell(side, child, visit);
  }
}

struct CornersOfUnknown {
  SupportPiece piece;
  int32_t unknown;
};

std::vector<CornersOfUnknown> SupportsByTriangle(const Unknowns& unknowns) {
  std::vector<CornersOfUnknown> all;
  for (const int32_t unknown : unknowns.numbers) {
    for (const SupportPiece& piece : unknowns.space.support(unknown))
      all.push_back({piece, unknown});
  }
  std::ranges::sort(all, {}, [](const CornersOfUnknown& each) { return each.piece.triangle; });
  return all;
}

}  // namespace

BlockRules RulesBesideWaves(const WaveSettings& settings, const AssemblySide& rows,
                            const AssemblySide& columns) {
  return [&](int32_t row, int32_t column) {
    if (rows.cells[row].empty() || columns.cells[column].empty()) return BlockRule::kNotFar;
    const Vec3 gaps = Gaps(rows.cells[row], columns.cells[column]);
    if (Dot(gaps, gaps) >= settings.grid.separation2) return BlockRule::kLeftOut;
    return rows.HasOneCell(row) && columns.HasOneCell(column) &&
                   settings.least_basis.IsRepaidBy(rows.stored->tree.clusters[row]) &&
                   settings.least_basis.IsRepaidBy(columns.stored->tree.clusters[column])
               ? BlockRule::kAny
               : BlockRule::kNotFar;
  };
}

bool WavesCarryImage(const WaveGrid& grid, const AssemblySide& rows, int32_t row_cluster,
                     const AssemblySide& columns, int32_t column_cluster, int image) {
  return rows.HasOneCell(row_cluster) && columns.HasOneCell(column_cluster) &&
         grid.AreApart(rows.cell(row_cluster), grid.ImageOf(columns.cell(column_cluster), image));
}

std::vector<Cell> ListCells(const AssemblySide& side) {
  std::vector<Cell> cells;
  ForEachCell(side, 0, [&](int32_t cluster) { cells.push_back(side.cell(cluster)); });
  return cells;
}

std::vector<Cell> CellsOfBoth(const AssemblySide& rows, const AssemblySide& columns) {
  std::vector<Cell> cells = ListCells(rows);
  if (rows.space != columns.space) std::ranges::copy(ListCells(columns), std::back_inserter(cells));
  return SortedCells(std::move(cells));
}

std::vector<int32_t> ClustersOfCells(const AssemblySide& side, const std::vector<Cell>& cells) {
  std::vector<int32_t> clusters(cells.size(), kNoCluster);
  ForEachCell(side, 0,
              [&](int32_t cluster) { clusters[IndexOfCell(cells, side.cell(cluster))] = cluster; });
  return clusters;
}

CellRules::CellRules(const AssemblySide& side, const ScaledSurface& surface,
                     const WaveSettings& settings)
    : choice_({Layer::kSingle, settings.grid.wavenumber * surface.unit}, settings.quadrature_error,
              Precision::kDouble, {.is_linear = side.space->kind() != SpaceKind::kP0}),
      gap_((std::sqrt(settings.grid.separation2) - 1) * settings.grid.width / surface.unit) {}

WaveSide MakeWaveSide(const AssemblySide& side, const std::vector<Cell>& cells,
                      const ScaledSurface& surface, const WaveSettings& settings) {
  const std::vector<int32_t> clusters = ClustersOfCells(side, cells);
  // Calls visit(cell, number of the piece in it, support) for the supports of every cell.
  const auto for_each_support = [&](const auto& visit) {
    ParallelForRanges(std::ssize(cells), 64, [&](int64_t begin, int64_t end) {
      for (int64_t cell = begin; cell < end; ++cell) {
        if (clusters[cell] == kNoCluster) continue;
        int64_t number = -1;
        int32_t triangle = -1;
        for (const CornersOfUnknown& each : SupportsByTriangle(side.unknowns(clusters[cell]))) {
          if (std::exchange(triangle, each.piece.triangle) != each.piece.triangle) ++number;
          visit(cell, number, each);
        }
      }
    });
  };
  WaveSide result = {side.space->size(), std::vector<int64_t>(cells.size() + 1), {}};
  for_each_support([&](int64_t cell, int64_t number, const CornersOfUnknown& /*support*/) {
    result.starts[cell + 1] = number + 1;
  });
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  constexpr int32_t kNone = WavePiece::kNoUnknown;
  result.pieces.resize(result.starts.back(), {{}, {kNone, kNone, kNone}, kNone});

  const WaveGrid& grid = settings.grid;
  const CellRules rules(side, surface, settings);
  for_each_support([&](int64_t cell, int64_t number, const CornersOfUnknown& support) {
    WavePiece& piece = result.pieces[result.starts[cell] + number];
    for (int i = 0; i < 3; ++i) {
      if ((support.piece.corners >> i & 1) != 0) piece.unknowns[i] = support.unknown;
    }
    if (piece.rule != kNone) return;
    const TriangleShape& shape = surface.shapes[support.piece.triangle];
    const Vec3 center = Cast<double>(cells[cell]) + Vec3{0.5, 0.5, 0.5};
    for (int i = 0; i < 3; ++i)
      piece.corners[i] = grid.InCells(surface.unit * shape.corners[i]) - center;
    piece.rule = rules.LevelFor(shape.radius);
  });
  return result;
}

WaveMatrixParts MakeWaveParts(const Weights& weights, const AssemblySide& rows,
                              const AssemblySide& columns, const ScaledSurface& surface,
                              const WaveSettings& settings) {
  WaveMatrixParts parts = {settings.grid, weights, CellsOfBoth(rows, columns), {}, {}};
  const auto make = [&](const AssemblySide& side) {
    return std::make_shared<const WaveSide>(MakeWaveSide(side, parts.cells, surface, settings));
  };
  parts.rows = make(rows);
  parts.columns = rows.space == columns.space ? parts.rows : make(columns);
  return parts;
}

}  // namespace h2bem
