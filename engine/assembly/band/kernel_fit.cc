#include "engine/assembly/band/kernel_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace h2bem {
namespace {

// These are parts of the working error: what a node's own entries are taken to have, what a plan
// allows, and what a step does. The last leaves room for steps that the plan did not see.
constexpr double kNodeNoise = 0.3;
constexpr double kPlannedMisfit = 0.6;
constexpr double kMostMisfit = 0.85;

// The terms of `of` at some distances. Each is scaled so that it is about 1 for `wanted`, or less
// if it adds less to a product.
std::vector<Scalar> SampleKernel(const AssemblyOptions& of, const AssemblyOptions& wanted,
                                 const KernelRange& range, int count) {
  const double wavenumber = std::abs(wanted.wavenumber);
  std::vector<Scalar> samples;
  for (int i = 0; i < count; ++i) {
    const double r = range.reach * (1 - std::cos(std::numbers::pi * i / (count - 1))) / 2;
    const Scalar phase = Scalar(0, r) * of.wavenumber;
    const Scalar wave = std::exp(phase);
    for (const Term term : kTerms) {
      if (!wanted.weights.HasAny(term)) continue;
      const Scalar weight = of.weights[term] / std::abs(wanted.weights[term]) / std::sqrt(count);
      if (term == Term::kMass) {
        samples.push_back(weight);
      } else if (term == Term::kDoubleLayer || term == Term::kAdjointDoubleLayer) {
        samples.push_back(weight * (1.0 - phase) * wave / (1 + wavenumber * r));
      } else {
        samples.push_back(weight * wave);
      }
      if (term != Term::kHypersingular) continue;
      // Its term without curls adds up to κ² reach / 2, beside a product of the size in brackets.
      samples.push_back(weight * wave * of.wavenumber * of.wavenumber * range.reach / 2.0 /
                        (3 / range.diameter + wavenumber));
    }
  }
  return samples;
}

double Length(std::span<const Scalar> samples) {
  double squares = 0;
  for (const Scalar sample : samples) squares += std::norm(sample);
  return std::sqrt(squares);
}

// The misfit is in working errors.
LeastSquares FitToNodes(std::span<const AssemblyOptions> nodes, const AssemblyOptions& wanted,
                        const KernelRange& range) {
  double widest = 0;
  for (const AssemblyOptions& node : nodes)
    widest = std::max(widest, std::abs(node.wavenumber - wanted.wavenumber));
  const int count = 12 + static_cast<int>(std::size(nodes) + std::min(widest * range.reach, 200.0));
  const std::vector<Scalar> target = SampleKernel(wanted, wanted, range, count);
  MultiVector columns(std::ssize(target), std::ssize(nodes), /*is_complex=*/true);
  std::vector<double> noises;
  for (const AssemblyOptions& node : nodes) {
    const std::vector<Scalar> samples = SampleKernel(node, wanted, range, count);
    columns.SetColumn(std::ssize(noises), MultiVector::FromColumn(samples));
    noises.push_back(kNodeNoise * range.error * Length(samples) / Length(target));
  }
  LeastSquares fit = FitColumns(columns, MultiVector::FromColumn(target), noises);
  fit.misfit /= range.error;
  return fit;
}

}  // namespace

std::optional<std::vector<Scalar>> FitKernel(std::span<const AssemblyOptions> nodes,
                                             const AssemblyOptions& wanted,
                                             const KernelRange& range) {
  LeastSquares fit = FitToNodes(nodes, wanted, range);
  if (fit.misfit <= kMostMisfit) return std::move(fit.coefficients);
  return std::nullopt;
}

// For each count, it tries Chebyshev's points of the band, and then nodes that crowd toward its low
// end, where the terms with a factor κ are small.
std::vector<AssemblyOptions> ChooseNodes(std::span<const AssemblyOptions> steps,
                                         const KernelRange& range, int most) {
  const auto size_of = [](const AssemblyOptions& step) { return std::abs(step.wavenumber); };
  const double lowest = size_of(std::ranges::min(steps, {}, size_of));
  const double width = size_of(std::ranges::max(steps, {}, size_of)) - lowest;
  for (int count = 2 + static_cast<int>(std::min(width * range.reach / 4, 1e3)); count <= most;
       ++count) {
    for (const double crowding : {1.0, 1.25, 1.5}) {
      std::vector<AssemblyOptions> nodes;
      for (int i = 0; i < count; ++i) {
        const double place = (1 - std::cos(std::numbers::pi * (i + 0.25) / (count - 0.5))) / 2;
        nodes.push_back(std::ranges::min(steps, {}, [&](const AssemblyOptions& step) {
          if (std::ranges::count(nodes, step) > 0) return HUGE_VAL;
          return std::abs(size_of(step) - lowest - width * std::pow(place, crowding));
        }));
      }
      if (std::ranges::all_of(steps, [&](const AssemblyOptions& step) {
            return FitToNodes(nodes, step, range).misfit <= kPlannedMisfit;
          })) {
        return nodes;
      }
    }
  }
  return {};
}

}  // namespace h2bem
