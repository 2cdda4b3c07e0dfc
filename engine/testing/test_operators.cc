#include "engine/testing/test_operators.h"

#include <cmath>
#include <stdexcept>

#include "absl/strings/str_format.h"
#include "engine/h2/matvec/product.h"

namespace h2bem {

AssemblyOptions Options(const Weights& weights, std::complex<double> wavenumber, double tolerance) {
  return {.weights = weights, .wavenumber = wavenumber, .tolerance = tolerance, .expert = {}};
}

std::vector<AssemblyOptions> EachLayer(const std::vector<std::complex<double>>& wavenumbers,
                                       const std::vector<double>& tolerances) {
  std::vector<AssemblyOptions> all;
  for (const Term term : {Term::kSingleLayer, Term::kDoubleLayer}) {
    for (const std::complex<double> wavenumber : wavenumbers) {
      for (const double tolerance : tolerances) all.push_back(Options(term, wavenumber, tolerance));
    }
  }
  return all;
}

AssemblyOptions On(SpaceKind rows, SpaceKind columns, AssemblyOptions options) {
  options.row_space = rows;
  options.column_space = columns;
  return options;
}

AssemblyOptions OnP1(const AssemblyOptions& options) {
  return On(SpaceKind::kP1, SpaceKind::kP1, options);
}

Weights SumOfAll(double imaginary) {
  Weights weights;
  weights[Term::kSingleLayer] = {1.5, -imaginary};
  weights[Term::kDoubleLayer] = -1;
  weights[Term::kAdjointDoubleLayer] = {0.7, imaginary};
  weights[Term::kHypersingular] = {0.2, 0.3 * imaginary};
  weights[Term::kMass] = {0.5, imaginary};
  return weights;
}

std::vector<AssemblyOptions> EachWeighted(const std::vector<std::complex<double>>& wavenumbers,
                                          const std::vector<double>& tolerances) {
  std::vector<AssemblyOptions> all;
  for (const std::complex<double> wavenumber : wavenumbers) {
    for (const double tolerance : tolerances) {
      const auto of = [&](const Weights& weights) {
        return Options(weights, wavenumber, tolerance);
      };
      all.insert(all.end(),
                 {OnP1(of(Term::kSingleLayer)),
                  On(SpaceKind::kP1, SpaceKind::kP0, of(Term::kAdjointDoubleLayer)),
                  OnP1(of(Term::kHypersingular)), OnP1(of(SumOfAll(wavenumber.real())))});
    }
  }
  return all;
}

std::string Describe(const AssemblyOptions& options) {
  std::string terms;
  for (const Term term : kTerms) {
    if (options.weights.HasAny(term)) terms += "VKAWM"[static_cast<int>(term)];
  }
  return absl::StrFormat("%s on the spaces %d x %d, wavenumber %g%+gi, tolerance %g", terms,
                         static_cast<int>(options.row_space.kind()),
                         static_cast<int>(options.column_space.kind()), options.wavenumber.real(),
                         options.wavenumber.imag(), options.tolerance);
}

AssembledOperator MustAssemble(const SurfaceMesh& mesh, const AssemblyOptions& options,
                               const DeviceSet& devices) {
  Progress progress;
  return Assemble(mesh, options, devices, progress).value();
}

std::vector<double> Times(const AssembledOperator& assembled, const std::vector<double>& x,
                          Transposition transposition) {
  const H2Matrix& matrix = *assembled.matrix;
  const MatrixSide& side = transposition == Transposition::kNone ? matrix.rows() : matrix.columns();
  std::vector<double> y(side.size() * (matrix.is_complex() ? 2 : 1));
  const absl::Status status =
      Multiply(matrix, transposition, {x}, {y, 1, matrix.is_complex()}, Progress());
  if (!status.ok()) throw std::runtime_error(status.ToString());
  return y;
}

std::vector<double> Noise(const SurfaceMesh& mesh, SpaceKind space) {
  return MakeProbes(mesh, space)[3].x;
}

ExactRows RowsTimesNoise(const SurfaceMesh& mesh, const AssemblyOptions& options, int count,
                         double entry_error) {
  return ExactRows::Compute(mesh, options, {count, 0, entry_error},
                            {{"noise", Noise(mesh, options.column_space.kind())}})
      .value();
}

double RelativeDifference(const std::vector<double>& ours, const std::vector<double>& expected,
                          double factor) {
  double errors2 = 0;
  double values2 = 0;
  for (size_t i = 0; i < ours.size(); ++i) {
    errors2 += std::pow(ours[i] - factor * expected[i], 2);
    values2 += std::pow(factor * expected[i], 2);
  }
  return std::sqrt(errors2 / values2);
}

double Nonlinearity(const AssembledOperator& assembled, const std::vector<double>& x) {
  std::vector<double> shifted = x;
  for (double& entry : shifted) entry = 1e40 * (entry + 0.7);
  std::vector<double> sum = Times(assembled, x);
  const std::vector<double> of_constant = Times(assembled, std::vector<double>(x.size(), 0.7));
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += of_constant[i];
  return RelativeDifference(Times(assembled, shifted), sum, 1e40);
}

}  // namespace h2bem
