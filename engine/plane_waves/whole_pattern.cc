#include "engine/plane_waves/whole_pattern.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "engine/base/threads.h"
#include "engine/plane_waves/resampling_loops.h"

namespace h2bem {
namespace {

// A level has this much more than its bandwidth, so that few neighbours interpolate it.
constexpr double kOversampling = 1.3;
// The levels end with the first that has no more boxes. Above it, a box's cube would be much larger
// than the part of the body in it.
constexpr int32_t kMostTopBoxes = 64;
// Below this error, the sums on the way up need double precision.
constexpr double kLeastSinglePatternError = 1e-5;

}  // namespace

WholePattern::WholePattern(const WaveGrid& grid, std::vector<Cell> cells, const Vec3& center,
                           int degree)
    : tree_(std::move(cells)),
      center_(center),
      whole_(MakeLevel(grid, {degree, Precision::kDouble})) {
  const Precision precision =
      grid.error < kLeastSinglePatternError ? Precision::kDouble : grid.least_precision;
  std::vector<LevelChoice> choices;
  for (int level = 0; level == 0 || tree_.size(level - 1) > kMostTopBoxes; ++level) {
    const int bandwidth = BandwidthOfLevel(grid, level);
    choices.push_back(
        {level == 0 ? bandwidth : static_cast<int>(kOversampling * bandwidth), precision});
  }
  levels_ = MakeLevels(grid, choices);
  whole_.resampling =
      MakeResampling(grid, static_cast<int>(levels_.size()) - 1, levels_.back(), whole_);
}

Reals WholePattern::PatternOf(int level, int32_t box, ListSources list_sources, TraceKind traces,
                              const Progress& progress) const {
  Reals pattern(levels_[level].pattern_reals(), levels_[level].precision);
  if (level == 0) {
    thread_local std::vector<WavePoint> sources;
    sources.clear();
    list_sources(box, sources);
    Radiate(levels_[0], sources, traces, pattern.data());
    return pattern;
  }
  std::memset(pattern.data(), 0, pattern.bytes());
  const auto [begin, end] = tree_.children(level, box);
  for (int32_t child = begin; child < end && !progress.cancelled(); ++child) {
    AddToParent(levels_[level - 1], levels_[level],
                PatternOf(level - 1, child, list_sources, traces, progress).data(),
                OctantInParent(tree_.boxes(level - 1)[child]), pattern.data());
  }
  return pattern;
}

std::vector<double> WholePattern::Compute(ListSources list_sources, TraceKind traces,
                                          const Progress& progress) const {
  const int top = static_cast<int>(levels_.size()) - 1;
  std::vector<Reals> tops(tree_.size(top));
  ParallelFor(std::ssize(tops), [&](int64_t box) {
    tops[box] = PatternOf(top, static_cast<int32_t>(box), list_sources, traces, progress);
  });
  // A fixed number of partial sums keeps the bits the same on any number of threads.
  std::array<std::vector<double>, 2> sums;
  ParallelFor(std::ssize(sums), [&](int64_t part) {
    sums[part].resize(whole_.pattern_reals());
    std::vector<double> child(levels_[top].pattern_reals());
    std::vector<double> shift(whole_.pattern_reals());
    for (int64_t box = part; box < std::ssize(tops) && !progress.cancelled();
         box += std::ssize(sums)) {
      WithReal(levels_[top].precision, [&]<class Real>(Real) {
        std::copy_n(reinterpret_cast<const Real*>(tops[box].data()), child.size(), child.begin());
      });
      const WavePoint unit_charge = {tree_.Center(top, static_cast<int32_t>(box)) - center_, {}, 1};
      Radiate(whole_, {&unit_charge, 1}, TraceKind::kValue,
              reinterpret_cast<std::byte*>(shift.data()));
      AddShifted(whole_.resampling.up, child.data(), shift.data(), sums[part].data());
    }
  });
  for (size_t i = 0; i < sums[0].size(); ++i) sums[0][i] += sums[1][i];
  return std::move(sums[0]);
}

}  // namespace h2bem
