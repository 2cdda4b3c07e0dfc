#include "engine/adapt/difference.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/adapt/capacitance_difference.h"
#include "engine/adapt/transfer.h"

namespace h2bem {
namespace {

// Values on the surface that are this much smaller than the solution's others count as 0.
constexpr double kNegligible = 1e-8;

struct MeanSquares {
  double of_difference = 0;
  double of_fine = 0;
};

// Empty `weights` are all 1. There is no result if no row has two numbers.
std::optional<MeanSquares> MeanSquaresOf(const MultiVector& coarse, const MultiVector& fine,
                                         int64_t load, std::span<const double> weights) {
  MeanSquares sums;
  double total = 0;
  for (int64_t i = 0; i < fine.rows(); ++i) {
    const double square = std::norm(fine(i, load) - coarse(i, load));
    if (!std::isfinite(square)) continue;
    const double weight = weights.empty() ? 1 : weights[i];
    sums.of_difference += weight * square;
    sums.of_fine += weight * std::norm(fine(i, load));
    total += weight;
  }
  if (total == 0) return std::nullopt;
  return MeanSquares{sums.of_difference / total, sums.of_fine / total};
}

void Include(const MeanSquares& squares, double least_size, int64_t load, Difference& difference) {
  if (load == 0 && difference.answer == 0) difference.answer = std::sqrt(squares.of_fine);
  if (squares.of_difference == 0) return;
  const double size = std::max({squares.of_fine, least_size * least_size, squares.of_difference});
  difference.of_loads[load] =
      std::max(difference.of_loads[load], std::sqrt(squares.of_difference / size));
  difference.worst = std::max(difference.worst, difference.of_loads[load]);
}

// The size of u that the arrays stand for.
double SizeOnSurface(const Level& level, int64_t load) {
  double size = 0;
  for (const SurfaceArray& array : level.solution.arrays) {
    const double squares =
        MeanSquaresOf(array.values, array.values, load, {}).value_or(MeanSquares()).of_fine;
    size = std::max(
        size, std::sqrt(squares) * (array.space == SpaceKind::kP0 ? level.boundary->radius() : 1));
  }
  return size;
}

double RootMeanSquare(const Level& level, const SurfaceArray& array, int64_t load) {
  const std::vector<double> weights =
      FunctionSpace(array.space, level.boundary->checked().surface).integrals();
  return std::sqrt(
      MeanSquaresOf(array.values, array.values, load, weights).value_or(MeanSquares()).of_fine);
}

void CompareOnSurface(const Boundary& users, const BaseSurface& base, const Level& coarse,
                      const Level& fine, Difference& difference) {
  const SurfaceArray& first = coarse.solution.arrays.front();
  const auto same = std::ranges::find(fine.solution.arrays, first.name, &SurfaceArray::name);
  if (same == fine.solution.arrays.end()) return;
  const MultiVector before =
      coarse.refined ? OnUsersMesh(users, base, coarse, first) : first.values;
  const MultiVector after = OnUsersMesh(users, base, fine, *same);
  const std::vector<double> weights =
      FunctionSpace(first.space, users.checked().surface).integrals();
  const bool is_linear = first.space != SpaceKind::kP0;
  if (is_linear) difference.at_vertices.resize(weights.size());
  for (int64_t load = 0; load < after.count(); ++load) {
    const auto squares = MeanSquaresOf(before, after, load, weights);
    if (!squares) continue;
    const double least =
        kNegligible * SizeOnSurface(coarse, load) / (is_linear ? 1 : users.radius());
    if (is_linear && squares->of_difference <= least * least) {
      // All the user's vertices may lie on a rim, or have data. The function between them counts
      // then.
      const double size = RootMeanSquare(fine, *same, load);
      Include({std::pow(size - RootMeanSquare(coarse, first, load), 2), size * size}, least, load,
              difference);
      continue;
    }
    Include(*squares, least, load, difference);
    for (int32_t i = 0; i < std::ssize(difference.at_vertices); ++i) {
      difference.at_vertices[base.VertexOf(i)] += difference.of_loads[load] * weights[i] *
                                                  std::norm(after(i, load) - before(i, load)) /
                                                  squares->of_difference;
    }
  }
}

// Each point has the same number of rows.
void ShareAmongPoints(const MultiVector& coarse, const MultiVector& fine, int64_t load,
                      double factor, std::vector<double>& at_points) {
  for (int64_t row = 0; row < fine.rows(); ++row) {
    const double square = std::norm(fine(row, load) - coarse(row, load));
    if (std::isfinite(square))
      at_points[row * at_points.size() / fine.rows()] +=
          factor * square / static_cast<double>(fine.rows());
  }
}

// Returns whether any point has a field.
bool CompareAtPoints(const Level& coarse, const Level& fine, MultiVector PointSamples::* part,
                     bool is_pair, int64_t load, Difference& difference) {
  auto squares =
      MeanSquaresOf(coarse.samples.at_points.*part, fine.samples.at_points.*part, load, {});
  if (!squares) return false;
  const PointSamples Samples::* larger = &Samples::at_points;
  const auto around = is_pair ? MeanSquaresOf(coarse.samples.at_companions.*part,
                                              fine.samples.at_companions.*part, load, {})
                              : std::nullopt;
  if (around && around->of_difference > squares->of_difference) {
    squares->of_difference = around->of_difference;
    larger = &Samples::at_companions;
  }
  const bool is_gradient = part == &PointSamples::gradients;
  Include(*squares,
          is_gradient ? kNegligible * SizeOnSurface(coarse, load) / coarse.boundary->radius() : 0,
          load, difference);
  if (squares->of_difference > 0) {
    ShareAmongPoints(coarse.samples.*larger.*part, fine.samples.*larger.*part, load,
                     difference.of_loads[load] / squares->of_difference, difference.at_points);
  }
  return true;
}

}  // namespace

Difference Compare(const Boundary& users, const Question& question, const BaseSurface& base,
                   const Level& coarse, const Level& fine, bool is_pair) {
  if (const auto* conductors = std::get_if<Conductors>(&question))
    return CompareCapacitances(users, *conductors, coarse.solution.capacitance,
                               fine.solution.capacitance);
  Difference difference = {.of_loads = std::vector<double>(fine.solution.incident.size()),
                           .at_points = std::vector<double>(fine.samples.at_points.values.rows())};
  bool has_samples = false;
  for (int64_t load = 0; load < std::ssize(difference.of_loads); ++load) {
    for (const auto part : {&PointSamples::values, &PointSamples::gradients})
      has_samples |= CompareAtPoints(coarse, fine, part, is_pair, load, difference);
    if (const auto squares =
            MeanSquaresOf(coarse.samples.pattern, fine.samples.pattern, load, {})) {
      has_samples = true;
      Include(*squares, 0, load, difference);
    }
  }
  if (!has_samples) CompareOnSurface(users, base, coarse, fine, difference);
  return difference;
}

}  // namespace h2bem
