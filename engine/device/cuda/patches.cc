#include <algorithm>
#include <span>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/packages.h"
#include "engine/device/patch_pairs.h"

namespace h2bem::cuda {
namespace {

// A package of the usual size makes one batch.
constexpr int64_t kMostPairBytes = int64_t{96} << 20;
constexpr size_t kMostPatches = 256;

// Patches whose pairs are integrated together.
struct PatchBatch {
  std::span<const Patch> patches;
  std::vector<PairLayout> layouts;
  Package pairs;
};

std::vector<PatchBatch> MakeBatches(const Integrand& integrand, std::span<const Patch> patches) {
  std::vector<PatchBatch> batches;
  while (!patches.empty()) {
    PatchBatch& batch = batches.emplace_back();
    while (batch.layouts.size() < std::min(patches.size(), kMostPatches) &&
           batch.pairs.reals * BytesPerReal(integrand.precision) < kMostPairBytes) {
      batch.layouts.push_back(
          AppendPairs(patches[batch.layouts.size()], integrand.kernel.is_complex(), batch.pairs));
    }
    batch.patches = patches.first(batch.layouts.size());
    patches = patches.subspan(batch.layouts.size());
  }
  return batches;
}

absl::Status QueueSums(Precision precision, const PatchBatch& batch, const std::byte* of_pairs,
                       std::byte* on_card, BufferedStream& stream) {
  std::vector<int32_t> indices;
  std::vector<double> factors;
  for (const Patch& patch : batch.patches) {
    for (const PatchSide* side : {&patch.rows, &patch.columns}) {
      indices.insert(indices.end(), side->shapes.begin(), side->shapes.end());
      indices.insert(indices.end(), side->starts.begin(), side->starts.end());
      factors.insert(factors.end(), side->inverse_integrals.begin(), side->inverse_integrals.end());
    }
  }
  const int32_t* next_index = stream.Upload(indices);
  const double* next_factor = stream.Upload(factors);
  if (next_index == nullptr || next_factor == nullptr) return stream.Wait();
  const auto take = [&](const PatchSide& side) {
    const PatchSideView view = {side.size(), next_index, next_index + side.shapes.size(),
                                next_factor};
    next_index = view.starts + side.starts.size();
    next_factor += side.size();
    return view;
  };
  std::vector<PatchView> views;
  int32_t most_entries = 0;
  for (const Patch& patch : batch.patches) {
    views.push_back({take(patch.rows), take(patch.columns), batch.layouts[views.size()],
                     patch.target, patch.row_stride});
    most_entries = std::max(most_entries, patch.rows.size() * patch.columns.size());
  }
  stream.Launch("SumPatches", LaunchPatchSums, precision, stream.Upload(views), std::ssize(views),
                most_entries, of_pairs, on_card);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<PackageSummary> QueuePatches(const Integrand& integrand, const Geometry& geometry,
                                            const Package& package, std::byte* on_card,
                                            BufferedStream& stream, const Progress& progress) {
  const std::vector<PatchBatch> batches = MakeBatches(integrand, package.patches);
  int64_t most_reals = 0;
  for (const PatchBatch& batch : batches) most_reals = std::max(most_reals, batch.pairs.reals);
  std::byte* of_pairs = stream.Scratch(most_reals * BytesPerReal(integrand.precision));
  PackageSummary summary;
  for (const PatchBatch& batch : batches) {
    H2BEM_ASSIGN_OR_RETURN(
        const PackageSummary part,
        QueueTrianglePairs(integrand, geometry, batch.pairs, of_pairs, stream, progress));
    summary.unconverged_pairs += part.unconverged_pairs;
    H2BEM_RETURN_IF_ERROR(QueueSums(integrand.precision, batch, of_pairs, on_card, stream));
    if (progress.cancelled()) break;
  }
  return summary;
}

}  // namespace h2bem::cuda
