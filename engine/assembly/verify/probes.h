#ifndef ENGINE_ASSEMBLY_VERIFY_PROBES_H_
#define ENGINE_ASSEMBLY_VERIFY_PROBES_H_

#include <string>
#include <vector>

#include "engine/assembly/options.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/space/function_space.h"

namespace h2bem {

struct Probe {
  std::string name;
  std::vector<double> x;
};

// Smooth and rough test vectors. The last is a component of the normal, which changes its sign
// across a thin sheet.
std::vector<Probe> MakeProbes(const SurfaceMesh& mesh, SpaceKind space = SpaceKind::kP0);

// The probes that the promise covers. On a regular mesh, P1 rows annihilate an alternating P0 one.
std::vector<Probe> MakeProbes(const SurfaceMesh& mesh, const AssemblyOptions& options);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_VERIFY_PROBES_H_
