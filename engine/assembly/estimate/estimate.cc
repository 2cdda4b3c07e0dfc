#include "engine/assembly/estimate/estimate.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/assembly/assembly.h"
#include "engine/assembly/estimate/rank_sample.h"
#include "engine/assembly/hardware/device_set.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/sphere.h"

namespace h2bem {
namespace {

// This covers the triangles' shapes, the spaces, the pivots and the lists of blocks.
constexpr int64_t kWorkingBytesPerTriangle = 300;

// A worker's memory: its results, its pairs, and the largest cluster's Green matrix.
double WorkerBytes(bool is_p0_layer, double largest_rank, Precision precision) {
  return ((is_p0_layer ? 0.8e6 : 3.5e6) + 18 * largest_rank * largest_rank) *
         BytesPerReal(precision);
}

double BasisReals(const ClusterTree& tree, const std::vector<double>& ranks, bool is_p0_layer) {
  double reals = 0;
  for (size_t index = 0; index < ranks.size(); ++index) {
    const Cluster& cluster = tree.clusters[index];
    const double inputs = cluster.is_leaf()
                              ? static_cast<double>(cluster.size())
                              : ranks[cluster.children[0]] + ranks[cluster.children[1]];
    const double pivots = is_p0_layer || !cluster.is_leaf() ? ranks[index] : 0;
    reals += std::max(inputs - pivots, 0.0) * ranks[index];
  }
  return reals;
}

struct NearAndFar {
  double near = 0;
  double far = 0;
};

// The mean bytes of a stored real. Where that depends on the entries, some rows are computed.
// `is_ready` marks those that have their bases.
absl::StatusOr<NearAndFar> WidthsOf(Assembly& assembly, std::vector<bool> is_ready) {
  const Settings& settings = assembly.settings();
  NearAndFar widths = {static_cast<double>(BytesPerReal(settings.near_storage)),
                       static_cast<double>(BytesPerReal(settings.far_storage))};
  if (settings.rounding_error == 0) return widths;
  // Beside plane waves, most rows need no basis.
  for (size_t row = 0; settings.waves && row < is_ready.size(); ++row) {
    const BlockTree::Row& blocks = assembly.blocks().rows[row];
    if (blocks.far.empty() && !blocks.near.empty()) is_ready[row] = true;
  }
  // The stride is odd, so that it meets every level of the tree.
  const int64_t stride = std::max<int64_t>(std::ranges::count(is_ready, true) / 64, 7) | 1;
  int64_t seen = 0;
  H2BEM_ASSIGN_OR_RETURN(
      const auto slice,
      assembly.ComputeRows([&](int64_t row) { return is_ready[row] && ++seen % stride == 0; }, 1,
                           /*has_far_sum=*/false));
  const auto measure = [](const BlockStore& store, double& width) {
    double bytes = 0;
    for (const Panel& panel : store.layout.panels)
      bytes += store.layout.reals_of(panel) * BytesPerReal(panel.storage);
    if (bytes > 0) width = bytes / static_cast<double>(store.layout.reals);
  };
  measure(slice->near(), widths.near);
  measure(slice->far(), widths.far);
  return widths;
}

// Estimates the memory from a sample of the bases. The trees must have been built.
absl::StatusOr<MemoryEstimate> Extrapolate(Assembly& assembly, bool is_p0_layer) {
  const std::vector<AssemblySide>& sides = assembly.sides();
  const ClusterTree& rows = sides.front().stored->tree;
  const ClusterTree& columns = sides.back().stored->tree;
  const std::vector<Vec3> places = SamplePlaces(rows);
  std::vector<std::vector<bool>> needs;
  std::vector<std::vector<bool>> samples;
  for (size_t index = 0; index < sides.size(); ++index) {
    needs.push_back(assembly.NeedsBasis(index));
    samples.push_back(SampleClusters(sides[index].stored->tree, needs.back(), places));
  }
  H2BEM_RETURN_IF_ERROR(assembly.BuildBases(/*starts_near_field=*/false, samples));

  double basis_bytes = 0;
  double index_bytes = 0;
  double largest_rank = 0;
  std::vector<std::vector<double>> ranks;
  for (size_t index = 0; index < sides.size(); ++index) {
    const MatrixSide& side = *sides[index].stored;
    ranks.push_back(GuessRanks(side, needs[index], samples[index]));
    basis_bytes +=
        BasisReals(side.tree, ranks.back(), is_p0_layer) * BytesPerReal(side.bases.precision);
    largest_rank = std::max(largest_rank, std::ranges::max(ranks.back()));
    index_bytes += 16.0 * side.size();
    for (const double rank : ranks.back()) index_bytes += 4 * rank + 250;
  }
  NearAndFar entries;
  for (size_t row = 0; const BlockTree::Row& blocks : assembly.blocks().rows) {
    for (const int32_t column : blocks.near)
      entries.near += rows.clusters[row].size() * columns.clusters[column].size();
    for (const int32_t column : blocks.far)
      entries.far += ranks.front()[row] * ranks.back()[column];
    index_bytes += static_cast<double>((blocks.near.size() + blocks.far.size()) *
                                       (sizeof(PanelBlock) + sizeof(Grid)));
    ++row;
  }
  H2BEM_ASSIGN_OR_RETURN(const NearAndFar widths, WidthsOf(assembly, samples.front()));
  const double block_bytes =
      (entries.near * widths.near + entries.far * widths.far) * (assembly.is_complex() ? 2 : 1);
  // The bases exist twice for a moment, but that is before the far field does.
  const double working_bytes =
      basis_bytes / 2 +
      ThreadCount() * WorkerBytes(is_p0_layer, largest_rank, assembly.settings().precision);
  MemoryEstimate estimate = {std::llround(block_bytes + basis_bytes + index_bytes),
                             std::llround(basis_bytes), std::llround(working_bytes)};
  H2BEM_ASSIGN_OR_RETURN(const FarSum sum, assembly.PlanFarSum());
  estimate.operator_bytes += sum.bytes();
  estimate.product_bytes = sum.working_bytes();
  return estimate;
}

}  // namespace

absl::StatusOr<MemoryEstimate> EstimateMemory(const SurfaceMesh& whole,
                                              const AssemblyOptions& options, Progress& progress) {
  const SurfaceMesh& mesh = options.SurfaceOr(&whole);
  if (const int64_t least = LowerBoundBytes(std::ssize(mesh.triangles)); least > MemoryLimit()) {
    return MemoryEstimate{.operator_bytes = least, .is_floor = true};
  }
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, PrepareSurface(mesh, options, progress));
  // Gauss orders change no size, and can make the sample slow.
  AssemblyOptions sampled = options;
  sampled.expert.regular_order = sampled.expert.singular_order = std::nullopt;
  Assembly assembly(mesh, sampled, surface, CpuOnly(), progress);
  // The list of near blocks is hundreds of times smaller than their entries, so it still fits.
  const int64_t most_near_bytes = 20 * MemoryLimit();
  const absl::Status trees = assembly.BuildTrees(mesh, most_near_bytes);
  if (absl::IsResourceExhausted(trees))
    return MemoryEstimate{.operator_bytes = most_near_bytes, .is_floor = true};
  H2BEM_RETURN_IF_ERROR(trees);
  H2BEM_ASSIGN_OR_RETURN(MemoryEstimate estimate, Extrapolate(assembly, IsP0Layer(options)));
  estimate.working_bytes += kWorkingBytesPerTriangle * std::ssize(mesh.triangles);
  estimate.working_bytes = std::max(estimate.working_bytes, estimate.product_bytes);
  return estimate;
}

