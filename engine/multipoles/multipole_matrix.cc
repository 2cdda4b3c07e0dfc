#include "engine/multipoles/multipole_matrix.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/scratch.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"

namespace h2bem {

// One vector's product with one term.
struct MultipoleMatrix::TermProduct {
  absl::Status Run(const Progress& progress) {
    // Single precision has the range for sources of about 1.
    for (const double number : x) largest = std::max(largest, std::abs(number));
    if (largest == 0) return absl::OkStatus();
    const double size = std::abs(term.columns.value) + std::abs(term.columns.derivative);
    term = {{size * term.rows.value, size * term.rows.derivative},
            {term.columns.value / size, term.columns.derivative / size}};
    return matrix.sum_.Evaluate(
        shape.parts, slack, [&](int32_t cell, std::byte* series) { Radiate(cell, series); },
        [&](int32_t cell, std::byte* series) { Receive(cell, series); }, progress);
  }

  void Radiate(int32_t cell, std::byte* series) const {
    const MultipoleSide& side = *columns.functions;
    const int64_t count = side.starts[cell + 1] - side.starts[cell];
    thread_local Scratch scratch;
    thread_local std::vector<GroupMoments> moments;
    thread_local std::vector<GroupValues> strengths;
    auto* room = scratch.Get<std::byte>(2 * count * shape.moment_bytes());
    moments.clear();
    strengths.assign(count, {});
    for (int64_t i = 0; i < count; ++i) {
      const int64_t group = side.starts[cell] + i;
      moments.push_back(matrix.MomentsOf(shape, columns, group, term.columns,
                                         room + 2 * i * shape.moment_bytes()));
      for (int lane = 0; lane < kMaxLanes; ++lane) {
        const int64_t unknown = side.groups[group].unknowns[lane];
        if (unknown == FunctionGroup::kNoUnknown) break;
        const std::complex<double> density =
            (is_x_complex ? std::complex(x[2 * unknown], imaginary_sign * x[2 * unknown + 1])
                          : x[unknown]) /
            largest;
        strengths[i][0][lane] = term.columns.value * density;
        strengths[i][1][lane] = term.columns.derivative * density;
      }
    }
    SumMoments(shape, moments, strengths, series);
  }

  void Receive(int32_t cell, const std::byte* series) const {
    const MultipoleSide& side = *rows.functions;
    thread_local Scratch scratch;
    auto* room = scratch.Get<std::byte>(2 * shape.moment_bytes());
    for (int64_t group = side.starts[cell]; group < side.starts[cell + 1]; ++group) {
      const GroupValues traces =
          TestSeries(shape, matrix.MomentsOf(shape, rows, group, term.rows, room), series);
      for (int lane = 0; lane < kMaxLanes; ++lane) {
        const int64_t unknown = side.groups[group].unknowns[lane];
        if (unknown == FunctionGroup::kNoUnknown) break;
        const std::complex<double> sum =
            largest * (term.rows.value * traces[0][lane] + term.rows.derivative * traces[1][lane]);
        y[shape.parts * unknown] += sum.real();
        if (shape.parts == 2) y[2 * unknown + 1] += imaginary_sign * sum.imag();
      }
    }
  }

