// The means of the single layer between triangles, read from an operator that has them already.

#ifndef ENGINE_PRECOND_STORED_MEANS_H_
#define ENGINE_PRECOND_STORED_MEANS_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/h2/h2_matrix.h"
#include "engine/precond/cell_levels.h"
#include "engine/precond/patch_means.h"

namespace h2bem {

// Its cells are those of level 0. Thread-safe.
class StoredMeans {
 public:
  // The matrix is Laplace's single layer between P0 functions. `cells` must outlive this.
  StoredMeans(std::shared_ptr<const H2Matrix> matrix, const CellLevels& cells, double unit);

  // That in the operator's cluster order.
  int32_t position(int32_t cell) const { return places_[cell].position; }

  // The cells must be in the order of their positions. A pair that is in no near block takes the
  // cells' moments, and there is no result if it lies too close for that.
  std::optional<AnyPatchMeans> Between(std::span<const int32_t> cells) const;

 private:
  struct Place {
    int32_t position = 0;
    int32_t panel = 0;  // That of its leaf's near blocks.
    double factor = 0;  // A mean is an entry of H times the factors of its two cells.
  };

  template <class Real>
  std::optional<AnyPatchMeans> BetweenAs(std::span<const int32_t> cells) const;

  std::shared_ptr<const H2Matrix> matrix_;
  std::span<const GaussianCell> clouds_;
  double unit_;
  std::vector<Place> places_;
};

}  // namespace h2bem

#endif  // ENGINE_PRECOND_STORED_MEANS_H_