int64_t LowerBoundBytesOnSphere(int divisions, const AssemblyOptions& options, int64_t enough,
                                Progress& progress) {
  constexpr int kSampleDivisions = 64;
  const int64_t triangles = int64_t{8} * divisions * divisions;
  int64_t bound = LowerBoundBytes(triangles);
  // With decay, expert options or plane waves, a coarser sphere predicts little.
  if (divisions < 2 * kSampleDivisions || options.wavenumber.imag() != 0 ||
      options.expert.WaivesPromise() || options.form != OperatorForm::kBlocks) {
    return bound;
  }
  // A finer sphere is flatter within a cluster, and so may need less for each triangle. The double
  // layer gains most from that.
  const bool has_dipoles = options.weights.HasAny(Term::kDoubleLayer) ||
                           options.weights.HasAny(Term::kAdjointDoubleLayer);
  const double least_fraction = has_dipoles ? 0.75 : 0.9;
  const double coarsening = static_cast<double>(kSampleDivisions) / divisions;
  const SurfaceMesh sphere = MakeSphere(kSampleDivisions);
  // A looser tolerance and a lower wavenumber only need less, and their sample is quicker.
  for (const auto& [tolerance, wavenumber] : {std::pair(1e-4, 4.0), {1e-6, 16.0}}) {
    AssemblyOptions sampled = options;
    sampled.tolerance = std::max(options.tolerance, tolerance);
    sampled.wavenumber = std::min(coarsening * std::abs(options.wavenumber.real()), wavenumber);
    const absl::StatusOr<MemoryEstimate> sample = EstimateMemory(sphere, sampled, progress);
    if (!sample.ok() || sample->is_floor) break;
    const double operator_bytes =
        least_fraction * static_cast<double>(sample->operator_bytes) / (coarsening * coarsening);
    bound = std::max<int64_t>(bound,
                              std::llround(operator_bytes) + kWorkingBytesPerTriangle * triangles);
    if (bound > enough) break;
  }
  return bound;
}

double GenerousBytes(int64_t triangles, double tolerance, double phase) {
  const auto size = static_cast<double>(triangles);
  const double for_each = 2000 * std::pow(std::log10(tolerance), 2) * (1 + std::pow(phase / 30, 2));
  return size * std::min(for_each, 64 * size) + 16e6 * ThreadCount();
}

}  // namespace h2bem
