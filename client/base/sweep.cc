#include "client/base/sweep.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"

namespace h2bem::client {
namespace {

absl::Status CheckSteps(const Interpolation& interpolation, std::span<const Vectors> steps) {
  const auto is_like_first = [&](const Vectors& step) {
    return step.length == steps.front().length && step.count == steps.front().count;
  };
  if (!steps.empty() && steps.size() == interpolation.nodes.size() &&
      steps.size() == interpolation.weights.size() && std::ranges::all_of(steps, is_like_first))
    return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("an interpolation needs values of one shape for "
                   "each of its ",
                   interpolation.nodes.size(), " steps"));
}

// `position` must be no node that has a weight.
Vectors Barycentric(const Interpolation& interpolation, double position,
                    std::span<const Vectors> steps) {
  const int64_t length = steps.front().length;
  std::vector<std::complex<double>> sums(length * steps.front().count);
  std::complex<double> denominator = 0;
  for (size_t j = 0; j < steps.size(); ++j) {
    if (interpolation.weights[j] == 0.0) continue;
    const std::complex<double> term =
        interpolation.weights[j] / (position - interpolation.nodes[j]);
    denominator += term;
    for (int64_t i = 0; i < std::ssize(sums); ++i) sums[i] += term * steps[j].at(i);
  }
  const std::complex<double> factor = 1.0 / denominator;
  for (std::complex<double>& sum : sums) sum *= factor;
  Vectors result = Vectors::Complex(sums);
  result.length = length;
  result.count = steps.front().count;
  return result;
}

// It leaves out the entries that are NaN.
template <class Entry>
double NormOf(int64_t length, const Entry& entry) {
  double squares = 0;
  for (int64_t i = 0; i < length; ++i) squares += std::fmax(std::norm(entry(i)), 0);
  return std::sqrt(squares);
}

}  // namespace

absl::StatusOr<Vectors> Interpolation::At(double position, std::span<const Vectors> steps) const {
  if (absl::Status status = CheckSteps(*this, steps); !status.ok()) return status;
  const auto [lowest, highest] = std::ranges::minmax(nodes);
  if (std::isnan(position) || position < lowest || position > highest) {
    return absl::OutOfRangeError(
        absl::StrCat(position, " lies outside the sweep, from ", lowest, " to ", highest));
  }
  const auto node = std::ranges::find(nodes, position);
  return node == nodes.end() ? Barycentric(*this, position, steps) : steps[node - nodes.begin()];
}

absl::StatusOr<double> Interpolation::ErrorOf(std::span<const Vectors> steps) const {
  if (absl::Status status = CheckSteps(*this, steps); !status.ok()) return status;
  const int64_t entries = steps.front().length * steps.front().count;
  std::vector<double> norms;
  for (const Vectors& step : steps)
    norms.push_back(NormOf(entries, [&](int64_t i) { return step.at(i); }));
  // As in the server, the bottom of a notch is measured against 3% of the usual size.
  std::vector<double> sorted = norms;
  std::ranges::sort(sorted);
  const double least_scale = 0.03 * sorted[sorted.size() / 2];
  double largest = 0;
  for (size_t j = 0; j < steps.size(); ++j) {
    if (weights[j] != 0.0) continue;
    const Vectors fitted = Barycentric(*this, nodes[j], steps);
    const double error = NormOf(entries, [&](int64_t i) { return fitted.at(i) - steps[j].at(i); });
    if (error > 0) largest = std::max(largest, error / std::max(norms[j], least_scale));
  }
  return largest;
}

}  // namespace h2bem::client
