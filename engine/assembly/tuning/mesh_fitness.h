// Whether a mesh suits an operator.

#ifndef ENGINE_ASSEMBLY_TUNING_MESH_FITNESS_H_
#define ENGINE_ASSEMBLY_TUNING_MESH_FITNESS_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/assembly/options.h"
#include "engine/mesh/mesh_report.h"

namespace h2bem {

// Fails with INVALID_ARGUMENT if the operator is not defined on the mesh.
absl::Status CheckFitness(const AssemblyOptions& options, const MeshReport& mesh);

// Warnings for the user, if the operator is accurate but unlikely to be what was meant.
std::vector<std::string> FitnessWarnings(const AssemblyOptions& options, const MeshReport& mesh);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_MESH_FITNESS_H_
