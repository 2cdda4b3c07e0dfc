#include "client/cli/report/report_text.h"

#include <array>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/utf8.h"
#include "client/cli/flags/operator_sum.h"
#include "client/cli/flags/wavenumber.h"
#include "client/cli/flags/words.h"

namespace h2bem::client {

std::string Line(const std::string& label, const std::string& text) {
  return absl::StrFormat("%-10s%s\n", label, Printable(text));
}

std::string Counted(int64_t count, const char* noun) {
  return absl::StrCat(count, " ", noun, count == 1 ? "" : "s");
}

std::string Bytes(double bytes) {
  constexpr std::array kUnits = {"B", "kB", "MB", "GB", "TB", "PB"};
  size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < kUnits.size(); ++unit) bytes /= 1000;
  return absl::StrFormat("%.3g %s", bytes, kUnits[unit]);
}

std::string Seconds(double seconds) {
  if (seconds < 0.9995) return absl::StrFormat("%.3g ms", 1000 * seconds);
  return absl::StrFormat("%.*f s", seconds < 100 ? 2 : 0, seconds);
}

std::string DescribeSpec(const OperatorSpec& spec) {
  const std::string kernel =
      spec.wavenumber == 0.0 ? "Laplace"
                             : absl::StrCat(spec.wavenumber.real() == 0 ? "Yukawa" : "Helmholtz",
                                            " with wavenumber ", FormatWavenumber(spec.wavenumber));
  const Space columns = spec.column_space.value_or(spec.row_space);
  return absl::StrFormat("%s on %s%s, %s, tolerance %g", FormatOperator(spec), Name(spec.row_space),
                         columns == spec.row_space ? "" : " x " + Name(columns), kernel,
                         spec.tolerance);
}

}  // namespace h2bem::client
