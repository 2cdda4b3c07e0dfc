#include "client/messages/sweep_part.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include "client/messages/problems.h"

namespace h2bem::client {
namespace {

// The accuracy may also be among `more_fields`.
bool AsksForAccuracy(const ProblemSpec& spec) {
  const absl::StatusOr<v1::SolveRequest> request =
      ToMessage(ProblemSpec{.mesh = "", .options = spec.options, .more_fields = spec.more_fields});
  return request.ok() && request->options().has_accuracy();
}

// The server's own choice in a whole sweep: the lowest, the middle and the highest step.
std::vector<bool> EstimatedSteps(const ProblemSpec& sweep) {
  const bool is_everywhere = sweep.part_of_sweep || AsksForAccuracy(sweep);
  std::vector<bool> is_estimated(sweep.step_count(), is_everywhere);
  std::vector<std::pair<double, size_t>> ranked;
  ranked.reserve(sweep.step_count());
  // A NaN, which the server will refuse, must not upset the order.
  const auto add = [&](double size) { ranked.emplace_back(std::fmax(size, 0), ranked.size()); };
  for (const double frequency : sweep.frequencies) add(frequency);
  for (const std::complex<double> wavenumber : sweep.wavenumbers) add(std::abs(wavenumber));
  std::ranges::sort(ranked);
  for (const size_t rank : {size_t{0}, ranked.size() / 2, ranked.size() - 1})
    is_estimated[ranked[rank].second] = true;
  return is_estimated;
}

template <class Value>
void KeepOnly(std::span<const size_t> steps, std::vector<Value>& values) {
  if (values.empty()) return;
  std::vector<Value> chosen;
  chosen.reserve(steps.size());
  for (const size_t step : steps) chosen.push_back(values[step]);
  values.swap(chosen);
}

}  // namespace

ProblemSpec NextPartOfSweep(const ProblemSpec& sweep, std::span<const size_t> steps) {
  // Having both kinds of step is an error, which the server must get to see.
  if (steps.size() == sweep.step_count() || sweep.wavenumbers.empty() == sweep.frequencies.empty())
    return sweep;
  ProblemSpec part = sweep;
  part.part_of_sweep = true;
  if (!sweep.options.no_estimate) {
    const std::vector<bool> is_estimated = EstimatedSteps(sweep);
    const bool has_estimates = is_estimated[steps.front()];
    const auto other = std::ranges::find_if(
        steps, [&](size_t step) { return is_estimated[step] != has_estimates; });
    steps = steps.first(other - steps.begin());
    part.options.no_estimate = !has_estimates;
  }
  KeepOnly(steps, part.wavenumbers);
  KeepOnly(steps, part.frequencies);
  return part;
}

}  // namespace h2bem::client
