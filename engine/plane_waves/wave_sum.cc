#include "engine/plane_waves/wave_sum.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/base/workspace.h"
#include "engine/plane_waves/resampling_loops.h"

namespace h2bem {
namespace {

// Siblings meet mostly the same boxes. So they take turns with so many blocks of their patterns,
// whose tables and sources stay in the cache.
constexpr int64_t kBlocksAtOnce = 2;
// The boxes of the top level have no parent, and go in groups of this size.
constexpr int64_t kTopGroup = 4;
// From this level up, a box has enough work below it for a task of its own.
constexpr int kLeastParallelLevel = 2;
// Passing a pattern to a child costs as much as evaluating it at so many targets.
constexpr int64_t kTargetsOfAChild = 6;
constexpr double kBytesOfATopPair = 64;

void ForEachBox(int level, Octree::Range range, absl::FunctionRef<void(int32_t)> body) {
  if (level >= kLeastParallelLevel) {
    ParallelFor(range.end - range.begin,
                [&](int64_t i) { body(range.begin + static_cast<int32_t>(i)); });
  } else {
    for (int32_t box = range.begin; box < range.end; ++box) body(box);
  }
}

}  // namespace

class WaveSum::Pass {
 public:
  Pass(const WaveSum& sum, std::byte* memory, const Progress& progress)
      : sum_(sum), levels_(sum.levels_), progress_(progress) {
    for (int level = 0; level < std::ssize(levels_); ++level) {
      outgoing_.push_back(memory);
      memory += sum.sources_.size(level) * levels_[level].pattern_bytes();
    }
  }

  void GoUp(int level, int32_t box, ListSources list_sources, TraceKind traces) const {
    if (progress_.cancelled()) return;
    std::byte* pattern = Outgoing(level, box);
    if (level == 0) {
      thread_local std::vector<WavePoint> sources;
      sources.clear();
      list_sources(box, sources);
      Radiate(levels_[0], sources, traces, pattern);
      return;
    }
    const Octree::Range children = sum_.sources_.children(level, box);
    ForEachBox(level - 1, children,
               [&](int32_t child) { GoUp(level - 1, child, list_sources, traces); });
    std::memset(pattern, 0, levels_[level].pattern_bytes());
    for (int32_t child = children.begin; child < children.end; ++child) {
      AddToParent(levels_[level - 1], levels_[level], Outgoing(level - 1, child),
                  OctantInParent(sum_.sources_.boxes(level - 1)[child]), pattern);
    }
  }

  // Depth first, only the incoming patterns along one path are in memory. `parent` is null at the
  // top.
  void GoDown(int level, Octree::Range siblings, const std::byte* parent, TakePattern take) const {
    if (progress_.cancelled()) return;
    const WaveLevel& here = levels_[level];
    const Interactions& interactions = sum_.interactions_[level];
    const Reals patterns((siblings.end - siblings.begin) * here.pattern_reals(), here.precision);
    const auto incoming = [&](int32_t box) {
      return patterns.data() + (box - siblings.begin) * here.pattern_bytes();
    };
    if (parent == nullptr) std::memset(patterns.data(), 0, patterns.bytes());
    for (int32_t box = siblings.begin; box < siblings.end && parent != nullptr; ++box) {
      PassToChild(here, levels_[level + 1], parent, OctantInParent(sum_.targets_.boxes(level)[box]),
                  incoming(box));
    }
    for (int64_t block = 0; block < here.directions.blocks(); block += kBlocksAtOnce) {
      for (int32_t box = siblings.begin; box < siblings.end; ++box) {
        Translate(here, interactions.into(box), sum_.tables_[level].data(), outgoing_[level], block,
                  std::min(block + kBlocksAtOnce, here.directions.blocks()), incoming(box));
      }
    }
    ForEachBox(level, siblings, [&](int32_t box) {
      if (interactions.is_last[box]) {
        take(level, box, incoming(box));
      } else {
        GoDown(level - 1, sum_.targets_.children(level, box), incoming(box), take);
      }
    });
  }

 private:
  std::byte* Outgoing(int level, int32_t box) const {
    return outgoing_[level] + box * levels_[level].pattern_bytes();
  }

