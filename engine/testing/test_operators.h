// Operators and their products, for tests. A failure throws.

#ifndef ENGINE_TESTING_TEST_OPERATORS_H_
#define ENGINE_TESTING_TEST_OPERATORS_H_

#include <complex>
#include <string>
#include <vector>

#include "engine/assembly/assemble.h"
#include "engine/assembly/verify/exact_rows.h"
#include "engine/linalg/vectors.h"

namespace h2bem {

AssemblyOptions Options(const Weights& weights, std::complex<double> wavenumber = 0,
                        double tolerance = 1e-4);

// Both layers for each wavenumber and each tolerance.
std::vector<AssemblyOptions> EachLayer(const std::vector<std::complex<double>>& wavenumbers,
                                       const std::vector<double>& tolerances);

// A copy of `options` with these spaces.
AssemblyOptions On(SpaceKind rows, SpaceKind columns, AssemblyOptions options);
AssemblyOptions OnP1(const AssemblyOptions& options);

// All five terms, with weights that are complex if `imaginary` is not 0.
Weights SumOfAll(double imaginary = 0);

// One operator for each kind of work that P0 layers lack, for each wavenumber and each tolerance.
std::vector<AssemblyOptions> EachWeighted(const std::vector<std::complex<double>>& wavenumbers,
                                          const std::vector<double>& tolerances);

std::string Describe(const AssemblyOptions& options);

AssembledOperator MustAssemble(const SurfaceMesh& mesh, const AssemblyOptions& options,
                               const DeviceSet& devices = CpuOnly());

// The product with a real x.
std::vector<double> Times(const AssembledOperator& assembled, const std::vector<double>& x,
                          Transposition transposition = Transposition::kNone);

std::vector<double> Noise(const SurfaceMesh& mesh, SpaceKind space = SpaceKind::kP0);

// The products of `count` exact rows with Noise.
ExactRows RowsTimesNoise(const SurfaceMesh& mesh, const AssemblyOptions& options, int count,
                         double entry_error);

// ‖ours − factor · expected‖ / ‖factor · expected‖
double RelativeDifference(const std::vector<double>& ours, const std::vector<double>& expected,
                          double factor = 1);

// How far the product with a huge sum of x and a constant is from the sum of their products.
double Nonlinearity(const AssembledOperator& assembled, const std::vector<double>& x);

}  // namespace h2bem

#endif  // ENGINE_TESTING_TEST_OPERATORS_H_
