// What multipoles need of the two sides of a matrix.

#ifndef ENGINE_ASSEMBLY_MULTIPOLE_PART_H_
#define ENGINE_ASSEMBLY_MULTIPOLE_PART_H_

#include "engine/assembly/assembly_side.h"
#include "engine/multipoles/multipole_matrix.h"

namespace h2bem {

MultipoleParts MakeMultipoleParts(const AssemblyOptions& options, const AssemblySide& rows,
                                  const AssemblySide& columns, const ScaledSurface& surface,
                                  const WaveSettings& settings);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_MULTIPOLE_PART_H_
