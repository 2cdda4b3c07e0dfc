#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <span>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/device/cpu/entries.h"
#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/hard_pairs.h"
#include "engine/device/cuda/kernels/plan.h"
#include "engine/device/cuda/packages.h"
#include "engine/device/host_results.h"

namespace h2bem::cuda {
namespace {

class PackageRun {
 public:
  PackageRun(const Integrand& integrand, const Geometry& geometry, const Package& package,
             BufferedStream& stream)
      : integrand_(integrand), geometry_(geometry), package_(package), stream_(stream) {}

  // Chooses the rules, and sorts the close pairs into their lists.
  absl::Status Plan(std::byte* on_card) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t pairs, CountPairs());
    view_ = {geometry_.view, stream_.Upload(package_.triangles), stream_.Upload(package_.tiles),
             std::ssize(package_.tiles), on_card};
    auto* unsorted = stream_.Scratch<ListedPair>(pairs);
    auto* sizes = stream_.Zeros<ListSizes>(1);
    stream_.Launch("PlanTiles", LaunchPlanTiles, integrand_, view_, unsorted, sizes);
    stream_.Launch("ChooseLists", LaunchChooseLists, integrand_, view_, unsorted, sizes);
    const ListSizes* counted = stream_.Download(sizes, 1);
    H2BEM_RETURN_IF_ERROR(stream_.Wait());
    sizes_ = *counted;

    int64_t total = 0;
    for (int list = 0; list < kLists; ++list) {
      starts_[list] = static_cast<int32_t>(total);
      total += std::max(sizes_.of_list[list], 0);
    }
    if (total != sizes_.total || total > pairs) {
      return stream_.card().Distrust("it miscounted a package's pairs");
    }
    if (total == 0) return absl::OkStatus();
    sorted_ = stream_.Scratch<ListedPair>(total);
    stream_.Launch("SortPairs", LaunchSortPairs, unsorted, sizes_.total, stream_.Upload(starts_),
                   sorted_);
    return absl::OkStatus();
  }

  void QueueQuadrature() {
    const bool is_p0_layer = integrand_.is_p0_layer();
    stream_.Launch("IntegrateTiles", is_p0_layer ? LaunchTiles : LaunchShapeTiles, integrand_,
                   view_);
    for (int list = 0; list < kAdaptiveList; ++list) {
      if (sizes_.of_list[list] <= 0) continue;
      const PairList pairs = {List(list), sizes_.of_list[list], AdjacencyOfList(list),
                              geometry_.rule_of_list[list]};
      if (is_p0_layer) {
        stream_.Launch("IntegratePairs", LaunchPairs, integrand_, view_, pairs);
      } else {
        stream_.Launch("IntegratePairs", LaunchShapePairs, integrand_, view_, pairs,
                       geometry_.passes[static_cast<int>(pairs.adjacency)]);
      }
    }
  }

  // Returns the few pairs that are left to the host.
  absl::StatusOr<std::span<const ListedPair>> IntegrateHardPairs() {
    const int32_t count = sizes_.of_list[kAdaptiveList];
    if (count <= 0) return std::span<const ListedPair>();
    const HardPairList list = {List(kAdaptiveList), count, geometry_.adaptive,
                               stream_.Zeros<ListedPair>(count), stream_.Zeros<int32_t>(1)};
    left_over_ = list.left_over;
    stream_.Launch("IntegrateHardPairs", LaunchHardPairs, integrand_, view_, list);
    const ListedPair* pairs = stream_.Download(left_over_, count);
    const int32_t* left = stream_.Download(list.left_over_count, 1);
    H2BEM_RETURN_IF_ERROR(stream_.Wait());
    const auto is_in_a_tile = [&](const ListedPair& pair) {
      return pair.tile >= 0 && pair.tile < view_.tile_count &&
             pair.row < package_.tiles[pair.tile].rows &&
             pair.column < package_.tiles[pair.tile].columns;
    };
    if (*left >= 0 && *left <= count && std::all_of(pairs, pairs + *left, is_in_a_tile)) {
      return std::span(pairs, *left);
    }
    return stream_.card().Distrust("it listed a pair that is not in its package");
  }

  // Returns the number of pairs that did not converge.
  int64_t IntegrateOnHost(std::span<const ListedPair> listed, const Progress& progress) {
    if (listed.empty()) return 0;
    const int parts = integrand_.reals_per_pair();
    std::vector<ClosePair> pairs;
    pairs.reserve(listed.size());
    for (const ListedPair& pair : listed) {
      const Target target = {std::ssize(pairs) * parts, 1};
      pairs.push_back(Resolve(pair, package_.tiles.data(), package_.triangles.data()));
      pairs.back().target = target;
    }
    std::vector<std::byte> values(pairs.size() * parts * BytesPerReal(integrand_.precision));
    std::atomic<int64_t> unconverged = 0;
    ParallelForRanges(std::ssize(pairs), 64, [&](int64_t begin, int64_t end) {
      for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
        const Estimate<3> result = IntegrateAdaptively(integrand_, pairs[i]);
        StoreInOwnOrder(integrand_, result.value, pairs[i], values.data());
        unconverged += result.converged ? 0 : 1;
      }
    });
    stream_.Launch("PlaceValues", LaunchPlaceValues, integrand_, view_, left_over_,
                   stream_.Upload(values), static_cast<int32_t>(listed.size()));
    return unconverged;
  }

 private:
  const ListedPair* List(int list) const {
    return sorted_ == nullptr ? nullptr : sorted_ + starts_[list];
  }

  absl::StatusOr<int64_t> CountPairs() const {
    int64_t pairs = 0;
    int32_t most_rows = 0;
    for (const Tile& tile : package_.tiles) {
      pairs += int64_t{tile.rows} * tile.columns;
      most_rows = std::max(most_rows, tile.rows);
    }
    if (pairs > std::numeric_limits<int32_t>::max() ||
        most_rows > std::numeric_limits<decltype(ListedPair::row)>::max()) {
      return absl::ResourceExhaustedError("a package is too large for a GPU");
    }
    return pairs;
  }

  const Integrand& integrand_;
  const Geometry& geometry_;
  const Package& package_;
  BufferedStream& stream_;
  PackageView view_;
  ListSizes sizes_ = {};
  std::array<int32_t, kLists> starts_ = {};
  ListedPair* sorted_ = nullptr;
  const ListedPair* left_over_ = nullptr;
};

}  // namespace

absl::StatusOr<PackageSummary> QueueTrianglePairs(const Integrand& integrand,
                                                  const Geometry& geometry, const Package& package,
                                                  std::byte* on_card, BufferedStream& stream,
                                                  const Progress& progress) {
  PackageRun run(integrand, geometry, package, stream);
  H2BEM_RETURN_IF_ERROR(run.Plan(on_card));
  run.QueueQuadrature();
  H2BEM_ASSIGN_OR_RETURN(const std::span<const ListedPair> left_over, run.IntegrateHardPairs());
  return PackageSummary{.unconverged_pairs = run.IntegrateOnHost(left_over, progress)};
}

}  // namespace h2bem::cuda
