// Laplace's operators act on a constant in a known way: W takes it to 0, and its double layer is -1
// within a closed surface and 0 outside. In a region of high permittivity u is nearly constant, and
// the operators' error on that constant would drown the field. So each shell's mean is taken out
// before they act, and its part is added exactly. A shell that is one conductor then needs no
// double layer at all.

#ifndef ENGINE_FORMULATIONS_REGIONS_SHELL_CONSTANTS_H_
#define ENGINE_FORMULATIONS_REGIONS_SHELL_CONSTANTS_H_

#include <vector>

#include "engine/formulations/regions/trace_space.h"
#include "engine/linalg/linear_operator.h"

namespace h2bem {

struct ShellConstants {
  std::vector<bool> is_taken_out;  // It has an entry for each shell of the partition.
  // These act on the densities of calderon.h.
  LinearOperator means;  // It gives each shell's mean dipole density.
  LinearOperator rest;   // It takes those means out.
  LinearOperator rest_transposed;
  LinearOperator exact;  // It gives the part of the operators' product that `rest` has taken away.
};

ShellConstants FindShellConstants(const TraceSpace& space);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_SHELL_CONSTANTS_H_
