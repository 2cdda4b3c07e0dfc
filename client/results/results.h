// Named numbers at some places, for each step of a sweep and each load. Files and plots show them.

#ifndef CLIENT_RESULTS_RESULTS_H_
#define CLIENT_RESULTS_RESULTS_H_

#include <algorithm>
#include <complex>
#include <cstdint>
#include <string>
#include <vector>

#include "client/base/mesh.h"
#include "client/base/vectors.h"

namespace h2bem::client {

struct Quantity {
  std::string name;
  // Each has a vector for each load, or one for all of them. NaN stands for no value.
  std::vector<Vectors> steps;
  int components = 1;  // The number of entries for each place.
  bool is_on_triangles = false;

  bool is_complex() const { return std::ranges::any_of(steps, &Vectors::is_complex); }
  int64_t places() const { return steps.front().length / components; }
  int64_t loads() const { return steps.front().count; }
  std::complex<double> at(size_t step, int64_t load, int64_t place, int component = 0) const {
    return steps[step].at(place * components + component, std::min(load, loads() - 1));
  }
};

// The step and load axes that all quantities share.
struct Axes {
  std::string step_name;      // "frequency_hz" or "wavenumber". Empty unless it is a sweep.
  std::vector<double> steps;  // A wavenumber's real part, or else its imaginary one.
  bool has_loads = false;     // Whether there is a load axis, which may have the length 1.
  // A sweep's wavenumbers if any is not real, since `steps` may then not tell them apart.
  std::vector<std::complex<double>> complex_steps;
  // In an adaptive sweep, whether each step was solved rather than interpolated.
  std::vector<bool> is_solved = {};  // NOLINT(readability-redundant-member-init): optional.
};

struct Results {
  Axes axes;
  MeshArrays places;  // There need be no triangles.
  std::vector<Quantity> quantities;
};

// The level in decibels of a pressure's amplitude p in pascals: 20 log₁₀(|p| / (√2 · 20 µPa)).
Quantity SoundPressureLevel(const Quantity& pressure, std::string name);
// Adds the steps of `pressure` that `level` lacks.
void ExtendLevel(const Quantity& pressure, Quantity& level);

// The shortest text that reads back as the same number.
std::string NumberText(double number);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_RESULTS_H_
