#include "engine/problems/frequency_table.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "engine/base/field_error.h"

namespace h2bem {

absl::Status FrequencyTable::Check(double hertz, const std::string& field) const {
  if (frequencies.empty() || frequencies.size() != values.size()) {
    return FieldError(field, " has ", frequencies.size(), " frequencies and ", values.size(),
                      " values, but needs as many of both, and at least one");
  }
  for (size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(frequencies[i]) || !std::isfinite(std::abs(values[i])))
      return FieldError(field, ": entry ", i, " is not finite");
    if (i > 0 && frequencies[i] <= frequencies[i - 1])
      return FieldError(field, ": ", frequencies[i], " Hz follows ", frequencies[i - 1],
                        " Hz, but the frequencies must rise");
  }
  // A frequency comes back from its wavenumber with a rounding error.
  const double slack = 1e-12 * hertz;
  if (hertz >= frequencies.front() - slack && hertz <= frequencies.back() + slack)
    return absl::OkStatus();
  return FieldError(field, " reaches from ", frequencies.front(), " to ", frequencies.back(),
                    " Hz, but is needed at ", hertz, " Hz");
}

Scalar FrequencyTable::At(double hertz) const {
  const size_t above = std::ranges::upper_bound(frequencies, hertz) - frequencies.begin();
  if (above == 0) return values.front();
  if (above == values.size()) return values.back();
  const double part =
      (hertz - frequencies[above - 1]) / (frequencies[above] - frequencies[above - 1]);
  return values[above - 1] + part * (values[above] - values[above - 1]);
}

}  // namespace h2bem
