// Quadrature in scalar doubles, one pair at a time: the reference for tests.

#ifndef ENGINE_TESTING_SCALAR_FORMULAS_H_
#define ENGINE_TESTING_SCALAR_FORMULAS_H_

#include <complex>

#include "engine/quadrature/adaptive/adaptive_pair.h"
#include "engine/quadrature/pair_entries.h"

namespace h2bem {

// The kernel's mean by the Sauter-Schwab rule of this level.
std::complex<double> ScalarMean(const Kernel& kernel, const TrianglePair<double>& pair,
                                Adjacency adjacency, int level);

// The kernel's mean by expansion.h.
std::complex<double> ScalarExpandedMean(const Kernel& kernel, const TrianglePair<double>& pair);

// The entries of pair_entries.h by the rule of this level, without the mass matrix.
Means<3> ScalarEntries(const Weights& weights, std::complex<double> wavenumber,
                       const ShapePair<double>& pair, Adjacency adjacency, int level);

// The same entries by shape_expansion.h.
Means<3> ScalarExpandedEntries(const Weights& weights, std::complex<double> wavenumber,
                               const TriangleShape& row, const TriangleShape& column);

std::complex<double> ScalarKernel(const Weights& weights, std::complex<double> wavenumber,
                                  const SurfacePoint<double>& x, const SurfacePoint<double>& y);

AdaptiveFormulas ScalarFormulas();

struct Integral {
  std::complex<double> value = 0;
  bool converged = true;
};

// The kernel's mean by AdaptiveMeans.
Integral ScalarAdaptiveMean(const Kernel& kernel, const TriangleShape& row,
                            const TriangleShape& column, double error);

}  // namespace h2bem

#endif  // ENGINE_TESTING_SCALAR_FORMULAS_H_
