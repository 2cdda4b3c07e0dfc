#include "engine/assembly/estimate/rank_sample.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace h2bem {
namespace {

// The largest subtrees that are small enough to sample.
std::vector<int32_t> SubtreeRoots(const ClusterTree& tree) {
  const int64_t most = std::clamp<int64_t>(tree.clusters.front().size() / 64, 512, 16384);
  std::vector<int32_t> roots;
  int64_t covered = 0;
  for (int32_t index = 0; index < std::ssize(tree.clusters); ++index) {
    const Cluster& cluster = tree.clusters[index];
    if (cluster.begin < covered || (cluster.size() > most && !cluster.is_leaf())) continue;
    roots.push_back(index);
    covered = cluster.end;
  }
  return roots;
}

// Clusters are classed by size, and a class spans half an octave.
constexpr int kSizeClasses = 64;
int SizeClass(const Cluster& cluster) { return static_cast<int>(2 * std::log2(cluster.size())); }

std::array<double, kSizeClasses> RanksByClass(const MatrixSide& side,
                                              const std::vector<bool>& sample) {
  std::array<double, kSizeClasses> sums = {};
  std::array<double, kSizeClasses> counts = {};
  int top = 0;
  for (int32_t index = 0; index < std::ssize(sample); ++index) {
    if (!sample[index]) continue;
    const int size_class = SizeClass(side.tree.clusters[index]);
    sums[size_class] += side.rank(index);
    ++counts[size_class];
    top = std::max(top, size_class);
  }
  const auto mean_of_octave = [&](int upper) {
    if (upper < 1 || counts[upper] + counts[upper - 1] == 0) return 0.0;
    return (sums[upper] + sums[upper - 1]) / (counts[upper] + counts[upper - 1]);
  };
  const double below = mean_of_octave(top - 2);
  const double growth = below > 0 ? std::clamp(mean_of_octave(top) / below, 1.0, 1.7) : 1;
  std::array<double, kSizeClasses> ranks = {};
  for (int k = 0; k < kSizeClasses; ++k) {
    if (counts[k] > 0) {
      ranks[k] = sums[k] / counts[k];
    } else if (k > 0) {
      ranks[k] = ranks[k - 1] * std::sqrt(growth);
    }
  }
  return ranks;
}

}  // namespace

std::vector<Vec3> SamplePlaces(const ClusterTree& tree) {
  constexpr size_t kPlaces = 11;
  const std::vector<int32_t> roots = SubtreeRoots(tree);
  std::vector<Vec3> places(kPlaces);
  for (size_t k = 0; k < kPlaces; ++k) {
    places[k] = tree.clusters[roots[(2 * k + 1) * roots.size() / (2 * kPlaces)]].box.center();
  }
  return places;
}

std::vector<bool> SampleClusters(const ClusterTree& tree, const std::vector<bool>& need,
                                 std::span<const Vec3> places) {
  const std::vector<int32_t> roots = SubtreeRoots(tree);
  std::vector<bool> sample(need.size());
  for (const Vec3& place : places) {
    const int32_t root = std::ranges::min(
        roots, {}, [&](int32_t index) { return Norm(tree.clusters[index].box.center() - place); });
    for (size_t index = root;
         index < need.size() && tree.clusters[index].begin < tree.clusters[root].end; ++index) {
      sample[index] = need[index];
    }
  }
  return sample;
}

std::vector<double> GuessRanks(const MatrixSide& side, const std::vector<bool>& need,
                               const std::vector<bool>& sample) {
  const std::array<double, kSizeClasses> by_class = RanksByClass(side, sample);
  std::vector<double> ranks(need.size());
  for (auto index = static_cast<int32_t>(need.size()); index-- > 0;) {
    if (!need[index]) continue;
    const Cluster& cluster = side.tree.clusters[index];
    ranks[index] = sample[index] ? side.rank(index) : by_class[SizeClass(cluster)];
    if (!cluster.is_leaf())
      ranks[index] =
          std::min(ranks[index], ranks[cluster.children[0]] + ranks[cluster.children[1]]);
  }
  return ranks;
}

}  // namespace h2bem
