// A sweep that runs as one job. proto/h2bem/v1/sweep.proto explains each field.

#ifndef CLIENT_BASE_SWEEP_H_
#define CLIENT_BASE_SWEEP_H_

#include <complex>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/vectors.h"

namespace h2bem::client {

struct Resonance {
  double quality_factor() const { return frequency / width; }

  double frequency = 0;
  double wavenumber = 0;
  double width = 0;          // The full width at half the power, in hertz.
  bool is_resolved = false;  // If it is false, the width is only an upper bound.
};

// The response between the steps of an adaptive sweep. A position is a frequency or, if the sweep
// was asked for by wavenumbers, the real part of one.
struct Interpolation {
  // `steps` has an array or a field of each solution, in the order of SweepInfo::solutions. At a
  // node the result is that step itself. OUT_OF_RANGE beyond the lowest and the highest node.
  absl::StatusOr<Vectors> At(double position, std::span<const Vectors> steps) const;
  // The largest relative error of this quantity at the steps that the interpolation does not use.
  // It shows whether the tolerance holds for something that was not the sweep's Answer.
  absl::StatusOr<double> ErrorOf(std::span<const Vectors> steps) const;

  std::vector<double> nodes;  // The position of each step.
  std::vector<std::complex<double>> weights;
  double tolerance = 0;
  bool is_confirmed = false;  // If it is false, the limit of solves came first.
  double estimated_error = 0;
  std::vector<Resonance> resonances;
  std::vector<std::string> warnings;
};

struct SweepInfo {
  std::vector<std::string> solutions;  // Those so far, in the order in which they were found.
  int32_t step_count = 0;              // For an adaptive sweep it is the limit.
  bool is_adaptive = false;
  // One of these two is that of the request.
  std::vector<double> frequencies;
  std::vector<std::complex<double>> wavenumbers;
  std::optional<Interpolation> interpolation;  // It is set once an adaptive sweep has succeeded.
};

}  // namespace h2bem::client

#endif  // CLIENT_BASE_SWEEP_H_
