// Estimates the memory of an assembly before it starts. The trees give the near field exactly. The
// ranks come from the bases of a few subtrees, and the bytes of an entry from a few panels.

#ifndef ENGINE_ASSEMBLY_ESTIMATE_ESTIMATE_H_
#define ENGINE_ASSEMBLY_ESTIMATE_ESTIMATE_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "engine/base/progress.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

struct MemoryEstimate {
  int64_t operator_bytes = 0;
  int64_t basis_bytes = 0;    // The bases' part of `operator_bytes`.
  int64_t working_bytes = 0;  // The further memory that is needed during the assembly.
  // The need is so far beyond the memory limit that these figures are only lower bounds.
  bool is_floor = false;
  int64_t product_bytes =
      0;  // The patterns of plane waves or the multipoles, while a product runs.

  int64_t peak_bytes() const { return operator_bytes + working_bytes; }
};

// Runs on the CPU, in about a tenth of the assembly's time for a large mesh. Fails like Assemble.
absl::StatusOr<MemoryEstimate> EstimateMemory(const SurfaceMesh& whole,
                                              const AssemblyOptions& options, Progress& progress);

// A lower bound, free to compute, for the peak memory of any assembly on so many triangles. It
// also covers the triangles' shapes and the trees.
inline int64_t LowerBoundBytes(int64_t triangles) { return 800 * triangles; }

// A closer bound for MakeSphere(divisions), from a coarser sphere and within a second or so. It may
// stop short once it exceeds `enough`.
int64_t LowerBoundBytesOnSphere(int divisions, const AssemblyOptions& options, int64_t enough,
                                Progress& progress);

// An upper bound, free to compute, for the peak memory of any usual operator. `phase` is |κ| times
// the mesh's size.
double GenerousBytes(int64_t triangles, double tolerance, double phase);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ESTIMATE_ESTIMATE_H_
