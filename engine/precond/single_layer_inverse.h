// A preconditioner for the single layer between P0 functions, from entries alone.
//
// It is a sparse inverse Cholesky factor, V⁻¹ ≈ Z Zᵀ, in a Haar basis: a function of that basis
// shifts charge within one family of cells (cell_levels.h). A column of Z is such a function, made
// orthogonal to the coarser and the earlier ones in a patch around it. Those screen its field, so
// it is nearly orthogonal to all the others too. Compare Schäfer, Katzfuss and Owhadi, Sparse
// Cholesky factorization by Kullback-Leibler minimization. Their coarse functions are single
// triangles, which say ever less of a smooth potential as the mesh is refined. Here they are means.
//
// The finest level takes the operator's entries, and the others those of gaussian_cell.h.

#ifndef ENGINE_PRECOND_SINGLE_LAYER_INVERSE_H_
#define ENGINE_PRECOND_SINGLE_LAYER_INVERSE_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/linalg/multi_vector.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/precond/patch_factor.h"

namespace h2bem {

class H2Matrix;

// Symmetric and positive definite. Immutable, and so thread-safe.
class SingleLayerInverse {
 public:
  // The kernel is exp(-decay · r) / (4πr). Triangles whose entry of `areas` is 0 are left out.
  // `assembled` is null, or the operator itself without decay, which spares most of the entries.
  static absl::StatusOr<SingleLayerInverse> Create(
      const SurfaceMesh& mesh, std::span<const double> areas, double decay, Progress& progress,
      std::shared_ptr<const H2Matrix> assembled = nullptr);

  // `densities` must be zeros, of the same shape.
  void Apply(const MultiVector& residuals, MultiVector& densities) const;
  int64_t bytes() const;
  // It includes the memory that making it takes.
  static constexpr int64_t kBytesPerTriangle = 700;

 private:
  // Columns of Z that share their cells.
  struct Patch {
    std::vector<int32_t> cells;
    PatchCharges charges;
  };

  struct Level {
    std::vector<Patch> patches;
    // Each cell's family, and its fraction of that family's area. The last level has neither.
    std::vector<int32_t> families;
    std::vector<double> area_fractions;
    size_t size = 0;
  };

  class Builder;

  // Both take the cells' mean potentials to their charges.
  MultiVector ApplyFrom(size_t level, const MultiVector& potentials) const;
  static MultiVector ApplyPatches(const Level& level, const MultiVector& potentials);

  std::vector<int32_t> triangles_;
  std::vector<double> inverse_areas_;  // One for each of those triangles.
  std::vector<Level> levels_;
  double unit_ = 1;  // The charges are for a mesh in this unit, so that floats have the range.
};

}  // namespace h2bem

#endif  // ENGINE_PRECOND_SINGLE_LAYER_INVERSE_H_
