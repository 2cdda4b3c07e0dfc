#ifndef ENGINE_DEVICE_CUDA_RESIDENT_MATRIX_H_
#define ENGINE_DEVICE_CUDA_RESIDENT_MATRIX_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/kernels/product.h"
#include "engine/device/cuda/tables.h"
#include "engine/h2/h2_matrix.h"
#include "engine/h2/matvec/resident_copy.h"

namespace h2bem::cuda {

// An H²-matrix on a card. A product takes one launch for each height of the two cluster trees, one
// each for the near and the far blocks, and two to change the numbering.
class ResidentMatrix : public ResidentCopy {
 public:
  // The memory that the matrix needs on the card, besides a product's vectors.
  static int64_t Bytes(const H2Matrix& matrix);

  // `streams` must outlive the result.
  static absl::StatusOr<std::unique_ptr<ResidentMatrix>> Create(const H2Matrix& matrix,
                                                                StreamPool& streams);

  absl::Status Multiply(const ProductForm& form, const Vectors<const double>& x,
                        const Vectors<double>& y, const Progress& progress) const override;

 private:
  struct ResidentSide {
    int64_t size = 0;
    int64_t slots = 0;
    OrderView order;
    std::vector<BasisBatch> bases;  // One batch for each height of the tree.
  };

  explicit ResidentMatrix(StreamPool& streams) : streams_(streams) {}

  PanelBatch UploadBlocks(const BlockStore& store);
  ResidentSide UploadSide(const MatrixSide& side);
  void QueueProduct(const ProductForm& form, const VectorsView& x, const VectorsView& y,
                    BufferedStream& stream) const;

  StreamPool& streams_;
  Tables tables_;
  std::vector<PanelBatch> stores_;
  ResidentSide rows_;
  ResidentSide columns_;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_RESIDENT_MATRIX_H_
