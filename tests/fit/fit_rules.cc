#include "tests/fit/fit_rules.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

#include "engine/quadrature/rules/rule_choice.h"
#include "engine/testing/random_pairs.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem {
namespace {

struct Table {
  std::string name;
  Layer layer;
  bool is_linear;
  LayerFit in_force;

  // This is the model's q.
  int Order(int level) const { return kRuleSizes[level].degree + (is_linear ? 0 : 1); }
};

struct Pair {
  ShapePair<double> shapes;
  Adjacency adjacency;
  double wavenumber;
  double distance;
  double radius;
  double obliquity;  // This is the double layer's w if the pair is distant.

  bool is_distant() const {
    return adjacency == Adjacency::kDisjoint &&
           DistantPair<double>{radius * radius, 1 / (distance * distance), 1}.IsApart();
  }
};

Pair Draw(RandomPairs& random, Adjacency adjacency, double wavenumber) {
  const auto [row, column] = random.Next(adjacency, std::exp(random.Uniform(0, 3)));
  CornerOrder order;
  FindAdjacency(row, column, order);
  const Vec3 z = row.centroid - column.centroid;
  const double radius = std::max(row.radius, column.radius);
  const double inverse_distance2 = 1 / std::max(Dot(z, z), radius * radius);
  return {MakeShapePair(row, column, order),
          adjacency,
          wavenumber,
          Norm(z),
          radius,
          std::sqrt(SquaredObliquity(z, inverse_distance2, row.normal, column.normal))};
}

// The kernel's mean, or its nine means with the shape functions, scaled to the same norm.
std::vector<std::complex<double>> Integrate(const Table& table, const Pair& pair, int level) {
  if (!table.is_linear) {
    return {
        ScalarMean({table.layer, pair.wavenumber}, pair.shapes.triangles, pair.adjacency, level)};
  }
  const Term term = table.layer == Layer::kSingle ? Term::kSingleLayer : Term::kDoubleLayer;
  const Means<3> entries = ScalarEntries(term, pair.wavenumber, pair.shapes, pair.adjacency, level);
  std::vector<std::complex<double>> means;
  for (const auto& row : entries.at) {
    for (const auto& [re, im] : row) means.push_back(3 / pair.shapes.areas * std::complex(re, im));
  }
  return means;
}

// Each fitted level's difference from the level `reference`, over the model's scale.
std::array<double, kFittedLevels> Errors(const Table& table, const Pair& pair, int reference) {
  const double length = std::max(pair.distance, pair.radius);
  const double scale = table.layer == Layer::kSingle
                           ? 1 / length
                           : (1 + pair.wavenumber * pair.distance) / (length * length);
  const std::vector<std::complex<double>> exact = Integrate(table, pair, reference);
  std::array<double, kFittedLevels> errors = {};
  for (int level = 0; level < kFittedLevels; ++level) {
    const std::vector<std::complex<double>> found = Integrate(table, pair, level);
    double squares = 0;
    for (size_t i = 0; i < exact.size(); ++i) squares += std::norm(found[i] - exact[i]);
    errors[level] = std::sqrt(squares) / scale;
  }
  return errors;
}

// A pair whose modelled error is below this would only show the rounding.
constexpr double kLeastError = 1e-12;

using Samples = std::array<std::vector<double>, kFittedLevels>;

LevelFit Percentiles(Samples samples) {
  LevelFit fit = {};
  for (int level = 0; level < kFittedLevels; ++level) {
    std::ranges::sort(samples[level]);
    fit[level] = static_cast<float>(samples[level].at(samples[level].size() * 99 / 100));
  }
  return fit;
}

// Every other pair has waves about four edges long.
LevelFit FitGrowth(const Table& table, int pairs, RandomPairs& random) {
  Samples samples;
  for (int measured = 0; measured < pairs;) {
    const Pair pair = Draw(random, Adjacency::kDisjoint, measured % 2 * 1.5);
    if (!pair.is_distant()) continue;
    ++measured;
    const double w = table.layer == Layer::kDouble ? pair.obliquity : 1;
    const auto errors = Errors(table, pair, kFittedLevels + 1);
    for (int level = 0; level < kFittedLevels; ++level) {
      const double q = table.Order(level);
      const double u =
          pair.radius *
          std::hypot(1 / pair.distance, pair.wavenumber / std::pow(std::tgamma(q + 1), 1 / q));
      if (w * std::pow(u / 2, q) < kLeastError) continue;
      samples[level].push_back(std::pow(errors[level] / w, 1 / q) / u);
    }
  }
  return Percentiles(samples);
}

// These pairs have no waves, since the model leaves those to b.
LevelFit FitGapFactor(const Table& table, Adjacency adjacency, int pairs, RandomPairs& random) {
  Samples samples;
  for (int measured = 0; measured < pairs;) {
    const Pair pair = Draw(random, adjacency, 0);
    const TrianglePair<double>& triangles = pair.shapes.triangles;
    double g = HUGE_VAL;
    double least_gap = HUGE_VAL;
    for (const Face& face : Faces(adjacency)) {
      const Simplex<double> row(triangles.row, face.row_part);
      const Simplex<double> column(triangles.column, face.column_part);
      const double gap = Gap(row, column);
      least_gap = std::min(least_gap, gap);
      g = std::min(g, gap / std::sqrt(std::max(row.SquaredRadius(), column.SquaredRadius())));
    }
    // RuleChoice trusts no rule across a narrower gap.
    if (pair.is_distant() || g < 0.1) continue;
    ++measured;
    const double w = table.layer == Layer::kDouble ? Height(triangles) / least_gap + 1e-6 : 1;
    const auto errors = Errors(table, pair, kLevels - 1);
    for (int level = 0; level < kFittedLevels; ++level) {
      const double model = w * std::pow(g + std::hypot(1, g), -table.Order(level));
      if (model >= kLeastError) samples[level].push_back(errors[level] / model);
    }
  }
  return Percentiles(samples);
}

}  // namespace

std::vector<RefittedRow> FitRules(bool is_quick, unsigned seed) {
  const int pairs = is_quick ? 400 : 5000;
  const std::array<std::string, kAdjacencies> names = {"disjoint", "vertex", "edge", "identical"};
  RandomPairs random(seed);
  std::vector<RefittedRow> rows;
  for (const Table& table : {Table{"P0 single layer", Layer::kSingle, false, kSingleLayerFit},
                             {"P0 double layer", Layer::kDouble, false, kDoubleLayerFit},
                             {"P1 single layer", Layer::kSingle, true, kLinearSingleLayerFit},
                             {"P1 double layer", Layer::kDouble, true, kLinearDoubleLayerFit}}) {
    rows.push_back({table.name + ", b", table.in_force.growth, FitGrowth(table, pairs, random)});
    for (int index = 0; index < kAdjacencies; ++index) {
      const auto adjacency = static_cast<Adjacency>(index);
      if (adjacency == Adjacency::kIdentical && table.layer == Layer::kDouble) continue;
      rows.push_back({table.name + ", C, " + names[index], table.in_force.gap_factor[index],
                      FitGapFactor(table, adjacency, pairs, random)});
    }
  }
  return rows;
}

}  // namespace h2bem
