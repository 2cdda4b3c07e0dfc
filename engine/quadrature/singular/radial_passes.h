// The radial Sauter-Schwab integral with linear shape functions. In the notation of
// sauter_schwab.h, a shape function's value is (1 - ξ) u + ξ λ, where λ is its value on the face
// and u is spread evenly over the common corners. So the product of two has three parts:
//
//   (1 - ξ)² u u'  +  ξ (1 - ξ) (u λ' + λ u')  +  ξ² λ λ'
//
// Each has a radial series of its own, and takes a pass over the faces. A series of one term
// serves all three at once.

#ifndef ENGINE_QUADRATURE_SINGULAR_RADIAL_PASSES_H_
#define ENGINE_QUADRATURE_SINGULAR_RADIAL_PASSES_H_

#include <array>

#include "engine/kernels/kernel.h"
#include "engine/quadrature/singular/radial_series.h"

namespace h2bem {

// The weight of each of the three parts in one pass.
template <class Real>
struct RadialWeights {
  Real common, mixed, apart;
};

template <class Real>
struct RadialPasses {
  int count = 0;
  std::array<RadialWeights<Real>, 3> weights;
  // Here Value has the single layer's moments, and Slope the double layer's.
  std::array<SeriesCoefficients<Real>, 3> series;
};

// The passes for triangles that touch. The arguments are as for MakeSeries.
template <class Real>
RadialPasses<Real> MakeRadialPasses(const Kernel& kernel, TraceKind traces, Adjacency adjacency,
                                    double reach, double error);

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_RADIAL_PASSES_H_
