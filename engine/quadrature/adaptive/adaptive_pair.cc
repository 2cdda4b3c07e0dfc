#include "engine/quadrature/adaptive/adaptive_pair.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "engine/quadrature/adaptive/few_rays.h"
#include "engine/quadrature/adaptive/hard_pair.h"
#include "engine/quadrature/pair_entries.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/quadrature/rules/triangle_piece.h"
#include "engine/quadrature/singular/radial_series.h"

namespace h2bem {
namespace {

// A CPU thread as a team of mean_potential.h.
template <int kShapes>
class HostTeam {
 public:
  explicit HostTeam(const AdaptiveFormulas& formulas) : formulas_(formulas) {}

  auto& room() { return room_; }
  const BatchRule& rule() const { return rule_; }

  template <class T>
  static void Write(T& place, const T& value) {
    place = value;
  }

  void Measure(const SeriesView& series, const WeightedLine& line, const Stretch<kShapes>& first,
               const Stretch<kShapes>& second) const {
    MeasureOne(series, line, first);
    if (second.into != nullptr) MeasureOne(series, line, second);
  }

 private:
  void MeasureOne(const SeriesView& series, const WeightedLine& line,
                  const Stretch<kShapes>& stretch) const {
    Vector3<Batch> points;
    Batch densities;
    for (int i = 0; i < kBatch; ++i) {
      const double t = rule_.Position(stretch, i);
      const Vec3 point = line.At(t);
      points.x[i] = point.x;
      points.y[i] = point.y;
      points.z[i] = point.z;
      densities[i] = line.Density(t);
    }
    const auto potentials = std::get<kShapes / 3>(std::pair(formulas_.constant, formulas_.linear));
    SampleBatch<kShapes> values = potentials(room_.source, series, points);
    for (ComplexBatch& part : values) {
      for (int i = 0; i < kBatch; ++i) part.Set(i, densities[i] * part.Get(i));
    }
    *stretch.into = rule_.Measure(stretch, values, room_.detail);
  }

