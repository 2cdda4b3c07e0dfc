#include "engine/plane_waves/resampling_loops.h"

#include <algorithm>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/plane_waves/wave_formulas.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/plane_waves/resampling_loops.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/plane_waves/pattern-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// The rows of a tile, each with its real and its imaginary part.
constexpr int kTileRows = 4;

// The eight parts of a pattern as complex n × n matrices, with a row for each θ. Tiles reach beyond
// a matrix, into numbers that are finite and that nothing else uses.
template <class Real>
struct Planes {
  static int64_t SizeFor(int rows, int64_t stride) {
    return PadToLanes((rows + kTileRows) * stride + int64_t{2} * kMaxLanes);
  }

  Real* real_parts(int part) const { return data + int64_t{2} * part * size; }

  Real* data;
  int64_t size;  // The imaginary parts follow at this distance.
};

HWY_INLINE BandMatrix::Band BandOf(const BandMatrix& matrix, int first, int count) {
  BandMatrix::Band band = matrix.bands[first];
  for (int output = first + 1; output < std::min(first + count, matrix.outputs); ++output) {
    band = {std::min(band.begin, matrix.bands[output].begin),
            std::max(band.end, matrix.bands[output].end)};
  }
  return band;
}

// to = matrixᵀ · from, where the rows of `to` are padded to lanes.
template <class Real>
HWY_INLINE void MultiplyFromLeft(const BandMatrix& matrix, const Real* from, int64_t from_size,
                                 Real* to, int64_t to_size) {
  using P = Pack<Real>;
  const int64_t columns = matrix.inputs;
  const int64_t stride = PadToLanes(matrix.outputs);
  for (int row = 0; row < matrix.outputs; row += kTileRows) {
    const auto [begin, end] = BandOf(matrix, row, kTileRows);
    for (int64_t column = 0; column < columns; column += P::kLanes) {
      Complex<P> sums[kTileRows];
      H2BEM_UNROLL
      for (auto& sum : sums) sum = {P(0), P(0)};
      for (int64_t k = begin; k < end; ++k) {
        const Real* input = from + k * columns + column;
        const Complex<P> value = {P::Load(input), P::Load(input + from_size)};
        const Real* weights = As<Real>(matrix.entries.data()) + k * stride + row;
        H2BEM_UNROLL
        for (int i = 0; i < kTileRows; ++i) sums[i] = PlusProduct(sums[i], P(weights[i]), value);
      }
      H2BEM_UNROLL
      for (int i = 0; i < kTileRows; ++i) {
        Real* output = to + (row + i) * PadToLanes(columns) + column;
        sums[i].re.Store(output);
        sums[i].im.Store(output + to_size);
      }
    }
  }
}

// to = from · matrix, where the rows of `from` are padded to lanes. The last tile of a row spills
// into the next row, so it comes first.
template <class Real>
HWY_INLINE void MultiplyFromRight(const BandMatrix& matrix, const Real* from, int64_t from_size,
                                  Real* to, int64_t to_size) {
  using P = Pack<Real>;
  const int64_t from_stride = PadToLanes(matrix.inputs);
  const int64_t stride = PadToLanes(matrix.outputs);
  for (int column = (matrix.outputs - 1) / P::kLanes * P::kLanes; column >= 0;
       column -= P::kLanes) {
    const auto [begin, end] = BandOf(matrix, column, P::kLanes);
    for (int64_t row = 0; row < matrix.outputs; row += kTileRows) {
      Complex<P> sums[kTileRows];
      H2BEM_UNROLL
      for (auto& sum : sums) sum = {P(0), P(0)};
      for (int64_t k = begin; k < end; ++k) {
        const P weights = P::Load(As<Real>(matrix.entries.data()) + k * stride + column);
        H2BEM_UNROLL
        for (int i = 0; i < kTileRows; ++i) {
          const Real* input = from + (row + i) * from_stride + k;
          sums[i] = PlusProduct(sums[i], weights, Complex<P>{P(input[0]), P(input[from_size])});
        }
      }
      H2BEM_UNROLL
      for (int i = 0; i < kTileRows; ++i) {
        Real* output = to + (row + i) * matrix.outputs + column;
        sums[i].re.Store(output);
        sums[i].im.Store(output + to_size);
      }
    }
  }
}

// A factor for each direction, read with its octants reflected. It is 1 without numbers.
template <class Real>
struct Shift {
  const Real* numbers = nullptr;
  int octant = 0;
};

template <class Real>
HWY_FLATTEN HWY_NOINLINE void Split(const Real* pattern, int64_t lanes, const Shift<Real>& shift,
                                    const Planes<Real>& planes) {
  using P = Pack<Real>;
  for (int64_t direction = 0; direction < lanes; direction += P::kLanes) {
    const int64_t place = PlaceInPattern(direction, 0);
    Complex<P> values[8];
    H2BEM_UNROLL
    for (int i = 0; i < 8; ++i) {
      values[i] = LoadLanes(pattern + place + i * kOctantReals);
      if (shift.numbers == nullptr) continue;
      values[i] = values[i] * LoadLanes(shift.numbers + place + (i ^ shift.octant) * kOctantReals);
    }
    TransformParities(values);
    H2BEM_UNROLL
    for (int i = 0; i < 8; ++i) {
      (P(0.125) * values[i].re).Store(planes.real_parts(i) + direction);
      (P(0.125) * values[i].im).Store(planes.real_parts(i) + planes.size + direction);
    }
  }
}

