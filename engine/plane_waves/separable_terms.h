#ifndef ENGINE_PLANE_WAVES_SEPARABLE_TERMS_H_
#define ENGINE_PLANE_WAVES_SEPARABLE_TERMS_H_

#include <complex>
#include <vector>

#include "engine/kernels/kernel.h"
#include "engine/kernels/weights.h"

namespace h2bem {

// A charge and a dipole for each unit of density.
struct TraceWeights {
  TraceKind kind() const {
    if (derivative == 0.0) return TraceKind::kValue;
    return value == 0.0 ? TraceKind::kDerivative : TraceKind::kBoth;
  }

  std::complex<double> value;
  std::complex<double> derivative;
};

// A kernel that is a sum of traces at x times a sum of traces at y, applied to Green's function.
struct SeparableTerm {
  TraceWeights rows;
  TraceWeights columns;
};

// The weights of the four layers form a 2 × 2 matrix, and each of its ranks costs a pass. Those of
// the combined equations have one. The terms are in the unit of a cell, areas included.
std::vector<SeparableTerm> Separate(const Weights& weights, double width);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_SEPARABLE_TERMS_H_
