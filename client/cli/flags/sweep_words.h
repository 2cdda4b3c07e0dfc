// The values of --wavenumber and --frequency: lists with commas, where FIRST:LAST:STEP,
// FIRST:LAST:logCOUNT and FIRST:LAST:1/Boct stand for ranges.

#ifndef CLIENT_CLI_FLAGS_SWEEP_WORDS_H_
#define CLIENT_CLI_FLAGS_SWEEP_WORDS_H_

#include <complex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace h2bem::client {

template <class Number>
struct SweepValues {
  std::vector<Number> values;
  std::vector<std::string> doubts;  // A warning for each place that may be meant otherwise.
};

absl::StatusOr<SweepValues<std::complex<double>>> ParseWavenumbers(const std::string& text);

// Returns hertz. A number may have the unit Hz, kHz, MHz or GHz.
absl::StatusOr<SweepValues<double>> ParseFrequencies(const std::string& text);
absl::StatusOr<double> ParseOneFrequency(const std::string& text);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SWEEP_WORDS_H_
