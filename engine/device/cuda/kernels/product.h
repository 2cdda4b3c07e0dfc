// The steps of a product. As on the host, all sums are in double precision. All pointers are into
// the card's memory.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_PRODUCT_H_
#define ENGINE_DEVICE_CUDA_KERNELS_PRODUCT_H_

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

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

// Panels that one launch multiplies. A cluster's basis is a real panel of one block.
struct PanelBatch {
  const Panel* panels = nullptr;
  int64_t count = 0;
  const PanelBlock* blocks = nullptr;
  const std::byte* entries = nullptr;
  bool is_complex = false;
};

// Both scale the values, and multiply their imaginary parts by `sign`. The first leaves the rest of
// the work vectors as it is.
cudaError_t LaunchToClusterOrder(const OrderView& order, double sign, const VectorsView& user,
                                 const VectorsView& work, cudaStream_t stream);
cudaError_t LaunchToUserOrder(const OrderView& order, double sign, const VectorsView& work,
                              const VectorsView& user, cudaStream_t stream);

// Adds the panels times x to y if `forward`, and their transposes times x if `backward`. The two
// may be the same vectors, if no slot is both read and written.
cudaError_t LaunchPanels(const PanelBatch& batch, bool forward, bool backward, const VectorsView& x,
                         const VectorsView& y, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_PRODUCT_H_
