#include "engine/device/cpu/costly_pairs.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "engine/base/padding.h"
#include "engine/device/cpu/entries.h"
#include "engine/device/cpu/facing_pair.h"
#include "engine/device/cpu/rule_loops.h"
#include "engine/device/host_results.h"

namespace h2bem {
namespace {

// These times only choose the way. They are nanoseconds with 16 lanes of single precision.
constexpr double kLeastCostlyPair = 600;
constexpr double kSetUpOfOwnRules = 250;
constexpr double kUsualClosedForm = 2000;

// The error of a product of fan rules is at most this times ρ^(-2n), in the measure of
// rule_choice.h. That of a derivative is larger again by the pair's size over its gap.
constexpr double kErrorOfValues = 0.35;
constexpr double kErrorOfDerivatives = 2;

double EvaluationNanoseconds(const Integrand& integrand) {
  const double of_shapes =
      integrand.is_p0_layer() ? 1 : (integrand.traces() == TraceKind::kBoth ? 2.2 : 1.5);
  const double of_kernel =
      integrand.kernel.wavenumber != 0.0 ? 2.6 : (integrand.is_p0_layer() ? 0.65 : 1);
  return 0.13 * of_shapes * of_kernel * (integrand.precision == Precision::kSingle ? 1 : 2.8);
}

}  // namespace

CostlyPairs::CostlyPairs(const Integrand& integrand, bool keeps_planned_rules)
    : integrand_(integrand),
      keeps_planned_rules_(keeps_planned_rules),
      sum_(integrand.Sum<double>()),
      evaluation_(EvaluationNanoseconds(integrand)) {}

std::optional<Means<3>> CostlyPairs::ByOwnRules(const ClosePair& pair,
                                                double most_nanoseconds) const {
  const TriangleShape& row = integrand_.shapes[pair.row_triangle];
  const TriangleShape& column = integrand_.shapes[pair.column_triangle];
  const ShapePair<double> shapes = MakeShapePair(row, column, {});
  // The pairs of a list come row by row.
  thread_local std::array<Vec3, 3> last_row = {};
  thread_local std::optional<Fans> last_fans;
  if (std::exchange(last_row, row.corners) != row.corners || !last_fans)
    last_fans.emplace(shapes.triangles.row);
  const Fans& of_row = *last_fans;
  const Fans of_column(shapes.triangles.column);
  const double gap = GapOfFans(shapes.triangles, of_row, of_column);
  const double peak = std::max(row.radius, column.radius) / gap;
  // Rounding moves a point by 1e-7 of the pair's size.
  const bool is_blurred =
      integrand_.precision == Precision::kSingle && 1e-7 * peak > integrand_.error;
  if (gap <= 0 || is_blurred) return std::nullopt;
  const double size =
      integrand_.kernel.is_dipole() ? kErrorOfDerivatives * std::max(peak, 1.0) : kErrorOfValues;
  const RuleTarget target = {std::log(size / integrand_.error),
                             std::abs(integrand_.kernel.wavenumber), integrand_.is_linear};
  const std::optional<FanOrders> in_row = OrdersForGap(of_row, gap, target);
  const std::optional<FanOrders> in_column = OrdersForGap(of_column, gap, target);
  if (!in_row || !in_column) return std::nullopt;
  const int64_t evaluations = PadToLanes(int64_t{of_row.count} * in_row->along * in_row->across) *
                              (of_column.count * in_column->along * in_column->across + 2);
  if (kSetUpOfOwnRules + evaluation_ * static_cast<double>(evaluations) > most_nanoseconds)
    return std::nullopt;
  thread_local PointList row_rule;
  thread_local PointList column_rule;
  MakeFanRule(of_row, *in_row, row_rule);
  MakeFanRule(of_column, *in_column, column_rule);
  return IntegrateByRules(integrand_, sum_, shapes, row_rule, column_rule);
}

std::optional<Means<3>> CostlyPairs::ByClosedForm(const ClosePair& pair) {
  // Both orders of a pair take the same steps.
  const std::array<int32_t, 2> triangles = {std::min(pair.row_triangle, pair.column_triangle),
                                            std::max(pair.row_triangle, pair.column_triangle)};
  const std::optional<LayerMeans> means = AverageFacingPair(
      integrand_, integrand_.shapes[triangles[0]], integrand_.shapes[triangles[1]]);
  if (!means) return std::nullopt;
  const int own_row = pair.row_triangle == triangles[0] ? 0 : 1;
  if (integrand_.is_p0_layer())
    return integrand_.kernel.is_dipole() ? means->derivatives[1 - own_row] : means->value;
  std::array<Means<3>, 2> entries = {};
  for (int row = 0; row < 2; ++row) {
    const auto from_row = [&](const Means<3>& of_pair) {
      return row == 0 ? of_pair : of_pair.Transposed();
    };
    const ShapePair<double> shapes =
        MakeShapePair(integrand_.shapes[triangles[row]], integrand_.shapes[triangles[1 - row]], {});
    AddMeans(sum_, shapes, Term::kSingleLayer, from_row(means->value), entries[row]);
    AddMeans(sum_, shapes, Term::kDoubleLayer, from_row(means->derivatives[1 - row]), entries[row]);
    AddMeans(sum_, shapes, Term::kAdjointDoubleLayer,
             from_row(means->derivatives[row]).Transposed(), entries[row]);
    Keep(triangles[row], triangles[1 - row], entries[row]);
  }
  return entries[own_row];
}

std::optional<Means<3>> CostlyPairs::Recall(const ClosePair& pair) {
  if (integrand_.is_p0_layer()) return std::nullopt;
  return integrand_.precision == Precision::kSingle
             ? singles_.Find(pair.row_triangle, pair.column_triangle)
             : doubles_.Find(pair.row_triangle, pair.column_triangle);
}

void CostlyPairs::Keep(int32_t row, int32_t column, const Means<3>& entries) {
  if (integrand_.precision == Precision::kSingle) {
    singles_.Keep(row, column, entries);
  } else {
    doubles_.Keep(row, column, entries);
  }
}

int64_t CostlyPairs::Integrate(ClosePairList& list, std::byte* results, const Progress& progress) {
  const bool is_adaptive = list.level == kAdaptive;
  const bool seeks_cheaper = list.adjacency == Adjacency::kDisjoint && !keeps_planned_rules_;
  const double of_rule =
      is_adaptive ? HUGE_VAL : evaluation_ * PairRuleCost(list.adjacency, list.level);
  if (!is_adaptive &&
      (!seeks_cheaper || of_rule < kLeastCostlyPair || integrand_.fixed_levels.disjoint))
    return 0;
  int64_t unconverged = 0;
  std::erase_if(list.pairs, [&](const ClosePair& pair) {
    if (progress.cancelled()) return true;
    // A longer series makes the closed form dearer.
    const double length = integrand_.shapes[pair.row_triangle].radius +
                          integrand_.shapes[pair.column_triangle].radius;
    const double of_closed_form = kUsualClosedForm * (integrand_.is_p0_layer() ? 0.5 : 1) *
                                  (1 + std::abs(integrand_.kernel.wavenumber) * length / 2);
    std::optional<Means<3>> entries;
    if (seeks_cheaper) entries = ByOwnRules(pair, std::min(of_rule, of_closed_form));
    if (!entries && of_rule < 2 * of_closed_form) return false;
    if (!entries) entries = Recall(pair);
    if (!entries && seeks_cheaper) entries = ByClosedForm(pair);
    if (!entries && !is_adaptive) return false;
    if (!entries) {
      const Estimate<3> estimate = IntegrateAdaptively(integrand_, pair);
      entries = estimate.value;
      unconverged += estimate.converged ? 0 : 1;
      if (estimate.converged && !integrand_.is_p0_layer())
        Keep(pair.row_triangle, pair.column_triangle, estimate.value);
    }
    StoreInOwnOrder(integrand_, *entries, pair, results);
    return true;
  });
  return unconverged;
}

}  // namespace h2bem
