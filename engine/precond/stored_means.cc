#include "engine/precond/stored_means.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/base/portable.h"
#include "engine/base/threads.h"

namespace h2bem {
namespace {

// The mean of 1/(4πr) up to the second moments, unless the fourth would exceed about a thousandth.
H2BEM_HOST_INLINE std::optional<double> MeanFromAfar(const GaussianCell& a, const GaussianCell& b) {
  constexpr double kMostSpread2 = 0.04;
  const Vec3 z = a.center - b.center;
  const auto sum = [&](int i) { return a.covariance[i] + b.covariance[i]; };
  const double inverse2 = 1 / Dot(z, z);
  const double spread2 = (sum(0) + sum(1) + sum(2)) * inverse2;
  if (!(spread2 <= kMostSpread2)) return std::nullopt;
  const double along = sum(0) * z.x * z.x + sum(1) * z.y * z.y + sum(2) * z.z * z.z +
                       2 * (sum(3) * z.x * z.y + sum(4) * z.y * z.z + sum(5) * z.z * z.x);
  return std::sqrt(inverse2) * (1 + 1.5 * along * inverse2 * inverse2 - spread2 / 2) *
         (std::numbers::inv_pi / 4);
}

}  // namespace

StoredMeans::StoredMeans(std::shared_ptr<const H2Matrix> matrix, const CellLevels& cells,
                         double unit)
    : matrix_(std::move(matrix)),
      clouds_(cells.levels().front().cells),
      unit_(unit),
      places_(clouds_.size()) {
  const MatrixSide& rows = matrix_->rows();
  std::vector<int32_t> cell_of(rows.size(), -1);
  for (int32_t cell = 0; const int32_t triangle : cells.triangles()) cell_of[triangle] = cell++;
  const double root = std::sqrt(unit);
  const std::vector<Panel>& panels = matrix_->near().layout.panels;
  ParallelForRanges(std::ssize(panels), 256, [&](int64_t begin, int64_t end) {
    for (auto index = static_cast<int32_t>(begin); index < end; ++index) {
      const Panel& panel = panels[index];
      for (int64_t position = panel.rows.slot; position < panel.rows.slot + panel.rows.size;
           ++position) {
        const int32_t cell = cell_of[rows.tree.permutation[position]];
        if (cell < 0) continue;
        places_[cell] = {static_cast<int32_t>(position), index,
                         root * rows.scale[position] / clouds_[cell].area};
      }
    }
  });
}

template <class Real>
std::optional<AnyPatchMeans> StoredMeans::BetweenAs(std::span<const int32_t> cells) const {
  const int64_t size = std::ssize(cells);
  std::vector<Place> places(size);
  std::vector<Real> factors(PadToLanes(size));
  for (int64_t i = 0; i < size; ++i) {
    places[i] = places_[cells[i]];
    factors[i] = static_cast<Real>(places[i].factor);
  }
  // The operator has the blocks on and below the diagonal, with each panel's in order.
  const BlockStore& store = matrix_->near();
  PatchMeans<Real> means(size);
  std::vector<int32_t> columns(PadToLanes(size));
  std::vector<int32_t> missing;
  for (int64_t begin = 0, end = 0; begin < size; begin = end) {
    while (end < size && places[end].panel == places[begin].panel) ++end;
    const Panel& panel = store.layout.panels[places[begin].panel];
    const PanelBlock* block = store.layout.blocks_of(panel).data();
    missing.clear();
    for (int32_t j = 0; j < end; ++j) {
      while (block->slot + block->size <= places[j].position) ++block;
      const int64_t within = places[j].position - block->slot;
      if (within < 0) missing.push_back(j);
      columns[j] = within < 0 ? 0 : static_cast<int32_t>(block->first_column + within);
    }
    const auto row_of = [&](int64_t i) {
      return reinterpret_cast<const Real*>(store.entries_of(panel)) +
             (places[i].position - panel.rows.slot) * panel.columns;
    };
    // The rows come from main memory, so all their cache lines are asked for at once.
    constexpr int32_t kRealsInLine = 64 / sizeof(Real);
    for (int64_t j = 0, reached = -1; j < end; ++j) {
      if (columns[j] <= reached) continue;
      for (int64_t i = begin; i < end; ++i) __builtin_prefetch(row_of(i) + columns[j]);
      reached = columns[j] + kRealsInLine / 2;
    }
    for (int64_t i = begin; i < end; ++i) {
      const Real* entries = row_of(i);
      const Real factor = factors[i];
      Real* row = means.row(i);
      // Four at a time fill a SIMD vector, and the row has room for them.
      for (int64_t j = 0; j <= i; j += 4) {
        const std::array<Real, 4> four = {entries[columns[j]], entries[columns[j + 1]],
                                          entries[columns[j + 2]], entries[columns[j + 3]]};
        std::array<Real, 4> scaled = {};
        for (int k = 0; k < 4; ++k) scaled[k] = factor * factors[j + k] * four[k];
        std::ranges::copy(scaled, row + j);
      }
      for (int64_t j = i + 1; j % 4 != 0; ++j) row[j] = 0;
    }
    for (const int32_t j : missing) {
      for (int64_t i = begin; i < end; ++i) {
        const std::optional<double> mean = MeanFromAfar(clouds_[cells[i]], clouds_[cells[j]]);
        if (!mean) return std::nullopt;
        means.row(i)[j] = static_cast<Real>(unit_ * *mean);
      }
    }
  }
  return means;
}

// No near block of the single layer is quantised, so they all have one precision.
std::optional<AnyPatchMeans> StoredMeans::Between(std::span<const int32_t> cells) const {
  return WithReal(PrecisionOf(matrix_->near().layout.panels.front().storage),
                  [&]<class Real>(Real) { return BetweenAs<Real>(cells); });
}

}  // namespace h2bem
