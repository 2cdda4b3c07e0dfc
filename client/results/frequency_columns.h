// What the header of a table over the frequency says of its columns.

#ifndef CLIENT_RESULTS_FREQUENCY_COLUMNS_H_
#define CLIENT_RESULTS_FREQUENCY_COLUMNS_H_

#include <optional>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "client/results/frequency_table.h"
#include "client/results/table_text.h"

namespace h2bem::client {

struct ScaledColumn {
  size_t index = 0;
  double scale = 1;  // It converts to hertz, metres a second or radians.
};

struct FrequencyColumns {
  ScaledColumn frequency = {.index = 0};
  ScaledColumn first = {.index = 1};   // The real part, or the magnitude.
  std::optional<ScaledColumn> second;  // The imaginary part, or the phase.
  bool is_polar = false;
};

// Whether some word of the text stands for a frequency, as in "Freq" or "[Hz]".
bool MentionsFrequency(absl::string_view text);
// Whether the text hints that the numbers are not plain hertz with a real and an imaginary part.
bool HintsAtOtherColumns(absl::string_view text, Tabulated what);

absl::StatusOr<FrequencyColumns> FindFrequencyColumns(const Cells& titles, Tabulated what);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_FREQUENCY_COLUMNS_H_
