#include "engine/precond/stored_means.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace h2bem {
namespace {

// The mean of 1/(4πr) up to the second moments, unless the fourth would exceed about a thousandth.
std::optional<double> MeanFromAfar(const GaussianCell& a, const GaussianCell& b) {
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

struct PatchMember {
  int32_t position;
  int32_t panel;
  int32_t index;  // Its place among the triangles that were asked for.
  double factor;  // A mean is an entry of H times the factors of its two triangles.
};

}  // namespace

StoredMeans::StoredMeans(std::shared_ptr<const H2Matrix> matrix, std::span<const double> areas)
    : matrix_(std::move(matrix)), areas_(areas), places_(areas.size()) {
  const std::vector<int32_t>& permutation = matrix_->rows().tree.permutation;
  for (int32_t index = 0; const Panel& panel : matrix_->near().layout.panels) {
    for (int64_t position = panel.rows.slot; position < panel.rows.slot + panel.rows.size;
         ++position)
      places_[permutation[position]] = {static_cast<int32_t>(position), index};
    ++index;
  }
}

std::optional<std::vector<double>> StoredMeans::Between(std::span<const int32_t> triangles,
                                                        std::span<const GaussianCell> cells) const {
  const int64_t size = std::ssize(triangles);
  std::vector<PatchMember> members;
  members.reserve(size);
  for (const int32_t triangle : triangles) {
    const auto [position, panel] = places_[triangle];
    members.push_back({position, panel, static_cast<int32_t>(members.size()),
                       matrix_->rows().scale[position] / areas_[triangle]});
  }
  std::ranges::sort(members, {}, &PatchMember::position);
  // The operator has the blocks on and below the diagonal, with each panel's in order.
  const BlockStore& store = matrix_->near();
  std::vector<double> means(size * size);
  std::vector<int32_t> columns(size);
  for (int64_t begin = 0, end = 0; begin < size; begin = end) {
    while (end < size && members[end].panel == members[begin].panel) ++end;
    const Panel& panel = store.layout.panels[members[begin].panel];
    const PanelBlock* block = store.layout.blocks_of(panel).data();
    for (int64_t j = 0; j < end; ++j) {
      while (block->slot + block->size <= members[j].position) ++block;
      const int64_t within = members[j].position - block->slot;
      columns[j] = within < 0 ? -1 : static_cast<int32_t>(block->first_column + within);
    }
    const bool is_whole = WithReal(PrecisionOf(panel.storage), [&]<class Real>(Real) {
      for (int64_t i = begin; i < end; ++i) {
        const PatchMember& row = members[i];
        const Real* entries = reinterpret_cast<const Real*>(store.entries_of(panel)) +
                              (row.position - panel.rows.slot) * panel.columns;
        for (int64_t j = 0; j <= i; ++j) {
          const PatchMember& column = members[j];
          const std::optional<double> mean =
              columns[j] >= 0 ? row.factor * column.factor * entries[columns[j]]
                              : MeanFromAfar(cells[row.index], cells[column.index]);
          if (!mean) return false;
          means[row.index * size + column.index] = means[column.index * size + row.index] = *mean;
        }
      }
      return true;
    });
    if (!is_whole) return std::nullopt;
  }
  return means;
}

}  // namespace h2bem
