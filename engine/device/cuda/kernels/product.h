// The steps of a product. As on the host, all sums are in double precision. All pointers are into
// the card's memory.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_PRODUCT_H_
#define ENGINE_DEVICE_CUDA_KERNELS_PRODUCT_H_

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

#include "engine/device/cuda/kernels/limits.h"
#include "engine/h2/storage/panel.h"

namespace h2bem::cuda {

// Vectors of one length, one after the other. A complex number is two doubles.
struct VectorsView {
  double* values = nullptr;
  int64_t length = 0;
  int32_t count = 0;
  bool is_complex = false;
};

// One side's cluster order: see matrix_side.h.
struct OrderView {
  const int32_t* permutation = nullptr;
  const double* scale = nullptr;
};

// A strip is the part of a panel or of a basis that one warp multiplies.
inline constexpr int kStripRows = kWarpSize;
inline constexpr int kPanelStripColumns = 8 * kWarpSize;

struct PanelStrip {
  int32_t panel = 0;
  int32_t first_row = 0;
  int32_t first_column = 0;
};

// All near blocks, or all far ones.
struct PanelBatch {
  const PanelStrip* strips = nullptr;
  int64_t count = 0;
  const Panel* panels = nullptr;
  const PanelBlock* blocks = nullptr;
  const std::byte* entries = nullptr;
  bool is_complex = false;
};

// Some rows of a cluster's basis. The members are those of ClusterBases::Basis.
struct BasisStrip {
  Segment coefficients;
  Segment inputs;
  int64_t offset = 0;
};

// The bases of one height of a tree. `rows` and `values` are those of ClusterBases.
struct BasisBatch {
  const BasisStrip* strips = nullptr;
  int64_t count = 0;
  const int32_t* rows = nullptr;
  const std::byte* values = nullptr;
  Precision precision = Precision::kDouble;
};

// Both scale the values, and multiply their imaginary parts by `sign`. The first leaves the rest of
// the work vectors as it is.
cudaError_t LaunchToClusterOrder(const OrderView& order, double sign, const VectorsView& user,
                                 const VectorsView& work, cudaStream_t stream);
cudaError_t LaunchToUserOrder(const OrderView& order, double sign, const VectorsView& work,
                              const VectorsView& user, cudaStream_t stream);

// Adds the panels times x to y if `forward`, and their transposes times x if `backward`.
cudaError_t LaunchPanels(const PanelBatch& batch, bool forward, bool backward, const VectorsView& x,
                         const VectorsView& y, cudaStream_t stream);

// Adds the transposed bases times their inputs to their coefficients if `is_upward`, and otherwise
// the bases times their coefficients to their inputs.
cudaError_t LaunchBases(const BasisBatch& batch, bool is_upward, const VectorsView& work,
                        cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_PRODUCT_H_
