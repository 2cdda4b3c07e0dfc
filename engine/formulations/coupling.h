// A combined equation adds α times one boundary equation to another. With
//
//   α = 1/radius - iκ
//
// it has no resonance at any wavenumber. As κ → 0, α becomes real like the operators, so the small
// imaginary part of a solution, which is its radiation, is not mixed with the error of the real
// part.

#ifndef ENGINE_FORMULATIONS_COUPLING_H_
#define ENGINE_FORMULATIONS_COUPLING_H_

#include <optional>
#include <vector>

#include "engine/problems/boundary.h"

namespace h2bem {

struct Coupling {
  std::vector<Scalar> by_vertex;  // It is 0 on screens.
  // Set if it is the same at all vertices, so that both equations go into one matrix.
  std::optional<Scalar> uniform;
};

Scalar CouplingOf(double radius, Scalar wavenumber);
// One α for bodies of these sizes, unless they differ too much.
std::optional<Scalar> SharedCoupling(double least_radius, double most_radius, Scalar wavenumber);

// One radius serves bodies of like sizes, and otherwise each has its own. Without that, a small
// body's mean value would be lost in the error of the operators.
Coupling FindCoupling(const Boundary& boundary, Scalar wavenumber);

// α = 0.
Coupling NoCoupling(const Boundary& boundary);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_COUPLING_H_
