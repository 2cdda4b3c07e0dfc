#include "engine/plane_waves/wave_matrix.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

// One vector's product with one term.
struct TermProduct {
  absl::Status Run(const WaveSum& sum, const Progress& progress) const {
    // Single precision has the range for sources of about 1.
    double largest = 0;
    for (const double number : x) largest = std::max(largest, std::abs(number));
    if (largest == 0) return absl::OkStatus();
    const double size = std::abs(term.columns.value) + std::abs(term.columns.derivative);
    const TraceWeights sources = {term.columns.value / size, term.columns.derivative / size};
    const auto density = [&](int64_t unknown) {
      return is_x_complex ? std::complex(x[2 * unknown] / largest,
                                         imaginary_sign * x[2 * unknown + 1] / largest)
                          : x[unknown] / largest;
    };
    const TraceWeights targets = {size * largest * term.rows.value,
                                  size * largest * term.rows.derivative};
    return sum.Evaluate(
        [&](int32_t cell, std::vector<WavePoint>& points) {
          AppendSources(columns.of_cell(cell), sources, density, points);
        },
        sources.kind(),
        [&](int /*level*/, int32_t cell, const std::byte* incoming) {
          Test(sum.levels().front(), incoming, targets, rows.of_cell(cell));
        },
        progress);
  }

  // Integrates an incoming field times the functions of one cell.
  void Test(const WaveLevel& level, const std::byte* incoming, const TraceWeights& traces,
            std::span<const WavePiece> pieces) const {
    thread_local std::vector<WavePoint> points;
    thread_local std::vector<Vec3> point_weights;
    points.clear();
    point_weights.clear();
    for (const WavePiece& piece : pieces) {
      ForEachPoint(piece, [](const Vec3& position, const Vec3& normal, const Vec3& weights) {
        points.push_back({position, normal});
        point_weights.push_back(weights);
      });
    }
    Receive(level, incoming, traces.kind(), points);
    size_t next = 0;
    for (const WavePiece& piece : pieces) {
      std::array<std::complex<double>, 3> sums = {};
      for (const size_t end = next + SizeOfRule(piece.rule).points; next < end; ++next) {
        const std::complex<double> field =
            traces.value * points[next].value + traces.derivative * points[next].derivative;
        for (int i = 0; i < 3; ++i) sums[i] += point_weights[next][i] * field;
      }
      for (int i = 0; i < 3; ++i) {
        const int64_t unknown = piece.unknowns[i];
        if (unknown == WavePiece::kNoUnknown) continue;
        y[2 * unknown] += sums[i].real();
        y[2 * unknown + 1] += imaginary_sign * sums[i].imag();
      }
    }
  }

  SeparableTerm term;
  const WaveSide& rows;
  const WaveSide& columns;
  std::span<const double> x;
  bool is_x_complex;
  double imaginary_sign;
  std::span<double> y;
};

}  // namespace

absl::StatusOr<std::unique_ptr<WaveMatrix>> WaveMatrix::Plan(WaveMatrixParts parts,
                                                             const Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(WaveSum sum,
                         WaveSum::Plan(parts.grid, parts.cells, parts.cells, {}, progress));
  return std::make_unique<WaveMatrix>(std::move(parts), std::move(sum));
}

int64_t WaveMatrix::bytes() const {
  return sum_.bytes() + std::ssize(parts_.cells) * int64_t{sizeof(Cell)} + parts_.rows->bytes() +
         (parts_.rows == parts_.columns ? 0 : parts_.columns->bytes());
}

absl::Status WaveMatrix::AddProduct(bool is_transposed, double imaginary_sign,
                                    const Vectors<const double>& x, const Vectors<double>& y,
                                    const Progress& progress) const {
  const WaveSide& rows = is_transposed ? *parts_.columns : *parts_.rows;
  const WaveSide& columns = is_transposed ? *parts_.rows : *parts_.columns;
  const Weights weights = is_transposed ? parts_.weights.Transposed() : parts_.weights;
  const int64_t x_reals = columns.size * (x.is_complex ? 2 : 1);
  for (int64_t k = 0; k < x.count; ++k) {
    for (const SeparableTerm& term : Separate(weights, parts_.grid.width)) {
      const TermProduct product = {term,
                                   rows,
                                   columns,
                                   x.values.subspan(k * x_reals, x_reals),
                                   x.is_complex,
                                   imaginary_sign,
                                   y.values.subspan(2 * k * rows.size, 2 * rows.size)};
      H2BEM_RETURN_IF_ERROR(product.Run(sum_, progress));
    }
  }
  return absl::OkStatus();
}

}  // namespace h2bem
