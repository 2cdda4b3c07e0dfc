#include "client/cli/flags/unit.h"

#include <cmath>
#include <optional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "client/base/length_unit.h"

namespace h2bem::client {

absl::StatusOr<double> ParseUnit(const std::string& text) {
  if (const std::optional<double> metres = MetresPer(text)) return *metres;
  if (double metres = 0; absl::SimpleAtod(text, &metres) && metres > 0 && std::isfinite(metres)) {
    return metres;
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "'", text, "' is unknown; use km, m, dm, cm, mm, um, nm, ft, in, mil or a number of metres"));
}

}  // namespace h2bem::client
