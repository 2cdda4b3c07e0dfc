#include "engine/quadrature/singular/sauter_schwab.h"

#include <bit>
#include <deque>
#include <vector>

#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

// A rule on a corner, an edge or the whole triangle, with weights that sum to `total`.
template <class Real>
std::vector<RulePoint<Real>> PartRule(uint8_t part, int level, double total) {
  std::vector<RulePoint<Real>> rule;
  if (part == 0b111) {
    for (const auto& [b, c, weight] : TriangleRule<double>(level)) {
      rule.push_back({Real(b), Real(c), Real(total * weight)});
    }
    return rule;
  }
  const int from = std::countr_zero(part);
  const int to = std::bit_width(part) - 1;
  for (const auto& [t, weight] : KeptGaussRule(from == to ? 1 : GaussOrder(level))) {
    std::array<double, 3> barycentric = {0, 0, 0};
    barycentric[from] += 1 - t;
    barycentric[to] += t;
    rule.push_back({Real(barycentric[1]), Real(barycentric[2]), Real(total * weight)});
  }
  return rule;
}

}  // namespace

double RadialMoment(Adjacency adjacency, int power) {
  // p is a beta density, whose moments are products with one factor for each common corner.
  double moment = 1;
  for (int i = 0; i < static_cast<int>(adjacency); ++i) moment *= (4.0 - i) / (4 - i + power);
  return moment;
}

template <class Real>
std::span<const FaceRule<Real>> PairRule(Adjacency adjacency, int level) {
  struct Table {
    std::deque<std::vector<RulePoint<Real>>> parts;
    std::array<std::vector<FaceRule<Real>>, kAdjacencies * kLevels> rules;
  };
  static const Table* const kTable = [] {
    auto* table = new Table;
    for (int i = 0; i < kAdjacencies * kLevels; ++i) {
      for (const Face& face : Faces(static_cast<Adjacency>(i / kLevels))) {
        table->rules[i].push_back(
            {table->parts.emplace_back(PartRule<Real>(face.row_part, i % kLevels, face.weight)),
             table->parts.emplace_back(PartRule<Real>(face.column_part, i % kLevels, 1))});
      }
    }
    return table;
  }();
  return kTable->rules[static_cast<int>(adjacency) * kLevels + level];
}

template std::span<const FaceRule<float>> PairRule(Adjacency, int);
template std::span<const FaceRule<double>> PairRule(Adjacency, int);

int PairRuleCost(Adjacency adjacency, int level) {
  int cost = 0;
  for (const FaceRule<float>& face : PairRule<float>(adjacency, level)) {
    cost += static_cast<int>(face.row.size() * face.column.size());
  }
  return cost;
}

}  // namespace h2bem
