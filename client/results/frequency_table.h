// A number over the frequency, from a table of text: see docs/command-line.md.

#ifndef CLIENT_RESULTS_FREQUENCY_TABLE_H_
#define CLIENT_RESULTS_FREQUENCY_TABLE_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "client/base/problem.h"

namespace h2bem::client {

// What the values are. It decides which units a header may name.
enum class Tabulated : std::uint8_t { kImpedance, kVelocity };

// Without a header the columns are hertz, the real part, and perhaps the imaginary one.
// INVALID_ARGUMENT names the line of whatever could be read in two ways.
absl::StatusOr<FrequencyTable> ReadFrequencyTable(std::string content, Tabulated what);

// The same for a file. Errors name its path.
absl::StatusOr<FrequencyTable> LoadFrequencyTable(const std::string& path, Tabulated what);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_FREQUENCY_TABLE_H_
