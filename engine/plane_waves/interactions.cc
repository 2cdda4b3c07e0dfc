#include "engine/plane_waves/interactions.h"

#include <array>
#include <cstdlib>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace h2bem {
namespace {

struct SourceBox {
  int32_t box;
  int32_t image;
};

class InteractionFinder {
 public:
  InteractionFinder(const WaveGrid& grid, const Octree& targets, const Octree& sources,
                    std::span<const LevelChoice> levels, PassesOn passes_on)
      : grid_(grid),
        targets_(targets),
        sources_(sources),
        levels_(levels),
        passes_on_(passes_on),
        found_(levels.size()),
        numbers_(levels.size()) {
    for (size_t level = 0; level < levels.size(); ++level) {
      found_[level].starts.resize(targets.size(static_cast<int>(level)) + 1);
      found_[level].is_last.resize(targets.size(static_cast<int>(level)));
    }
    for (int image = 0; image < ImageCount(grid.mirrors); ++image) {
      axes_[image] = grid.AxesOf(image);
      is_odd_[image] = ImageSign(grid.mirrors, image) < 0;
    }
  }

  // Depth first, a level's boxes come in their order.
  void Visit(int level, int32_t box, const std::vector<SourceBox>& undecided) {
    Interactions& found = found_[level];
    const Cell& target = targets_.boxes(level)[box];
    std::vector<SourceBox> for_children;
    for (const SourceBox& source : undecided) {
      const Cell place = grid_.ImageOf(sources_.boxes(level)[source.box], source.image);
      const int64_t distance2 = SquaredDistance(target, place);
      if (distance2 >= levels_[level].separation2) {
        if (!HasDiedOut(grid_, level, distance2)) Add(level, source, target - place);
      } else if (level > 0) {
        const auto [begin, end] = sources_.children(level, source.box);
        for (int32_t child = begin; child < end; ++child)
          for_children.push_back({child, source.image});
      }
    }
    found.starts[box + 1] = std::ssize(found.translations);
    found.is_last[box] = level == 0 || (for_children.empty() && !passes_on_(level, box));
    if (found.is_last[box]) return;
    const auto [begin, end] = targets_.children(level, box);
    for (int32_t child = begin; child < end; ++child) Visit(level - 1, child, for_children);
  }

  std::vector<Interactions> Finish() && {
    for (Interactions& found : found_) {
      // The boxes that were not visited have no translations.
      for (size_t box = 1; box < found.starts.size(); ++box)
        found.starts[box] = std::max(found.starts[box], found.starts[box - 1]);
      found.translations.shrink_to_fit();
    }
    return std::move(found_);
  }

 private:
  void Add(int level, const SourceBox& source, const Cell& offset) {
    Interactions& found = found_[level];
    const Cell size = {std::abs(offset.x), std::abs(offset.y), std::abs(offset.z)};
    const bool is_odd = is_odd_[source.image];
    const auto [number, is_new] = numbers_[level].try_emplace(
        std::pair(int64_t{size.x} << 32 | size.y, 2 * size.z + (is_odd ? 1 : 0)),
        found.tables.size());
    if (is_new) found.tables.push_back({size, is_odd ? -1.0 : 1.0});
    const uint32_t octant =
        (offset.x < 0 ? 1 : 0) | (offset.y < 0 ? 2 : 0) | (offset.z < 0 ? 4 : 0);
    found.translations.push_back(
        {static_cast<uint32_t>(source.box), axes_[source.image], number->second, octant});
  }

  const WaveGrid& grid_;
  const Octree& targets_;
  const Octree& sources_;
  std::span<const LevelChoice> levels_;
  PassesOn passes_on_;
  std::array<uint32_t, 8> axes_ = {};
  std::array<bool, 8> is_odd_ = {};
  std::vector<Interactions> found_;
  std::vector<absl::flat_hash_map<std::pair<int64_t, int32_t>, uint32_t>> numbers_;
};

}  // namespace

int64_t Interactions::bytes() const {
  return static_cast<int64_t>(starts.size() * sizeof(int64_t) +
                              translations.size() * sizeof(Translation) +
                              tables.size() * sizeof(Table));
}

std::vector<Interactions> FindInteractions(const WaveGrid& grid, const Octree& targets,
                                           const Octree& sources,
                                           std::span<const LevelChoice> levels, PassesOn passes_on,
                                           const Progress& progress) {
  const int top = static_cast<int>(levels.size()) - 1;
  std::vector<SourceBox> all;
  for (int32_t image = 0; image < ImageCount(grid.mirrors); ++image) {
    for (int32_t box = 0; box < sources.size(top); ++box) all.push_back({box, image});
  }
  InteractionFinder finder(grid, targets, sources, levels, passes_on);
  for (int32_t box = 0; box < targets.size(top) && !progress.cancelled(); ++box)
    finder.Visit(top, box, all);
  return std::move(finder).Finish();
}

}  // namespace h2bem