  const AdaptiveFormulas& formulas_;
  const BatchRule& rule_ = TheBatchRule();
  AdaptiveRoom<kShapes, 200> room_;
};

// A quarter in local coordinates. Equal midpoints get equal bits, so touching quarters are found.
TriangleShape Quarter(const TriangleShape& whole, const QuarterCorners& corners,
                      const Vec3& origin) {
  const auto at = [&](int corner) {
    const auto [from, to] = corners[corner];
    return 0.5 * ((whole.corners[from] - origin) + (whole.corners[to] - origin));
  };
  return MakeShape(at(0), at(1), at(2));
}

template <int kShapes, int kPartShapes>
void AddQuarters(const QuarterCorners& row, const QuarterCorners& column,
                 const Estimate<kPartShapes>& part, Estimate<kShapes>& whole) {
  whole.converged = whole.converged && part.converged;
  for (int a = 0; a < kPartShapes; ++a) {
    for (int b = 0; b < kPartShapes; ++b) {
      for (int ends = 0; ends < 4; ++ends) {
        auto& mean = whole.value.at[row[a][ends / 2] % kShapes][column[b][ends % 2] % kShapes];
        mean = mean + (1.0 / 64) * part.value.at[a][b];
      }
    }
  }
}

// The series cancels by exp(|κ| r). A pair of well-shaped triangles loses few other digits, so with
// a loose error it can bear a larger phase. That saves a round of quartering, which triples the
// work.
bool CanStretchTheSeries(const HardPair& pair, double scale) {
  constexpr double kMostThinness = 50;
  constexpr double kRounding = 1e-13;
  const double phase = scale * pair.reach;
  return pair.reach * pair.reach <=
             kMostThinness * std::min(Area(pair.local.row), Area(pair.local.column)) &&
         kRounding * std::exp(phase) <= pair.error &&
         SeriesTerms(phase, pair.series_error()) < SeriesCoefficients<double>::kMaxTerms;
}

// Integrates by quarters a pair that spans too many wavelengths for the series.
template <int kShapes>
Estimate<kShapes> MeansByQuarters(const Kernel& kernel, const TriangleShape& row,
                                  const TriangleShape& column, double error,
                                  const AdaptiveFormulas& formulas) {
  const RuleChoice choice(kernel, error, Precision::kDouble, {.is_linear = kShapes > 1});
  std::array<TriangleShape, kQuarters.size()> column_parts = {};
  for (size_t j = 0; j < kQuarters.size(); ++j)
    column_parts[j] = Quarter(column, kQuarters[j], row.corners[0]);
  Estimate<kShapes> means;
  for (const QuarterCorners& of_row : kQuarters) {
    const TriangleShape row_part = Quarter(row, of_row, row.corners[0]);
    for (size_t j = 0; j < kQuarters.size(); ++j) {
      const QuarterCorners& of_column = kQuarters[j];
      const TriangleShape& column_part = column_parts[j];
      CornerOrder order;
      const Adjacency adjacency = FindAdjacency(row_part, column_part, order);
      const TrianglePair<double> pair = Localize(row_part, column_part, order);
      const int level = adjacency == Adjacency::kDisjoint
                            ? static_cast<int>(choice.Level(pair, adjacency))
                            : kAdaptive;
      if (level == kAdaptive) {
        AddQuarters(of_row, of_column,
                    AdaptiveMeans<kShapes>(kernel, row_part, column_part, error, formulas), means);
      } else {
        AddQuarters(of_row, of_column,
                    Estimate<3>{formulas.by_rule(kernel, row_part, column_part, level)}, means);
      }
    }
  }
  return means;
}

}  // namespace

template <int kShapes>
Estimate<kShapes> AdaptiveMeans(const Kernel& kernel, const TriangleShape& row,
                                const TriangleShape& column, double error,
                                const AdaptiveFormulas& formulas) {
  HardPair pair = MakeHardPair(row, column, kernel.is_dipole(), error);
  const double scale = std::abs(kernel.wavenumber);
  if (!pair.SuitsTheSeries(scale) && !CanStretchTheSeries(pair, scale)) {
    return MeansByQuarters<kShapes>(kernel, row, column, error, formulas);
  }
  const SeriesCoefficients<double> series =
      MakeSeries<double>(kernel, pair.series_adjacency(), pair.reach, pair.series_error());
  const FewRays few(pair, scale, kShapes > 1);
  HostTeam<kShapes> team(formulas);
  const bool converged = AverageHardPair<kShapes>(
      pair, {series.value.data(), series.terms, series.scale, pair.is_touching}, team, few.rays());
  return {team.room().means, converged};
}

template Estimate<1> AdaptiveMeans(const Kernel&, const TriangleShape&, const TriangleShape&,
                                   double, const AdaptiveFormulas&);
template Estimate<3> AdaptiveMeans(const Kernel&, const TriangleShape&, const TriangleShape&,
                                   double, const AdaptiveFormulas&);

Estimate<3> AdaptiveEntries(const KernelSum<double>& sum, std::complex<double> wavenumber,
                            const TriangleShape& row, const TriangleShape& column, double error,
                            const AdaptiveFormulas& formulas) {
  Estimate<3> entries;
  for (const Term term : std::span(kTerms).first(kLayerTerms)) {
    if (!NeedsMeans(sum, term)) continue;
    const Kernel kernel = {term == Term::kSingleLayer ? Layer::kSingle : Layer::kDouble,
                           wavenumber};
    const bool is_reversed = term == Term::kAdjointDoubleLayer;
    const Estimate<3> means = AdaptiveMeans<3>(kernel, is_reversed ? column : row,
                                               is_reversed ? row : column, error, formulas);
    AddMeans(sum, MakeShapePair(row, column, {}), term, means.value, entries.value);
    entries.converged = entries.converged && means.converged;
  }
  return entries;
}

}  // namespace h2bem
