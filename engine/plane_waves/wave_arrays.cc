#include "engine/plane_waves/wave_arrays.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

// Every grid that is chosen lies well within these.
constexpr double kLeastPhaseOfACell = 0.5;
constexpr double kMostPhaseOfACell = 1000;
constexpr int kMostSeparation2 = 16;
constexpr double kFarthestCorner = 10;

absl::Status UnsoundWaves(const char* fault) {
  return absl::InvalidArgumentError(absl::StrCat("the plane waves' ", fault));
}

bool IsSound(const WaveGrid& grid) {
  const std::complex<double> phase = grid.wavenumber * grid.width;
  return grid.width > 0 && std::abs(phase) >= kLeastPhaseOfACell &&
         std::abs(phase) <= kMostPhaseOfACell && phase.imag() >= 0 &&
         phase.imag() <= std::abs(phase.real()) && grid.separation2 >= 4 &&
         grid.separation2 <= kMostSeparation2 && grid.overhang >= 0 && grid.overhang <= 2 &&
         grid.error > 0 && grid.error < 1 && ChooseForCells(grid).has_value();
}

absl::StatusOr<std::vector<Cell>> RestoreCells(const std::vector<int32_t>& numbers) {
  if (numbers.empty() || numbers.size() % kNumbersOfACell != 0)
    return UnsoundWaves("cells are incomplete");
  std::vector<Cell> cells;
  for (size_t first = 0; first < numbers.size(); first += kNumbersOfACell) {
    const Cell cell = {numbers[first], numbers[first + 1], numbers[first + 2]};
    if (std::min({cell.x, cell.y, cell.z}) < -kMostCells ||
        std::max({cell.x, cell.y, cell.z}) > kMostCells ||
        (!cells.empty() && !ComesBefore(cells.back(), cell))) {
      return UnsoundWaves("cells are out of range or out of order");
    }
    cells.push_back(cell);
  }
  return cells;
}

absl::StatusOr<WavePiece> RestorePiece(const WaveArrays::Side& side, int64_t index) {
  WavePiece piece = {};
  for (int i = 0; i < kCornerNumbers; ++i) {
    const double coordinate = side.corners[index * kCornerNumbers + i];
    if (!std::islessequal(std::abs(coordinate), kFarthestCorner))
      return UnsoundWaves("triangles leave their cells");
    piece.corners[i / 3][i % 3] = coordinate;
  }
  const int32_t* numbers = &side.functions[index * kFunctionNumbers];
  const auto* rule = std::ranges::find(kRuleSizes, numbers[3], &RuleSize::degree);
  if (rule == kRuleSizes.end()) return UnsoundWaves("rules have an unknown degree");
  piece.rule = static_cast<int32_t>(rule - kRuleSizes.begin());
  std::copy_n(numbers, 3, piece.unknowns.begin());
  return piece;
}

absl::StatusOr<std::shared_ptr<const WaveSide>> RestoreWaveSide(const WaveArrays& arrays,
                                                                int index) {
  const WaveArrays::Side& given = arrays.sides[index];
  WaveSide side = {given.size, {0}, {}};
  for (size_t count = 3 + index; count < arrays.cells.size(); count += kNumbersOfACell) {
    if (arrays.cells[count] < 0) return UnsoundWaves("cells have a negative count");
    side.starts.push_back(side.starts.back() + arrays.cells[count]);
  }
  if (std::ssize(given.corners) != kCornerNumbers * side.starts.back() ||
      std::ssize(given.functions) != kFunctionNumbers * side.starts.back()) {
    return UnsoundWaves("triangles are not as many as their cells say");
  }
  H2BEM_RETURN_IF_ERROR(
      CheckMemory(side.starts.back() * int64_t{sizeof(WavePiece)}, "the plane waves"));
  side.pieces.reserve(side.starts.back());
  // Two cells are computed at once, and must not add to the same row.
  std::vector<int32_t> owners(given.size, -1);
  for (int32_t cell = 0; cell + 1 < std::ssize(side.starts); ++cell) {
    for (int64_t piece = side.starts[cell]; piece < side.starts[cell + 1]; ++piece) {
      H2BEM_ASSIGN_OR_RETURN(side.pieces.emplace_back(), RestorePiece(given, piece));
      for (const int32_t unknown : side.pieces.back().unknowns) {
        if (unknown == WavePiece::kNoUnknown) continue;
        if (unknown < 0 || unknown >= given.size ||
            (owners[unknown] >= 0 && owners[unknown] != cell))
          return UnsoundWaves("unknowns are out of range, or in two cells");
        owners[unknown] = cell;
      }
    }
  }
  return std::make_shared<const WaveSide>(std::move(side));
}

}  // namespace

int32_t CellNumber(const WaveMatrixParts& parts, int64_t entry) {
  const auto cell = static_cast<int32_t>(entry / kNumbersOfACell);
  const auto column = static_cast<int>(entry % kNumbersOfACell);
  if (column < 3) return parts.cells[cell][column];
  return static_cast<int32_t>((column == 3 ? parts.rows : parts.columns)->of_cell(cell).size());
}

double CornerNumber(const WaveSide& side, int64_t entry) {
  return side.pieces[entry / kCornerNumbers].corners[entry / 3 % 3][static_cast<int>(entry % 3)];
}

int32_t FunctionNumber(const WaveSide& side, int64_t entry) {
  const WavePiece& piece = side.pieces[entry / kFunctionNumbers];
  const int64_t column = entry % kFunctionNumbers;
  return column < 3 ? piece.unknowns[column] : kRuleSizes[piece.rule].degree;
}

absl::StatusOr<std::unique_ptr<WaveMatrix>> RestoreWaves(const WaveArrays& arrays, bool transposes,
                                                         const Progress& progress) {
  const auto is_finite = [&](Term term) { return std::isfinite(std::abs(arrays.weights[term])); };
  if (!IsSound(arrays.grid) || !arrays.weights.has_kernel() ||
      !std::ranges::all_of(kTerms, is_finite)) {
    return UnsoundWaves("grid or weights are out of range");
  }
  if (arrays.has_one_side && arrays.sides[0].size != arrays.sides[1].size)
    return UnsoundWaves("one side serves rows and columns of different numbers");
  WaveMatrixParts parts = {arrays.grid, arrays.weights, {}, {}, {}};
  H2BEM_ASSIGN_OR_RETURN(parts.cells, RestoreCells(arrays.cells));
  H2BEM_ASSIGN_OR_RETURN(parts.rows, RestoreWaveSide(arrays, 0));
  parts.columns = parts.rows;
  if (!arrays.has_one_side) {
    H2BEM_ASSIGN_OR_RETURN(parts.columns, RestoreWaveSide(arrays, 1));
  }
  if (transposes) parts = parts.Transposed();
  H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<WaveMatrix> waves,
                         WaveMatrix::Plan(std::move(parts), progress));
  H2BEM_RETURN_IF_ERROR(waves->TabulateAll(progress));
  return waves;
}

}  // namespace h2bem
