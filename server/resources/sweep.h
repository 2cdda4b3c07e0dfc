// A sweep that runs as one job. proto/h2bem/v1/sweep.proto explains each field.

#ifndef SERVER_RESOURCES_SWEEP_H_
#define SERVER_RESOURCES_SWEEP_H_

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace h2bem::server {

struct InterpolationDescription {
  struct Resonance {
    double frequency = 0;
    double wavenumber = 0;
    double width = 0;
    bool is_resolved = false;
  };

  std::vector<double> nodes;
  std::vector<std::complex<double>> weights;
  double tolerance = 0;
  bool is_confirmed = false;
  double estimated_error = 0;
  std::vector<Resonance> resonances;
  std::vector<std::string> warnings;
};

struct SweepDescription {
  std::vector<std::string> solutions;
  int32_t step_count = 0;
  bool is_adaptive = false;
  std::vector<double> frequencies;
  std::vector<std::complex<double>> wavenumbers;
  std::optional<InterpolationDescription> interpolation;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_SWEEP_H_
