#include "engine/device/cuda/geometry.h"

#include <limits>
#include <span>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/device/cuda/kernels/limits.h"

namespace h2bem::cuda {
namespace {

// From this many evaluations on, a pair is worth a warp's shuffles and its idle threads.
constexpr int kLeastSharedCost = 400;

// The number of rows in the grid of threads that finishes a face soonest. A row point costs about
// one evaluation.
int BestRowThreads(const FaceView& face, int threads) {
  int best = 1;
  int least_steps = std::numeric_limits<int>::max();
  for (int rows = 1; rows <= threads; rows *= 2) {
    const int columns = threads / rows;
    const int steps =
        (face.row.count + rows - 1) / rows * (1 + (face.column.count + columns - 1) / columns);
    if (steps < least_steps) {
      best = rows;
      least_steps = steps;
    }
  }
  return best;
}

template <class Real>
std::vector<RulePoint<Real>> ListRules(std::array<PairRuleView, kAdaptiveList>& rule_of_list) {
  std::vector<RulePoint<Real>> points;
  const auto append = [&](std::span<const RulePoint<Real>> rule) {
    const PointRange range = {static_cast<int32_t>(points.size()),
                              static_cast<int32_t>(rule.size())};
    points.insert(points.end(), rule.begin(), rule.end());
    return range;
  };
  for (int level = 0; level < kLevels; ++level) append(TriangleRule<Real>(level));
  for (int list = 0; list < kAdaptiveList; ++list) {
    const Adjacency adjacency = AdjacencyOfList(list);
    const int level = list % kLevels;
    PairRuleView& rule = rule_of_list[list];
    rule.threads_per_pair = PairRuleCost(adjacency, level) >= kLeastSharedCost ? kWarpSize : 1;
    for (const FaceRule<Real>& face : PairRule<Real>(adjacency, level)) {
      FaceView& view = rule.faces[rule.face_count++];
      view = {append(face.row), append(face.column)};
      view.row_threads = BestRowThreads(view, rule.threads_per_pair);
    }
  }
  return points;
}

AdaptiveTables MakeAdaptiveTables(const Kernel& kernel) {
  const auto all_terms = [&](Layer layer, Adjacency adjacency) {
    return MakeSeries<double>({layer, kernel.wavenumber}, adjacency,
                              std::numeric_limits<double>::max(), 0);
  };
  const auto of_layer = [&](Layer layer) {
    return std::array{all_terms(layer, Adjacency::kDisjoint), all_terms(layer, Adjacency::kVertex)};
  };
  return {TheBatchRule(), {of_layer(Layer::kSingle), of_layer(Layer::kDouble)}};
}

}  // namespace

absl::StatusOr<Geometry> Geometry::Upload(const Integrand& integrand, BufferedStream& stream) {
  Geometry geometry;
  geometry.view.shapes = geometry.tables.Add(stream, integrand.shapes);
  WithReal(integrand.precision, [&]<class Real>(Real) {
    geometry.view.rule_points = geometry.tables.Add(stream, ListRules<Real>(geometry.rule_of_list));
    for (int adjacency = 1; adjacency < kAdjacencies && !integrand.is_p0_layer(); ++adjacency) {
      geometry.passes[adjacency] = geometry.tables.Add(
          stream, std::array{integrand.Passes<Real>(static_cast<Adjacency>(adjacency))});
    }
  });
  geometry.adaptive = geometry.tables.Add(stream, std::array{MakeAdaptiveTables(integrand.kernel)});
  H2BEM_RETURN_IF_ERROR(geometry.tables.status());
  return geometry;
}

}  // namespace h2bem::cuda
