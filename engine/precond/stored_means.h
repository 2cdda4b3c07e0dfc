// The means of the single layer between triangles, read from an operator that has them already.

#ifndef ENGINE_PRECOND_STORED_MEANS_H_
#define ENGINE_PRECOND_STORED_MEANS_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/h2/h2_matrix.h"
#include "engine/precond/gaussian_cell.h"

namespace h2bem {

// Thread-safe.
class StoredMeans {
 public:
  // The matrix is Laplace's single layer between P0 functions. `areas` must outlive this.
  StoredMeans(std::shared_ptr<const H2Matrix> matrix, std::span<const double> areas);

  // The symmetric matrix between some triangles, each of which has its cell. A pair that is in no
  // near block takes the cells' moments, and there is no result if it lies too close for that.
  std::optional<std::vector<double>> Between(std::span<const int32_t> triangles,
                                             std::span<const GaussianCell> cells) const;

 private:
  struct Place {
    int32_t position = 0;  // That in cluster order.
    int32_t panel = 0;     // That of its leaf's near blocks.
  };

  std::shared_ptr<const H2Matrix> matrix_;
  std::span<const double> areas_;
  std::vector<Place> places_;
};

}  // namespace h2bem

#endif  // ENGINE_PRECOND_STORED_MEANS_H_
