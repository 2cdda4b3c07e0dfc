#include "engine/multipoles/multipole_sum.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/base/workspace.h"
#include "engine/multipoles/truncation.h"

namespace h2bem {
namespace {

// A batch has enough boxes to use each table many times, and few enough to share out the work.
constexpr int32_t kMostBoxesInBatch = 128;
constexpr int32_t kLeastBoxesInBatch = 16;
constexpr int32_t kBatchesOfALevel = 8;

// entry(row, column) is complex.
template <class Entry>
SeriesTable MakeTable(int row_degree, int column_degree, bool is_complex, Precision precision,
                      const Entry& entry) {
  SeriesTable table = {HarmonicCount(row_degree), HarmonicCount(column_degree), is_complex, {}};
  const int64_t stride = PadToLanes(table.rows);
  const int64_t plane = stride * table.columns;
  table.entries = Reals(plane * (is_complex ? 2 : 1), precision);
  WithReal(precision, [&]<class Real>(Real) {
    Real* out = reinterpret_cast<Real*>(table.entries.data());
    for (int column = 0; column < table.columns; ++column) {
      for (int row = 0; row < stride; ++row, ++out) {
        // Smaller entries count for nothing, and their products would be slow denormal numbers.
        const auto rounded = [](double x) {
          return static_cast<Real>(std::abs(x) < 1e-20 ? 0 : x);
        };
        const std::complex<double> value = row < table.rows ? entry(row, column) : 0;
        out[0] = rounded(value.real());
        if (is_complex) out[plane] = rounded(value.imag());
      }
    }
  });
  return table;
}

}  // namespace

MultipoleSum::MultipoleSum(const WaveGrid& grid, std::vector<Cell> cells, const Progress& progress)
    : grid_(grid), tree_(std::move(cells)) {
  std::vector<LevelChoice> choices;
  for (int level = 0; level < tree_.levels(); ++level) {
    const int64_t separation2 = MultipoleSeparation2(grid, level);
    if (level > 0 && !MultipoleDegree(grid, level, separation2)) break;
    choices.push_back({.separation2 = separation2});
  }
  std::vector<Interactions> found = FindInteractions(
      grid, tree_, tree_, choices, [](int /*level*/, int32_t /*box*/) { return true; }, progress);
  while (found.size() > 1 && found.back().translations.empty()) found.pop_back();
  for (const Interactions& interactions : found) AddLevel(interactions);
}

int MultipoleSum::DegreeAt(int level, int64_t distance2, double slack) const {
  return MultipoleDegree(grid_, level, distance2, slack).value_or(kMostMultipoleDegree);
}

SeriesShape MultipoleSum::ShapeOf(int level, int parts, double slack) const {
  const Level& own = levels_[level];
  return {slack > 1 ? std::min(own.degree, DegreeAt(level, own.nearest2, slack)) : own.degree,
          grid_.least_precision, parts};
}

void MultipoleSum::AddLevel(const Interactions& interactions) {
  const int index = static_cast<int>(levels_.size());
  Level level;
  // The series of a level serve the levels above it too, whose boxes lie so far off at least.
  level.nearest2 = std::max<int64_t>(MultipoleSeparation2(grid_, index), 10);
  level.degree = DegreeAt(index, level.nearest2, 1);
  for (const Interactions::Table& place : interactions.tables) {
    const int64_t distance2 = SquaredDistance(place.offset, {});
    level.nearest2 = std::min(level.nearest2, distance2);
    Table table = {place, DegreeAt(index, distance2, 1), nullptr, false};
    for (size_t below = 0; below < levels_.size() && grid_.wavenumber == 0.0; ++below) {
      for (const Table& other : levels_[below].tables) {
        if (other.place.offset == place.offset && other.place.sign == place.sign &&
            other.degree == table.degree) {
          table.matrix = other.matrix;
        }
      }
    }
    table.is_shared = table.matrix != nullptr;
    if (!table.is_shared) table.matrix = std::make_shared<SeriesTable>();
    level.degree = std::max(level.degree, table.degree);
    level.tables.push_back(std::move(table));
  }
  const int32_t boxes = tree_.size(index);
  const int32_t size = std::clamp(boxes / kBatchesOfALevel, kLeastBoxesInBatch, kMostBoxesInBatch);
  level.batches.resize(DivideRoundingUp(boxes, size));
  ParallelForRanges(boxes, size, [&](int64_t begin, int64_t end) {
    Batch& batch = level.batches[begin / size];
    batch.starts.resize(level.tables.size() + 1);
    for (int64_t i = interactions.starts[begin]; i < interactions.starts[end]; ++i)
      ++batch.starts[interactions.translations[i].table + 1];
    std::partial_sum(batch.starts.begin(), batch.starts.end(), batch.starts.begin());
    batch.transfers.resize(batch.starts.back());
    std::vector<int32_t> next = batch.starts;
    for (auto box = static_cast<int32_t>(begin); box < end; ++box) {
      for (const Translation each : interactions.into(box)) {
        batch.transfers[next[each.table]++] = {
            each.source, static_cast<uint32_t>(each.source_octant ^ each.table_octant),
            static_cast<uint32_t>(box), each.table_octant};
      }
    }
  });
  levels_.push_back(std::move(level));
}

int64_t MultipoleSum::bytes() const {
  const auto of_table = [&](int rows, int columns) {
    return PadToLanes(HarmonicCount(rows)) * HarmonicCount(columns) *
           BytesPerReal(grid_.least_precision);
  };
  int64_t bytes = 0;
  for (int index = 0; const Level& level : levels_) {
    bytes += tree_.size(index++) * int64_t{sizeof(Cell) + sizeof(int32_t)} +
             2 * of_table(level.degree, level.degree);
    for (const Table& table : level.tables) {
      if (!table.is_shared)
        bytes += of_table(table.degree, table.degree) * (grid_.wavenumber.real() != 0 ? 2 : 1);
    }
    for (const Batch& batch : level.batches)
      bytes +=
          std::ssize(batch.transfers) * int64_t{sizeof(Transfer)} + 4 * std::ssize(batch.starts);
  }
  return bytes;
}

int64_t MultipoleSum::working_bytes(int parts) const {
  int64_t bytes = 0;
  for (int level = 0; level < std::ssize(levels_); ++level)
    bytes += int64_t{2} * tree_.size(level) * ShapeOf(level, parts, 1).bytes();
  return bytes;
}

void MultipoleSum::TabulateLevel(int index, const Progress& progress) {
  Level& level = levels_[index];
  const int below = index > 0 ? levels_[index - 1].degree : 0;
  const Translations translations(grid_.wavenumber * std::ldexp(grid_.width, index),
                                  level.degree + std::max(level.degree, below));
  const Precision precision = grid_.least_precision;
  ParallelFor(std::ssize(level.tables), [&](int64_t number) {
    const Table& table = level.tables[number];
    if (table.is_shared || progress.cancelled()) return;
    const HarmonicMatrix columns =
        translations.Across(Cast<double>(table.place.offset), table.degree);
    *table.matrix =
        MakeTable(table.degree, table.degree, grid_.wavenumber.real() != 0, precision,
                  [&](int row, int column) { return table.place.sign * columns[column][row]; });
  });
  if (index == 0) return;
  // A child's unit is half as long, which halves R_α for each degree, and g once.
  HarmonicMatrix rows = translations.ToCenter({0.25, 0.25, 0.25}, below, level.degree);
  for (size_t row = 0; row < rows.size(); ++row) {
    const double factor = std::ldexp(1.0, -static_cast<int>(std::sqrt(row)));
    for (std::complex<double>& entry : rows[row]) entry *= factor;
  }
  level.upward = MakeTable(level.degree, below, /*is_complex=*/false, precision,
                           [&](int row, int column) { return rows[column][row]; });
  level.downward = MakeTable(below, level.degree, /*is_complex=*/false, precision,
                             [&](int row, int column) { return 0.5 * rows[row][column]; });
}

absl::Status MultipoleSum::TabulateAll(const Progress& progress) {
  ParallelFor(std::ssize(levels_),
              [&](int64_t level) { TabulateLevel(static_cast<int>(level), progress); });
  return progress.status();
}

void MultipoleSum::PassBetween(int level, bool is_upward,
                               const std::vector<LevelSeries>& series) const {
  ParallelForRanges(tree_.size(level), kLeastBoxesInBatch, [&](int64_t begin, int64_t end) {
    std::vector<Transfer> transfers;
    for (auto box = static_cast<int32_t>(begin); box < end; ++box) {
      const Octree::Range children = tree_.children(level, box);
      for (int32_t child = children.begin; child < children.end; ++child) {
        const auto octant = static_cast<uint32_t>(OctantInParent(tree_.boxes(level - 1)[child]));
        transfers.push_back({static_cast<uint32_t>(is_upward ? child : box), octant,
                             static_cast<uint32_t>(is_upward ? box : child), octant});
      }
    }
    if (is_upward) {
      std::memset(series[level].of_box(begin), 0, (end - begin) * series[level].shape.bytes());
      ApplyTable(levels_[level].upward, kMostMultipoleDegree, transfers, series[level - 1],
                 series[level]);
    } else {
      ApplyTable(levels_[level].downward, kMostMultipoleDegree, transfers, series[level],
                 series[level - 1]);
    }
  });
}

absl::Status MultipoleSum::Evaluate(int parts, double slack, VisitCell radiate, VisitCell receive,
                                    const Progress& progress) const {
  H2BEM_ASSIGN_OR_RETURN(Arena workspace, BorrowWorkspace(working_bytes(parts), "the multipoles"));
  const int levels = static_cast<int>(levels_.size());
  std::vector<LevelSeries> outgoing;
  std::vector<LevelSeries> incoming;
  std::byte* next = workspace.data();
  for (std::vector<LevelSeries>* series : {&incoming, &outgoing}) {
    for (int level = 0; level < levels; ++level) {
      series->push_back({ShapeOf(level, parts, slack), next});
      next = series->back().of_box(tree_.size(level));
    }
  }
  const auto for_each_cell = [&](VisitCell visit, const LevelSeries& series) {
    ParallelForRanges(tree_.size(0), kLeastBoxesInBatch, [&](int64_t begin, int64_t end) {
      for (auto cell = static_cast<int32_t>(begin); cell < end && !progress.cancelled(); ++cell)
        visit(cell, series.of_box(cell));
    });
  };
  ParallelForRanges(
      outgoing[0].data - workspace.data(), Arena::kHugePage,
      [&](int64_t begin, int64_t end) { std::memset(workspace.data() + begin, 0, end - begin); });
  for_each_cell(radiate, outgoing[0]);
  H2BEM_RETURN_IF_ERROR(progress.status());
  for (int level = 1; level < levels; ++level) PassBetween(level, /*is_upward=*/true, outgoing);
  ParallelFor(levels, [&](int64_t index) {
    const Level& level = levels_[index];
    std::vector<int> degrees;
    degrees.reserve(level.tables.size());
    for (const Table& table : level.tables) {
      degrees.push_back(slack > 1 ? DegreeAt(static_cast<int>(index),
                                             SquaredDistance(table.place.offset, {}), slack)
                                  : table.degree);
    }
    ParallelFor(std::ssize(level.batches), [&](int64_t number) {
      const auto& [transfers, starts] = level.batches[number];
      for (size_t table = 0; table < level.tables.size() && !progress.cancelled(); ++table) {
        ApplyTable(*level.tables[table].matrix, degrees[table],
                   {transfers.data() + starts[table], transfers.data() + starts[table + 1]},
                   outgoing[index], incoming[index]);
      }
    });
  });
  for (int level = levels - 1; level > 0; --level)
    PassBetween(level, /*is_upward=*/false, incoming);
  for_each_cell(receive, incoming[0]);
  ReturnWorkspace(std::move(workspace));
  return progress.status();
}

}  // namespace h2bem
