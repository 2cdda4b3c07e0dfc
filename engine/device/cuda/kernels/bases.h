// The launches for a BasisPackage, and what they see of it. All pointers are into the card's
// memory.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_BASES_H_
#define ENGINE_DEVICE_CUDA_KERNELS_BASES_H_

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

#include "engine/base/precision.h"
#include "engine/device/basis_package.h"
#include "engine/device/cuda/kernels/views.h"
#include "engine/device/green_box.h"

namespace h2bem::cuda {

// NOLINTNEXTLINE(google-runtime-int): atomicAdd takes no other integer of 64 bits.
using AtomicCount = unsigned long long;

struct ProblemView {
  GreenBox box;
  double epsilon;
  int32_t rows;
  int32_t columns;
  int64_t first_row;     // Its start in the arrays with one value for each row.
  int64_t first_entry;   // Its start in the Green matrices.
  int64_t first_factor;  // Its start in the factors, where it has max_rank() × rows.

  H2BEM_INLINE int32_t max_rank() const { return rows < columns ? rows : columns; }
};

// The problems take their places among the weights as they finish, so those have no gaps.
struct FoundBasis {
  int64_t first_weight;
  int64_t rank;
};

struct BasisView {
  GeometryView geometry;
  const ProblemView* problems = nullptr;
  int64_t problem_count = 0;
  const MeshPoint* points = nullptr;  // One value for each row.
  bool is_p0_layer = true;

  // The kernels' scratch memory. The first two hold reals, and the others begin as zeros.
  std::byte* matrices = nullptr;
  std::byte* factors = nullptr;
  uint8_t* is_pivot = nullptr;  // One value for each row.
  AtomicCount* weight_count = nullptr;

  // The results, as in Interpolation.
  FoundBasis* found = nullptr;  // One value for each problem.
  int32_t* pivots = nullptr;    // There is room for every row.
  std::byte* weights = nullptr;
};

// Fills the matrices of green_box.h. No problem has more than `most_rows`.
cudaError_t LaunchGreenMatrices(const BasisPackage& package, Precision precision,
                                const BasisView& view, int32_t most_rows, cudaStream_t stream);

// Applies the method of h2/cross_approximation.h to every Green matrix, which stays on the card.
// A block gets the threads for `rows_at_once`, as far as it can.
cudaError_t LaunchCrossApproximations(Precision precision, const BasisView& view,
                                      int32_t rows_at_once, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_BASES_H_
