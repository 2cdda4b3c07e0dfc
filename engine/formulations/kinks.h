// The energy that a wave on P1 functions has in its kinks, and the true wave has not.
//
// That energy slows the waves that run along a surface. On a large body their phases go wrong, most
// of all where they meet again in the shadow. So it is taken out of the equation.
//
// On a regular mesh, let the slope jump by J across parallel edges that are H apart. Those kinks
// are waves of the numbers G = 2πm/H and the amplitudes J/(H G²). For them W + α M/2 is
// (|G| + α)/2, and the sum over m leaves an edge e with
//
//   |e| H² J² (ζ(3)/(2π)³ + α H ζ(4)/(2π)⁴)
//
// This is the leading term, (κH)³, of the error of Galerkin's method for any smooth wave.

#ifndef ENGINE_FORMULATIONS_KINKS_H_
#define ENGINE_FORMULATIONS_KINKS_H_

#include <vector>

#include "engine/linalg/linear_operator.h"
#include "engine/problems/boundary.h"

namespace h2bem {

// The part of that energy to take out, from 0 to 1. It is 0 on a body of a few wavelengths, where
// the phases have no time to drift.
double PartOfKinksToRemove(const Boundary& boundary, Scalar wavenumber);

// `factor` times the matrix of that energy, on the vertices that have one of `vertex_areas`.
// Creases are left out, since the true wave has a kink there.
SparseOperator KinkEnergy(const Boundary& boundary, const std::vector<double>& vertex_areas,
                          const std::vector<Scalar>& alphas, double factor);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_KINKS_H_
