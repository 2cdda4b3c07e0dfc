// Assembles the Galerkin matrix of a boundary integral operator as an H²-matrix:
//
//   A[i, j] = ∫∫ φ_i(x) k(x, y) ψ_j(y) dy dx
//
// The method is Green cross approximation (Börm and Christophersen, Approximation of boundary
// element matrices using GPGPUs and nested cross approximation): see docs/method.md.

#ifndef ENGINE_ASSEMBLY_ASSEMBLE_H_
#define ENGINE_ASSEMBLY_ASSEMBLE_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "engine/assembly/hardware/device_set.h"
#include "engine/assembly/options.h"
#include "engine/assembly/summary.h"
#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

struct AssembledOperator {
  std::shared_ptr<const H2Matrix> matrix;
  AssemblySummary summary;
};

// `mesh` must have passed CheckMesh. Uses the whole thread budget. Fails with the error of
// Validate, with CANCELLED, or with RESOURCE_EXHAUSTED if the matrix does not fit in memory.
absl::StatusOr<AssembledOperator> Assemble(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           Progress& progress);

// Assembles on `devices` instead of the CPU. The failure of a device is a warning in the summary,
// as long as another is left.
absl::StatusOr<AssembledOperator> Assemble(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           const DeviceSet& devices, Progress& progress);

// Gives a matrix that was not assembled here a resident copy, if one of `devices` has room. Returns
// the name of the device that will multiply.
std::string PlaceForProducts(H2Matrix& matrix, const DeviceSet& devices);

// A slice has all the bases and some of the blocks, and the slices add up to the operator.
struct Slicing {
  int slices = 1;
  std::function<absl::Status(std::shared_ptr<const H2Matrix>)> take;
};

// Assembles slice by slice an operator that is applied only once, and so need never be in memory
// whole. No device keeps a slice, and the summary says nothing about storage.
absl::StatusOr<AssemblySummary> AssembleInSlices(const SurfaceMesh& mesh,
                                                 const AssemblyOptions& options,
                                                 const DeviceSet& devices, const Slicing& slicing,
                                                 Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ASSEMBLE_H_
