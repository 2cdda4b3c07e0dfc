#ifndef TESTS_BENCHMARK_MEASURE_H_
#define TESTS_BENCHMARK_MEASURE_H_

#include <array>
#include <limits>
#include <span>
#include <string>

#include "absl/status/status.h"
#include "engine/assembly/assemble.h"

namespace h2bem {

struct NamedOperator {
  const char* name;
  Term term;
  double wavenumber;
  double tolerance = 1e-4;
  SpaceKind space = SpaceKind::kP0;

  AssemblyOptions options() const {
    return {.weights = term,
            .wavenumber = wavenumber,
            .row_space = space,
            .column_space = space,
            .tolerance = tolerance,
            .expert = {}};
  }
};

inline constexpr std::array<NamedOperator, 4> kFourOperators = {{
    {"Laplace single layer", Term::kSingleLayer, 0},
    {"Laplace double layer", Term::kDoubleLayer, 0},
    {"Helmholtz single layer", Term::kSingleLayer, 3},
    {"Helmholtz double layer", Term::kDoubleLayer, 3},
}};

// A sphere and where to assemble on it, and then the results.
struct Case {
  int divisions = 0;
  int threads = 0;
  DeviceSet devices = CpuOnly();

  double assembly_seconds = std::numeric_limits<double>::infinity();
  double product_seconds = std::numeric_limits<double>::infinity();
  double bytes_per_unknown = 0;
  double error = 0;  // The worst of the probes, as the accuracy promise measures it.
  std::string product_device = "cpu";
  double unknowns = 0;                // The number of rows.
  std::string phase_shares = "none";  // Each phase's share of the fastest assembly.
};

// One round of Measure.
absl::Status MeasureOnce(const AssemblyOptions& options, bool with_error, Case& result);

// The cases take turns, so that a noisy minute slows them all, and each keeps its best times. An
// error above the tolerance is a failure, and so is a device that fails.
absl::Status Measure(const AssemblyOptions& options, int rounds, std::span<Case> cases);

}  // namespace h2bem

#endif  // TESTS_BENCHMARK_MEASURE_H_
