#include "tests/benchmark/spaces.h"

#include <complex>
#include <cstdio>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "tests/benchmark/measure.h"

namespace h2bem {
namespace {

struct SpaceRow {
  const char* name;
  Weights weights;
  SpaceKind rows;
  SpaceKind columns;
  size_t yardstick;  // The row that it is compared with.
};

std::vector<SpaceRow> MakeRows(double wavenumber) {
  using enum Term;
  using enum SpaceKind;
  std::vector<SpaceRow> rows = {{"single layer, P0", kSingleLayer, kP0, kP0, 0},
                                {"double layer, P0", kDoubleLayer, kP0, kP0, 1},
                                {"single layer, P1", kSingleLayer, kP1, kP1, 0},
                                {"double layer, P1", kDoubleLayer, kP1, kP1, 1},
                                {"double layer, P0 x P1", kDoubleLayer, kP0, kP1, 1},
                                {"adjoint double layer, P1", kAdjointDoubleLayer, kP1, kP1, 1},
                                {"hypersingular, P1", kHypersingular, kP1, kP1, 0}};
  if (wavenumber == 0) return rows;
  Weights brakhage_werner = kDoubleLayer;
  brakhage_werner[kMass] = 0.5;
  Weights burton_miller = brakhage_werner;
  brakhage_werner[kSingleLayer] = {0, -wavenumber};
  burton_miller[kDoubleLayer] = -1;
  burton_miller[kHypersingular] = {0, 1 / wavenumber};
  rows.push_back({"Brakhage-Werner, P0", brakhage_werner, kP0, kP0, 1});
  rows.push_back({"Burton-Miller, P1", burton_miller, kP1, kP1, 3});
  return rows;
}

}  // namespace

absl::Status PrintSpaces(int divisions, int rounds) {
  absl::PrintF("sphere:%d, tolerance 1e-4\n%-26s %10s %12s %7s %12s %7s %9s  %s\n", divisions,
               "operator", "wavenumber", "assembly, s", "ratio", "product, ms", "MB", "error",
               "ratio to");
  for (const double wavenumber : {0.0, 3.0}) {
    const std::vector<SpaceRow> rows = MakeRows(wavenumber);
    std::vector<Case> cases(rows.size(), {divisions, ThreadCount()});
    for (int round = 0; round < rounds; ++round) {
      for (size_t i = 0; i < rows.size(); ++i) {
        const AssemblyOptions options = {rows[i].weights, wavenumber, rows[i].rows,
                                         rows[i].columns, 1e-4,       {}};
        H2BEM_RETURN_IF_ERROR(MeasureOnce(options, round == 0, cases[i]));
      }
    }
    for (size_t i = 0; i < rows.size(); ++i) {
      const Case& done = cases[i];
      absl::PrintF("%-26s %10g %12.3f %7.2f %12.1f %7.0f %9.1e  %s\n", rows[i].name, wavenumber,
                   done.assembly_seconds,
                   done.assembly_seconds / cases[rows[i].yardstick].assembly_seconds,
                   1e3 * done.product_seconds, 1e-6 * done.bytes_per_unknown * done.unknowns,
                   done.error, rows[rows[i].yardstick].name);
    }
    std::fflush(stdout);
  }
  return absl::OkStatus();
}

}  // namespace h2bem
