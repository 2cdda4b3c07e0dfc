// The hypersingular operator of a room that is small against the wavelength.
//
// There the field is nearly a constant, which W all but annihilates: curls vanish on it, and only
//
//   w = W 1,   w[i] = -κ² ∫∫ φ_i(x) n(x)·n(y) g(x, y) dy dx
//
// is left. The error of an assembled W would drown that. So W acts only on what is left of a
// function without its mean, and w comes from a single layer, with that one's relative error.

#ifndef ENGINE_FORMULATIONS_EXACT_CONSTANT_H_
#define ENGINE_FORMULATIONS_EXACT_CONSTANT_H_

#include "engine/formulations/solve_setting.h"

namespace h2bem {

// W between the P1 functions of one closed surface, from operators of this tolerance.
OperatorSum HypersingularWithExactConstant(const SolveSetting& setting, double tolerance);

// The sum, with this tolerance in its integral operators.
OperatorSum WithTolerance(OperatorSum sum, double tolerance);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_EXACT_CONSTANT_H_