// With a shift it adds to the pattern, and without one it writes it.
template <class Real>
HWY_FLATTEN HWY_NOINLINE void Join(const Planes<Real>& planes, int64_t lanes,
                                   const Shift<Real>& shift, Real* pattern) {
  using P = Pack<Real>;
  for (int64_t direction = 0; direction < lanes; direction += P::kLanes) {
    const int64_t place = PlaceInPattern(direction, 0);
    Complex<P> values[8];
    H2BEM_UNROLL
    for (int i = 0; i < 8; ++i) {
      values[i] = {P::Load(planes.real_parts(i) + direction),
                   P::Load(planes.real_parts(i) + planes.size + direction)};
    }
    TransformParities(values);
    H2BEM_UNROLL
    for (int i = 0; i < 8; ++i) {
      Real* output = pattern + place + i * kOctantReals;
      if (shift.numbers != nullptr) {
        values[i] =
            PlusProduct(LoadLanes(output), values[i],
                        LoadLanes(shift.numbers + place + (i ^ shift.octant) * kOctantReals));
      }
      StoreLanes(values[i], output);
    }
  }
}

template <class Real>
HWY_FLATTEN HWY_NOINLINE void Resample(const Resampling& resampling, const Real* from,
                                       const Shift<Real>& before, const Shift<Real>& after,
                                       Real* to) {
  const int inputs = resampling.polar[0].inputs;
  const int outputs = resampling.polar[0].outputs;
  const int64_t input_lanes = PadToLanes(int64_t{inputs} * inputs);
  const int64_t output_count = int64_t{outputs} * outputs;
  const int64_t input_size = Planes<Real>::SizeFor(inputs, inputs);
  const int64_t middle_size = Planes<Real>::SizeFor(outputs, PadToLanes(inputs));
  const int64_t output_size = Planes<Real>::SizeFor(outputs, outputs);
  thread_local Scratch scratch;
  const Planes<Real> input = {scratch.Get<Real>(16 * (input_size + output_size) + 2 * middle_size),
                              input_size};
  const Planes<Real> output = {input.real_parts(8), output_size};
  Real* middle = output.real_parts(8);
  Split(from, input_lanes, before, input);
  for (int part = 0; part < 8; ++part) {
    const int x = part & 1;
    const int y = part >> 1 & 1;
    Real* parts = input.real_parts(part);
    Real* results = output.real_parts(part);
    std::fill_n(parts + input_lanes, kMaxLanes, 0);
    std::fill_n(parts + input_size + input_lanes, kMaxLanes, 0);
    MultiplyFromLeft(resampling.polar[(x ^ y) + 2 * (part >> 2)], parts, input_size, middle,
                     middle_size);
    MultiplyFromRight(resampling.azimuthal[y + 2 * x], middle, middle_size, results, output_size);
    // The lanes that only fill the last block stay 0.
    std::fill_n(results + output_count, kMaxLanes, 0);
    std::fill_n(results + output_size + output_count, kMaxLanes, 0);
  }
  Join(output, PadToLanes(output_count), after, to);
}

template <class Real>
void Step(const WaveLevel& above, bool is_upward, const std::byte* from, int octant,
          std::byte* to) {
  const Real* shift = As<Real>(above.shift.data());
  if (is_upward) {
    Resample<Real>(above.resampling.up, As<Real>(from), {}, {shift, octant}, As<Real>(to));
  } else {
    Resample<Real>(above.resampling.down, As<Real>(from), {shift, octant ^ 7}, {}, As<Real>(to));
  }
}

void StepOnTarget(const WaveLevel& above, bool is_upward, const std::byte* from, int octant,
                  std::byte* to) {
  (above.precision == Precision::kSingle ? Step<float> : Step<double>)(above, is_upward, from,
                                                                       octant, to);
}

void AddShiftedOnTarget(const Resampling& resampling, const double* child, const double* shift,
                        double* parent) {
  Resample<double>(resampling, child, {}, {shift, 0}, parent);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(StepOnTarget);
HWY_EXPORT(AddShiftedOnTarget);

void AddShifted(const Resampling& resampling, const double* child, const double* shift,
                double* parent) {
  HWY_DYNAMIC_DISPATCH(AddShiftedOnTarget)(resampling, child, shift, parent);
}

// A level in single precision has no level in double precision above it.
void AddToParent(const WaveLevel& below, const WaveLevel& above, const std::byte* child, int octant,
                 std::byte* parent) {
  if (below.precision != above.precision) {
    thread_local Scratch scratch;
    auto* rounded = scratch.Get<float>(below.pattern_reals());
    std::copy_n(reinterpret_cast<const double*>(child), below.pattern_reals(), rounded);
    child = reinterpret_cast<const std::byte*>(rounded);
  }
  HWY_DYNAMIC_DISPATCH(StepOnTarget)(above, /*is_upward=*/true, child, octant, parent);
}

void PassToChild(const WaveLevel& below, const WaveLevel& above, const std::byte* parent,
                 int octant, std::byte* child) {
  thread_local Scratch scratch;
  float* rounded =
      below.precision != above.precision ? scratch.Get<float>(below.pattern_reals()) : nullptr;
  HWY_DYNAMIC_DISPATCH(StepOnTarget)
  (above, /*is_upward=*/false, parent, octant,
   rounded != nullptr ? reinterpret_cast<std::byte*>(rounded) : child);
  if (rounded != nullptr)
    std::copy_n(rounded, below.pattern_reals(), reinterpret_cast<double*>(child));
}

}  // namespace h2bem
#endif
