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

#ifndef ENGINE_SOLVE_SINGLE_LAYER_INVERSE_H_
#define ENGINE_SOLVE_SINGLE_LAYER_INVERSE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/solve/block.h"

namespace h2bem {

// Symmetric and positive definite. Immutable, and so thread-safe.
class SingleLayerInverse {
 public:
  // For the kernel exp(-decay · r) / (4πr). Triangles whose entry of `areas` is 0 are left out.
  static absl::StatusOr<SingleLayerInverse> Create(const SurfaceMesh& mesh,
                                                   std::span<const double> areas, double decay,
                                                   Progress& progress);

  Block Apply(const Block& residuals) const;
  int64_t bytes() const;
  // For plans, with what making it takes.
  static constexpr int64_t kBytesPerTriangle = 700;

 private:
  // Columns of Z that share their cells.
  struct Patch {
    std::vector<int32_t> cells;
    std::vector<float> charges;  // One column after the other, and padding.
    int64_t columns = 0;
  };

  struct Level {
    std::vector<Patch> patches;
    // For each cell, unless this is the last level: its family, and its part of that one's area.
    std::vector<int32_t> families;
    std::vector<double> shares;
    size_t size = 0;
  };

  class Builder;

  // From the cells' mean potentials to their charges.
  Block ApplyFrom(size_t level, const Block& potentials, bool is_real) const;
  static Block ApplyPatches(const Level& level, const Block& potentials, bool is_real);

  std::vector<int32_t> triangles_;
  std::vector<double> inverse_areas_;  // Of those.
  std::vector<Level> levels_;
  double unit_ = 1;  // The charges are for a mesh in this unit, so that floats have the range.
};

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SINGLE_LAYER_INVERSE_H_
