#include "engine/device/cpu/facing_pair.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <span>
#include <utility>

#include "engine/device/cpu/rule_loops.h"
#include "engine/quadrature/adaptive/shape_potential.h"
#include "engine/quadrature/pair_measures.h"

namespace h2bem {
namespace {

// The closed form cancels far from a small source, so the outer triangle may be only this much
// longer.
constexpr double kMostLengthOverSource = 4;
// A graded rule's error is at most this times ρ^(-2n), relative to the pair's entries.
constexpr double kErrorOfValues = 0.05;
constexpr double kErrorOfDerivatives = 1;

LocalTriangle<double> Scaled(const LocalTriangle<double>& triangle, double factor) {
  return {factor * triangle.first, factor * triangle.to_second, factor * triangle.to_third};
}

bool LiesOnOneSide(const LocalTriangle<double>& triangle, const Vec3& origin, const Vec3& normal) {
  const auto [least, most] =
      std::minmax({Dot(triangle.first - origin, normal), Dot(triangle.At(1, 0) - origin, normal),
                   Dot(triangle.At(0, 1) - origin, normal)});
  constexpr double kRounding = 1e-13;
  return least > kRounding || most < -kRounding;
}

// Adds the chains of exp(iκR)/R, whose term R^k has the coefficient (iκ)^(k+1) / (k + 1)!.
class ChainSum {
 public:
  ChainSum(std::complex<double> wavenumber, double error, bool is_linear)
      : terms_(SeriesTerms(std::abs(wavenumber), 0.1 * error)), is_linear_(is_linear) {
    std::complex<double> coefficient = 1;
    for (int k = 0; k < terms_; ++k) {
      coefficients_[k % 2][0][k / 2] = coefficient.real();
      coefficients_[k % 2][1][k / 2] = coefficient.imag();
      coefficient *= std::complex<double>(0, 1.0 / (k + 1)) * wavenumber;
    }
  }

  bool has_even_powers() const { return terms_ > 1; }

  void Add(int first, const LocalTriangle<double>& outer, const PointList& rule,
           const SourceTriangle& source) {
    for (int part = 0; part < 2; ++part) {
      const auto chain = std::span(coefficients_[first + 1][part]).first((terms_ - first) / 2);
      if (std::ranges::count(chain, 0) == std::ssize(chain)) continue;
      const ChainMeans means = AverageChain(outer, rule, source, first, chain, is_linear_);
      for (int i = 0; i < 27; ++i) {
        Complex<double>& sum = sums_[i / 9].at[i / 3 % 3][i % 3];
        (part == 0 ? sum.re : sum.im) += means[i / 9].at[i / 3 % 3][i % 3];
      }
    }
  }

  // One of the ChainMeans, for the shape functions of all corners.
  Means<3> Layer(int index, double factor) const {
    Means<3> means = {};
    means.Add(factor, sums_[index]);
    if (!is_linear_) return means;
    auto& at = means.at;
    for (auto& row : at) row[0] = row[0] - row[1] - row[2];
    for (int b = 0; b < 3; ++b) at[0][b] = at[0][b] - at[1][b] - at[2][b];
    return means;
  }

 private:
  using Chain = std::array<double, SeriesCoefficients<double>::kMaxTerms / 2>;

  int terms_;
  bool is_linear_;
  std::array<std::array<Chain, 2>, 2> coefficients_;  // NOLINT(*-member-init): `terms_` are set.
  std::array<Means<3>, 3> sums_ = {};
};

std::optional<LayerMeans> AverageOnFirst(const Integrand& integrand, const TriangleShape& first,
                                         const TriangleShape& second) {
  const bool is_linear = !integrand.is_p0_layer();
  const bool has_slopes = integrand.kernel.is_dipole();
  // The pair's reach is its unit, which keeps high powers in range.
  const TrianglePair<double> unscaled = Localize(first, second, CornerOrder());
  const double reach = Reach(unscaled);
  const TrianglePair<double> pair = {Scaled(unscaled.row, 1 / reach),
                                     Scaled(unscaled.column, 1 / reach), second.normal};
  const std::complex<double> wavenumber = reach * integrand.kernel.wavenumber;
  const double phase = std::abs(wavenumber);
  const SourceTriangle source = MakeSource(pair.column, has_slopes, first.normal);
  const double rounding =
      is_linear ? 30 * RoundingOfDifferences(source, 1 / source.longest_edge) : 0;
  if (phase > MaxSeriesPhase(Precision::kDouble) ||
      (rounding + 1e-15 / source.area) * std::exp(phase) > integrand.error) {
    return std::nullopt;
  }
  const Fans fans(pair.row);
  const bool is_flat =
      std::min(Height(pair), Height<double>({pair.column, pair.row, first.normal})) <= 1e-14;
  if (is_flat && has_slopes && (!is_linear || integrand.traces() == TraceKind::kDerivative))
    return LayerMeans{};
  if (!is_flat && !LiesOnOneSide(pair.row, pair.column.first, second.normal) &&
      !LiesOnOneSide(pair.column, pair.row.first, first.normal) &&
      GapOfFans(pair, fans, Fans(pair.column)) <= 0) {
    return std::nullopt;
  }

  const double size = has_slopes && !is_flat ? kErrorOfDerivatives : kErrorOfValues;
  RuleTarget target = {std::max(std::log(size / integrand.error), 2.0), phase, is_linear};
  thread_local PointList rule;
  if (!MakeGradedRule(pair.row, fans, source, target, rule)) return std::nullopt;
  ChainSum sum(wavenumber, integrand.error, is_linear);
  sum.Add(-1, pair.row, rule, source);
  if (sum.has_even_powers()) {
    target.digits = -std::log(integrand.error);
    FanOrders orders = OrdersForGap(fans, 1e6, target).value();
    // The first two even powers lead the imaginary part, and must be exact.
    orders = {std::max(orders.along, 2), std::max(orders.across, 2)};
    MakeFanRule(fans, orders, rule);
    sum.Add(0, pair.row, rule, source);
  }
  const double of_value = 1 / (source.area * reach);
  const double of_slopes = is_flat ? 0 : of_value / reach;
  return LayerMeans{sum.Layer(0, of_value), {sum.Layer(2, of_slopes), sum.Layer(1, of_slopes)}};
}

}  // namespace

std::optional<LayerMeans> AverageFacingPair(const Integrand& integrand, const TriangleShape& first,
                                            const TriangleShape& second) {
  // The thinner triangle takes fewer rays, and the other has the better closed form.
  const auto width = [](const TriangleShape& shape) {
    return Area(Localize(shape, {})) / shape.radius;
  };
  const bool are_alike = std::max(first.radius, second.radius) <=
                         kMostLengthOverSource * std::min(first.radius, second.radius);
  if (are_alike ? width(first) <= width(second) : first.radius <= second.radius)
    return AverageOnFirst(integrand, first, second);
  const std::optional<LayerMeans> reversed = AverageOnFirst(integrand, second, first);
  if (!reversed) return std::nullopt;
  return LayerMeans{reversed->value.Transposed(),
                    {reversed->derivatives[1].Transposed(), reversed->derivatives[0].Transposed()}};
}

}  // namespace h2bem
