#include "tests/benchmark/tables.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "tests/benchmark/measure.h"

namespace h2bem {

absl::Status PrintScaling(int divisions, int rounds) {
  const int fewer = std::max(1, divisions / 4);
  std::string ratios;
  absl::PrintF("%-24s %9s %8s %12s %12s %11s %9s\n", "tolerance 1e-4", "unknowns", "threads",
               "assembly, s", "product, ms", "kB/unknown", "error");
  for (const NamedOperator& what : kFourOperators) {
    std::array<Case, 3> cases = {{{fewer, 1}, {fewer, 2}, {divisions, 2}}};
    H2BEM_RETURN_IF_ERROR(Measure(what.options(), rounds, cases));
    for (const Case& done : cases) {
      absl::PrintF("%-24s %9.0f %8d %12.3f %12.1f %11.2f %9.1e\n", what.name, done.unknowns,
                   done.threads, done.assembly_seconds, 1e3 * done.product_seconds,
                   1e-3 * done.bytes_per_unknown, done.error);
    }
    std::fflush(stdout);
    const auto& [serial, small, large] = cases;
    const double growth = large.unknowns / small.unknowns;
    absl::StrAppendFormat(&ratios, "%-24s %9.2f %8.2f %7.2f %14.2f %8.2f\n", what.name,
                          large.assembly_seconds / small.assembly_seconds / growth,
                          large.product_seconds / small.product_seconds / growth,
                          large.bytes_per_unknown / small.bytes_per_unknown,
                          serial.assembly_seconds / small.assembly_seconds,
                          serial.product_seconds / small.product_seconds);
  }
  absl::PrintF("\n%-24s %26s %23s\n", "", "growth an unknown", "two threads over one");
  absl::PrintF("%-24s %9s %8s %7s %14s %8s\n%s", "", "assembly", "product", "memory", "assembly",
               "product", ratios);
  return absl::OkStatus();
}

}  // namespace h2bem
