// The SIMD loops of multipoles. A series has one run of coefficients, or two if it is complex, and
// a run is padded to whole SIMD vectors.

#ifndef ENGINE_MULTIPOLES_MULTIPOLE_LOOPS_H_
#define ENGINE_MULTIPOLES_MULTIPOLE_LOOPS_H_

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/precision.h"
#include "engine/multipoles/harmonics.h"
#include "engine/multipoles/multipole_side.h"

namespace h2bem {

struct SeriesShape {
  int64_t run() const { return PadToLanes(HarmonicCount(degree)); }
  int64_t bytes() const { return parts * run() * BytesPerReal(precision); }
  // Those of a group's integrals of one trace.
  int64_t moment_bytes() const {
    return HarmonicCount(degree) * kMaxLanes * BytesPerReal(precision);
  }

  int degree = 0;
  Precision precision = Precision::kDouble;
  int parts = 1;
};

// The integrals of each R_α, and of its normal derivative, times the functions of a group. Each has
// kMaxLanes numbers for each harmonic, or is null.
using GroupMoments = std::array<std::byte*, 2>;

// `square` is κ², in the unit of a cell.
void IntegrateHarmonics(const SeriesShape& shape, double square, const MultipoleSide& side,
                        const FunctionGroup& group, const GroupMoments& moments);

// A complex number for each trace and lane of a group.
using GroupValues = std::array<std::array<std::complex<double>, kMaxLanes>, 2>;

// series = Σ moments · strengths, over the groups of a cell.
void SumMoments(const SeriesShape& shape, std::span<const GroupMoments> moments,
                std::span<const GroupValues> strengths, std::byte* series);

// The transpose of that, for one group.
GroupValues TestSeries(const SeriesShape& shape, const GroupMoments& moments,
                       const std::byte* series);

// A matrix between series. Its columns are padded like runs. If it is complex, the imaginary parts
// of all columns follow the real ones.
struct SeriesTable {
  int rows = 0;
  int columns = 0;
  bool is_complex = false;
  Reals entries;
};

// One use of a table. The series are reflected before it and after it.
struct Transfer {
  uint32_t source : 29;
  uint32_t source_octant : 3;
  uint32_t target : 29;
  uint32_t target_octant : 3;
};

// The series of all the boxes of one level.
struct LevelSeries {
  SeriesShape shape;
  std::byte* data;

  std::byte* of_box(int64_t box) const { return data + box * shape.bytes(); }
};

// Adds the table times each transfer's source to its target. It leaves out what lies beyond
// `degree` or beyond the series.
void ApplyTable(const SeriesTable& table, int degree, std::span<const Transfer> transfers,
                const LevelSeries& sources, const LevelSeries& targets);

}  // namespace h2bem

#endif  // ENGINE_MULTIPOLES_MULTIPOLE_LOOPS_H_
