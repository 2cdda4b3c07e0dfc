#include "engine/assembly/basis_workload.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <variant>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"

namespace h2bem {
namespace {

// Charges alone span the same fields, except at the box's resonances. Short dipoles cover those,
// while long ones would spend rank on what no far block contains.
constexpr double kDipoleLength = 0.25;

double Longest(const Vec3& extent) { return std::max({extent.x, extent.y, extent.z}); }

Vector3<int> DivideIntoCells(const Vec3& extent, int cells_of_longest) {
  const auto cells = [&](double length) {
    return static_cast<int>(std::ceil(cells_of_longest * length / Longest(extent) - 1e-9));
  };
  return {cells(extent.x), cells(extent.y), cells(extent.z)};
}

// Makes each input's weights add up to 1, unless their sum is off by more than `most`.
//
// On a regular mesh all clusters are alike, and so are their errors. If a basis misses the total of
// a chequerboard of charges by δ in each cluster, then a uniform charge is left on the whole
// surface. Its potential stays as the mesh is refined, while that of the chequerboard falls with
// the mesh width.
void ConserveCharge(AnyInterpolation& interpolation, double most) {
  const auto conserve = [&]<class Real>(Interpolation<Real>& typed) {
    const int64_t rank = std::ssize(typed.pivots);
    const int64_t inputs = rank > 0 ? std::ssize(typed.weights) / rank : 0;
    for (int64_t input = 0; input < inputs; ++input) {
      Real* weights = &typed.weights[input];
      if (weights[0] == 0 && rank > 1 && weights[inputs] == 0) continue;  // This skips most pivots.
      double missing = 1;
      // The smallest weight has the finest digits.
      int64_t smallest = 0;
      Real least = std::abs(weights[0]);
      for (int64_t k = 0; k < rank * inputs; k += inputs) {
        missing -= weights[k];
        smallest = std::abs(weights[k]) < least ? k : smallest;
        least = std::min(least, std::abs(weights[k]));
      }
      if (std::abs(missing) <= most) weights[smallest] += static_cast<Real>(missing);
    }
  };
  std::visit(conserve, interpolation);
}

}  // namespace

BasisPackage BasisKind(const Integrand& integrand, const Settings& settings, SpaceKind space,
                       TraceKind traces) {
  const Kernel kernel = {traces == TraceKind::kValue ? Layer::kSingle : Layer::kDouble,
                         integrand.kernel.wavenumber};
  const RuleChoice choice(kernel, settings.basis_quadrature_error, settings.precision,
                          {.is_linear = space != SpaceKind::kP0});
  return {kernel.wavenumber, traces, integrand.is_p0_layer(), choice, {}};
}

BasisWorkload::BasisWorkload(const BasisSide& side, std::span<const int32_t> clusters,
                             const ScaledSurface& surface, const Settings& settings,
                             Progress& progress)
    : side_(side), surface_(surface), settings_(settings), progress_(progress) {
  constexpr int32_t kNeedsNoWork = -1;
  items_.resize(clusters.size(), {.cluster = kNeedsNoWork, .cells = 0, .box = {}, .epsilon = 0});
  ParallelForRanges(std::ssize(clusters), 512, [&](int64_t begin, int64_t end) {
    for (int64_t index = begin; index < end; ++index) {
      const int32_t cluster = clusters[index];
      const Item item = MakeItem(cluster);
      if (item.epsilon >= 1 || side.builder.InputCount(cluster) == 0) continue;
      if (IsTooSmallToCompress(item)) {
        side.side.pivots[cluster] = side.side.Triangles(cluster);
        side.builder.SetIdentity(cluster);
      } else {
        items_[index] = item;
      }
    }
  });
  std::erase_if(items_, [](const Item& item) { return item.cluster == kNeedsNoWork; });
  progress.Advance(Phase::kBases, std::ssize(clusters) - std::ssize(items_));
}

BasisWorkload::Item BasisWorkload::MakeItem(int32_t cluster) const {
  const Cluster& node = side_.side.stored->tree.clusters[cluster];
  const double margin = settings_.admissibility.Margin(node.box) / surface_.unit;
  const Vec3 half_extent = (0.5 / (margin * surface_.unit)) * node.box.extent() + Vec3{1, 1, 1};
  const std::complex<double> wavenumber = margin * side_.kind.wavenumber;
  const std::vector<float>& epsilon_factors = side_.side.epsilon_factors;
  int cells = settings_.green_points;
  if (settings_.adapts_green_points) {
    // A flat box has its two large faces near all of the cluster, and they need narrower cells.
    const Vec3 extent = node.box.extent();
    const double thickness = std::min({extent.x, extent.y, extent.z}) / Longest(extent);
    cells =
        std::max(cells, static_cast<int>(std::ceil((2.9 - 8 * thickness) * Longest(half_extent))));
    cells += static_cast<int>(0.4 * std::abs(wavenumber.real()) * Longest(half_extent));
  }
  return {.cluster = cluster,
          .cells = cells,
          .box = {.center = (1 / surface_.unit) * node.box.center(),
                  .margin = margin,
                  .half_extent = half_extent,
                  .dipole_length =
                      std::copysign(kDipoleLength / (1 + std::abs(wavenumber)), wavenumber.real()),
                  .cells = DivideIntoCells(half_extent, cells)},
          // A damped kernel decays across the margin by the square of this factor.
          .epsilon = settings_.AcaEpsilon(node.size(),
                                          epsilon_factors.empty() ? 1 : epsilon_factors[cluster],
                                          side_.kind.traces == TraceKind::kValue) *
                     std::exp(wavenumber.imag() / 2)};
}

bool BasisWorkload::HasQuadrature(int32_t cluster) const {
  return !side_.kind.is_p0_layer && side_.side.stored->tree.clusters[cluster].is_leaf();
}

int64_t BasisWorkload::Bytes(int64_t item) const {
  constexpr int kTypicalPointsOfAnUnknown = 12;
  const int32_t cluster = items_[item].cluster;
  return side_.builder.InputCount(cluster) *
         (HasQuadrature(cluster) ? kTypicalPointsOfAnUnknown : 1) *
         side_.kind.columns(items_[item].box) * BytesPerReal(settings_.precision);
}

BasisWorkload::Task BasisWorkload::MakeTask(const Item& item) const {
  Task task = {item, std::nullopt, {}, {}};
  const AssemblySide& side = side_.side;
  const Cluster& node = side.stored->tree.clusters[item.cluster];
  if (HasQuadrature(item.cluster)) {
    task.candidates =
        task.quadrature.emplace(side.unknowns(item.cluster), surface_, item.box, side_.kind.choice)
            .points();
  } else if (node.is_leaf()) {
    task.candidates = side.Triangles(item.cluster);
  } else {
    for (const int32_t child : node.children) {
      task.candidates.insert(task.candidates.end(), side.pivots[child].begin(),
                             side.pivots[child].end());
    }
  }
  return task;
}

// Whether a leaf's rank would be nearly full. On a surface, the rank is at least a multiple of
// log₁₀² ε.
bool BasisWorkload::IsTooSmallToCompress(const Item& item) const {
  const Cluster& node = side_.side.stored->tree.clusters[item.cluster];
  const double digits = std::log10(item.epsilon);
  const double usual_rank = (side_.kind.traces == TraceKind::kValue ? 1.5 : 2.4) * digits * digits;
  return settings_.adapts_aca_epsilon && side_.kind.is_p0_layer && node.is_leaf() &&
         static_cast<double>(node.size()) <= usual_rank;
}

// The Green points stand for the whole box only if they are many more than the rank.
bool BasisWorkload::NeedsMorePoints(const Task& task) const {
  const int64_t rank = std::ssize(Pivots(task.found));
  return settings_.adapts_green_points && rank < std::ssize(task.candidates) &&
         3 * rank > int64_t{2} * task.item.box.points();
}

void BasisWorkload::Finish(Task& task) {
  std::vector<MeshPoint>& pivots = side_.side.pivots[task.item.cluster];
  pivots.reserve(Pivots(task.found).size());
  for (const int32_t index : Pivots(task.found)) pivots.push_back(task.candidates[index]);
  if (task.quadrature) task.quadrature->Average(task.found);
  if (side_.kind.traces == TraceKind::kValue) ConserveCharge(task.found, task.item.epsilon / 4);
  side_.builder.Set(task.item.cluster, task.found, /*are_pivots_inputs=*/!task.quadrature);
}

absl::Status BasisWorkload::Run(Executor& executor, int64_t begin, int64_t end) {
  if (side_.builder.is_out_of_memory()) return absl::OkStatus();
  std::vector<Task> tasks;
  tasks.reserve(end - begin);
  std::vector<Task*> open;
  for (int64_t index = begin; index < end; ++index) {
    open.push_back(&tasks.emplace_back(MakeTask(items_[index])));
  }
  while (!open.empty()) {
    BasisPackage package = side_.kind;
    for (const Task* task : open) {
      package.problems.push_back({task->item.box, task->item.epsilon, task->candidates});
    }
    H2BEM_ASSIGN_OR_RETURN(std::vector<AnyInterpolation> found,
                           executor.Interpolate(package, progress_));
    for (size_t i = 0; i < open.size(); ++i) open[i]->found = std::move(found[i]);
    std::erase_if(open, [&](const Task* task) { return !NeedsMorePoints(*task); });
    for (Task* task : open) {
      Item& item = task->item;
      item.cells += 1 + item.cells / 4;
      item.box.cells = DivideIntoCells(item.box.half_extent, item.cells);
    }
  }
  for (Task& task : tasks) Finish(task);
  progress_.Advance(Phase::kBases, end - begin);
  return absl::OkStatus();
}

}  // namespace h2bem
