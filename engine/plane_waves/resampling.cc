#include "engine/plane_waves/resampling.h"

#include <algorithm>
#include <cmath>
#include <eigen3/Eigen/QR>

#include "engine/base/threads.h"

namespace h2bem {
namespace {

using Eigen::MatrixXd;

// With so few angles a band saves nothing. Translations between such small boxes also magnify the
// errors of a pattern.
constexpr int kMostAnglesWithoutBand = 20;

// The functions of one parity at the angles, with a row for each frequency. Those beyond the
// bandwidth count little, and only keep the weights of a fit small.
MatrixXd Harmonics(int parity, int count, const std::vector<double>& angles, int bandwidth,
                   double beyond) {
  MatrixXd values(count, std::ssize(angles));
  for (int row = 0; row < count; ++row) {
    const int frequency = 2 * row + (parity & 1) + (parity >> 1);
    for (int64_t column = 0; column < values.cols(); ++column) {
      const double phase = frequency * angles[column];
      values(row, column) = (frequency <= bandwidth ? 1 : beyond) *
                            ((parity & 1) != 0 ? std::sin(phase) : std::cos(phase));
    }
  }
  return values;
}

// Each output takes the fewest neighbours whose least-squares fit is within the error.
MatrixXd Interpolation(int parity, const std::vector<double>& from, const std::vector<double>& to,
                       int bandwidth, double error) {
  const auto inputs = static_cast<int>(from.size());
  const bool has_band = inputs > kMostAnglesWithoutBand;
  const double beyond = has_band ? error / 4 : 1;
  const MatrixXd known = Harmonics(parity, inputs, from, bandwidth, beyond);
  const MatrixXd wanted = Harmonics(parity, inputs, to, bandwidth, beyond);
  MatrixXd weights = MatrixXd::Zero(inputs, wanted.cols());
  int taps = has_band ? 6 : inputs;
  for (int64_t output = 0; output < wanted.cols();) {
    const auto next = static_cast<int>(std::ranges::lower_bound(from, to[output]) - from.begin());
    const int first = std::clamp(next - taps / 2, 0, inputs - taps);
    const MatrixXd neighbours = known.middleCols(first, taps);
    const int64_t outputs = taps == inputs ? wanted.cols() - output : 1;
    const MatrixXd values = wanted.middleCols(output, outputs);
    const MatrixXd fit = neighbours.householderQr().solve(values);
    if (taps < inputs && (neighbours.lazyProduct(fit) - values).cwiseAbs().maxCoeff() > error) {
      taps = std::min(taps + 2, inputs);
      continue;
    }
    weights.block(first, output, taps, outputs) = fit;
    output += outputs;
  }
  return weights;
}

BandMatrix Banded(const MatrixXd& weights, Precision precision) {
  BandMatrix matrix = {static_cast<int>(weights.rows()), static_cast<int>(weights.cols()), {}, {}};
  const int64_t stride = PadToLanes(matrix.outputs);
  std::vector<double> entries(matrix.inputs * stride);
  for (int output = 0; output < matrix.outputs; ++output) {
    BandMatrix::Band band = {matrix.inputs, 0};
    for (int input = 0; input < matrix.inputs; ++input) {
      if (weights(input, output) == 0) continue;
      entries[input * stride + output] = weights(input, output);
      band = {std::min(band.begin, input), input + 1};
    }
    matrix.bands.push_back(band);
  }
  matrix.entries = Reals(entries, precision);
  return matrix;
}

}  // namespace

int64_t Resampling::bytes() const { return 8 * polar.front().entries.bytes(); }

ResamplingPair MakeResampling(const Directions& child, const Directions& parent, int bandwidth,
                              double error, Precision precision) {
  ResamplingPair pair;
  ParallelFor(8, [&](int64_t index) {
    const auto parity = static_cast<int>(index % 4);
    const auto angles = index < 4 ? &Directions::thetas : &Directions::phis;
    const auto matrices = index < 4 ? &Resampling::polar : &Resampling::azimuthal;
    const MatrixXd weights = Interpolation(parity, child.*angles, parent.*angles, bandwidth, error);
    (pair.up.*matrices)[parity] = Banded(weights, precision);
    (pair.down.*matrices)[parity] = Banded(weights.transpose(), precision);
  });
  return pair;
}

}  // namespace h2bem
