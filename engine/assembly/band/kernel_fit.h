// An operator's kernel as a combination of the kernels of other operators, up to some distance.
//
// exp(iκr) is smooth in κ while r is short, so a few wavenumbers, the *nodes*, serve a wide band.
// The coefficients are those of least squares over the distances, for all terms at once, and
// entries that are linear in the kernel follow with the same ones. The fit also tells its error.

#ifndef ENGINE_ASSEMBLY_BAND_KERNEL_FIT_H_
#define ENGINE_ASSEMBLY_BAND_KERNEL_FIT_H_

#include <optional>
#include <span>
#include <vector>

#include "engine/assembly/options.h"
#include "engine/linalg/least_squares.h"

namespace h2bem {

struct KernelRange {
  double reach = 0;     // The longest distance.
  double diameter = 0;  // That of the mesh.
  double error = 0;     // The operator's working error.
};

// The coefficients of the nodes, unless they miss the error or would magnify the nodes' own.
std::optional<std::vector<Scalar>> FitKernel(std::span<const AssemblyOptions> nodes,
                                             const AssemblyOptions& wanted,
                                             const KernelRange& range);

// As few of the steps as serve all of them, or none if that takes more than `most`.
std::vector<AssemblyOptions> ChooseNodes(std::span<const AssemblyOptions> steps,
                                         const KernelRange& range, int most);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_BAND_KERNEL_FIT_H_