  const WaveSum& sum_;
  const std::vector<WaveLevel>& levels_;
  const Progress& progress_;
  std::vector<std::byte*> outgoing_;
};

WaveSum::WaveSum(std::vector<Cell> targets, std::vector<Cell> sources)
    : targets_(std::move(targets)), sources_(std::move(sources), targets_.levels()) {
  if (targets_.levels() < sources_.levels())
    targets_ = Octree(targets_.boxes(0), sources_.levels());
}

absl::StatusOr<WaveSum> WaveSum::Plan(const WaveGrid& grid, std::vector<Cell> targets,
                                      std::vector<Cell> sources,
                                      std::span<const int64_t> target_counts,
                                      const Progress& progress) {
  WaveSum sum(std::move(targets), std::move(sources));
  const std::vector<LevelChoice> choices = ChooseLevels(grid, sum.targets_, sum.sources_);
  // Small bodies that are far from each other leave many boxes on the top level. Each pair of those
  // has a translation, and may have a table of its own.
  const int top = static_cast<int>(choices.size()) - 1;
  if (!DiesOutAcrossBox(grid, top + 1)) {
    const double pairs =
        1.0 * ImageCount(grid.mirrors) * sum.targets_.size(top) * sum.sources_.size(top);
    const double bytes = kBytesOfATopPair * pairs + 32.0 * PatternReals(choices.back().degree);
    H2BEM_RETURN_IF_ERROR(CheckMemory(std::llround(std::min(bytes, 1e18)), "the plane waves"));
  }
  const auto passes_on = [&](int level, int32_t box) {
    if (target_counts.empty()) return true;
    const Octree::Range cells = sum.targets_.cells(level, box);
    const Octree::Range children = sum.targets_.children(level, box);
    return target_counts[cells.end] - target_counts[cells.begin] >
           kTargetsOfAChild * (children.end - children.begin);
  };
  std::vector<Interactions>& found = sum.interactions_;
  found = FindInteractions(grid, sum.targets_, sum.sources_, choices, passes_on, progress);
  H2BEM_RETURN_IF_ERROR(progress.status());
  while (found.size() > 1 && found.back().translations.empty() && target_counts.empty())
    found.pop_back();
  sum.levels_ = MakeLevels(grid, std::span(choices).first(found.size()));
  return sum;
}

int64_t WaveSum::TableBytes(size_t level) const {
  return std::ssize(interactions_[level].tables) * levels_[level].pattern_bytes();
}

int64_t WaveSum::bytes() const {
  // The levels above the cells add a third to the two trees.
  int64_t bytes = (targets_.size(0) + sources_.size(0)) * int64_t{sizeof(Cell) + 6};
  for (size_t level = 0; level < levels_.size(); ++level)
    bytes += levels_[level].bytes() + interactions_[level].bytes() + TableBytes(level);
  return bytes;
}

int64_t WaveSum::working_bytes() const {
  int64_t bytes = 0;
  for (int level = 0; level < std::ssize(levels_); ++level)
    bytes += sources_.size(level) * levels_[level].pattern_bytes();
  return bytes;
}

absl::Status WaveSum::TabulateAll(const Progress& progress) {
  for (size_t index = 0; index < levels_.size(); ++index) {
    const WaveLevel& level = levels_[index];
    const std::vector<Interactions::Table>& wanted = interactions_[index].tables;
    H2BEM_ASSIGN_OR_RETURN(Arena tables, Arena::Create(TableBytes(index), "the plane waves"));
    const double width = std::ldexp(1.0, static_cast<int>(index));
    ParallelFor(std::ssize(wanted), [&](int64_t i) {
      if (progress.cancelled()) return;
      Tabulate(level, width * Cast<double>(wanted[i].offset), wanted[i].sign,
               tables.data() + i * level.pattern_bytes());
    });
    tables_.push_back(std::move(tables));
  }
  return progress.status();
}

absl::Status WaveSum::Evaluate(ListSources list_sources, TraceKind source_traces, TakePattern take,
                               const Progress& progress) const {
  H2BEM_ASSIGN_OR_RETURN(Arena workspace, BorrowWorkspace(working_bytes(), "the plane waves"));
  const Pass pass(*this, workspace.data(), progress);
  const int top = static_cast<int>(levels_.size()) - 1;
  ParallelFor(sources_.size(top), [&](int64_t box) {
    pass.GoUp(top, static_cast<int32_t>(box), list_sources, source_traces);
  });
  ParallelForRanges(targets_.size(top), kTopGroup, [&](int64_t begin, int64_t end) {
    pass.GoDown(top, {static_cast<int32_t>(begin), static_cast<int32_t>(end)}, nullptr, take);
  });
  ReturnWorkspace(std::move(workspace));
  return progress.status();
}

}  // namespace h2bem