  const MultipoleMatrix& matrix;
  SeriesShape shape;
  double slack;
  SeparableTerm term;
  const Side& rows;
  const Side& columns;
  std::span<const double> x;
  bool is_x_complex;
  double imaginary_sign;
  std::span<double> y;
  double largest = 0;
};

MultipoleMatrix::MultipoleMatrix(MultipoleParts parts, const Progress& progress)
    : grid_(parts.grid),
      weights_(parts.weights),
      keeps_moments_(parts.keeps_moments),
      sum_(grid_, std::move(parts.cells), progress) {
  sides_.push_back({parts.rows});
  if (parts.columns != parts.rows) sides_.push_back({parts.columns});
  const auto include = [](const TraceWeights& traces, Side& side) {
    side.has_trace = {side.has_trace[0] || traces.value != 0.0,
                      side.has_trace[1] || traces.derivative != 0.0};
  };
  for (const SeparableTerm& term : Separate(weights_, grid_.width)) {
    include(term.rows, sides_.front());
    include(term.columns, sides_.back());
  }
}

double MultipoleMatrix::square() const {
  return (grid_.wavenumber * grid_.wavenumber).real() * grid_.width * grid_.width;
}

int64_t MultipoleMatrix::bytes() const {
  int64_t bytes = sum_.bytes();
  for (const Side& side : sides_) {
    bytes += side.functions->bytes();
    if (!keeps_moments_) continue;
    bytes += std::ranges::count(side.has_trace, true) * std::ssize(side.functions->groups) *
             sum_.shape(1).moment_bytes();
  }
  return bytes;
}

int64_t MultipoleMatrix::working_bytes() const {
  return sum_.working_bytes(grid_.wavenumber.real() != 0 || weights_.is_complex() ? 2 : 1);
}

absl::Status MultipoleMatrix::TabulateAll(const Progress& progress) {
  H2BEM_RETURN_IF_ERROR(sum_.TabulateAll(progress));
  if (!keeps_moments_) return absl::OkStatus();
  const SeriesShape shape = sum_.shape(1);
  for (Side& side : sides_) {
    const std::vector<FunctionGroup>& groups = side.functions->groups;
    for (int trace = 0; trace < 2; ++trace) {
      if (!side.has_trace[trace]) continue;
      H2BEM_ASSIGN_OR_RETURN(
          side.moments[trace],
          Arena::Create(std::ssize(groups) * shape.moment_bytes(), "the multipoles"));
    }
    ParallelForRanges(std::ssize(groups), 32, [&](int64_t begin, int64_t end) {
      for (int64_t group = begin; group < end && !progress.cancelled(); ++group) {
        const auto place = [&](int trace) {
          return side.has_trace[trace] ? side.moments[trace].data() + group * shape.moment_bytes()
                                       : nullptr;
        };
        IntegrateHarmonics(shape, square(), *side.functions, groups[group], {place(0), place(1)});
      }
    });
  }
  return progress.status();
}

GroupMoments MultipoleMatrix::MomentsOf(const SeriesShape& shape, const Side& side, int64_t group,
                                        const TraceWeights& traces, std::byte* room) const {
  const auto place = [&](int trace, std::complex<double> weight) -> std::byte* {
    if (weight == 0.0) return nullptr;
    return keeps_moments_ ? side.moments[trace].data() + group * sum_.shape(1).moment_bytes()
                          : room + trace * shape.moment_bytes();
  };
  const GroupMoments moments = {place(0, traces.value), place(1, traces.derivative)};
  if (!keeps_moments_)
    IntegrateHarmonics(shape, square(), *side.functions, side.functions->groups[group], moments);
  return moments;
}

absl::Status MultipoleMatrix::AddProduct(bool is_transposed, double imaginary_sign,
                                         const Vectors<const double>& x, const Vectors<double>& y,
                                         const Progress& progress, double slack) const {
  const Side& rows = is_transposed ? sides_.back() : sides_.front();
  const Side& columns = is_transposed ? sides_.front() : sides_.back();
  const SeriesShape shape = sum_.shape(y.is_complex ? 2 : 1, slack);
  const int64_t x_reals = columns.functions->size * (x.is_complex ? 2 : 1);
  const int64_t y_reals = rows.functions->size * shape.parts;
  for (int64_t k = 0; k < x.count; ++k) {
    for (SeparableTerm term : Separate(weights_, grid_.width)) {
      if (is_transposed) std::swap(term.rows, term.columns);
      TermProduct product = {*this,
                             shape,
                             slack,
                             term,
                             rows,
                             columns,
                             x.values.subspan(k * x_reals, x_reals),
                             x.is_complex,
                             imaginary_sign,
                             y.values.subspan(k * y_reals, y_reals)};
      H2BEM_RETURN_IF_ERROR(product.Run(progress));
    }
  }
  return absl::OkStatus();
}

}  // namespace h2bem
