// The entries of a Galerkin matrix between functions whose cells are apart, as a product with
// multipoles (multipole_sum.h).

#ifndef ENGINE_MULTIPOLES_MULTIPOLE_MATRIX_H_
#define ENGINE_MULTIPOLES_MULTIPOLE_MATRIX_H_

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "engine/base/arena.h"
#include "engine/kernels/weights.h"
#include "engine/linalg/vectors.h"
#include "engine/multipoles/multipole_sum.h"
#include "engine/plane_waves/separable_terms.h"

namespace h2bem {

struct MultipoleParts {
  WaveGrid grid;
  Weights weights;          // The mass matrix has no far field.
  std::vector<Cell> cells;  // They are sorted, and hold the functions of both sides.
  std::shared_ptr<const MultipoleSide> rows;
  std::shared_ptr<const MultipoleSide> columns;  // The two may be one object.
  // Whether to keep the integrals of the harmonics, which each product otherwise computes again.
  bool keeps_moments = false;
};

// Immutable once it is tabulated, and so thread-safe.
class MultipoleMatrix {
 public:
  MultipoleMatrix(MultipoleParts parts, const Progress& progress);

  // These are as in MultipoleSum. TabulateAll may fail like Arena::Create.
  int64_t bytes() const;
  int64_t working_bytes() const;
  absl::Status TabulateAll(const Progress& progress);

  // Adds A x or Aᵀ x to y, which is complex if A or x is. With an `imaginary_sign` of -1, A is
  // conjugated. The series may have `slack` times the grid's error.
  absl::Status AddProduct(bool is_transposed, double imaginary_sign, const Vectors<const double>& x,
                          const Vectors<double>& y, const Progress& progress,
                          double slack = 1) const;

 private:
  struct Side {
    std::shared_ptr<const MultipoleSide> functions;
    std::array<bool, 2> has_trace = {};  // The value, and the normal derivative.
    std::array<Arena, 2> moments = {};
  };
  struct TermProduct;

  // `room` must hold the moments of both traces.
  GroupMoments MomentsOf(const SeriesShape& shape, const Side& side, int64_t group,
                         const TraceWeights& traces, std::byte* room) const;
  double square() const;

  WaveGrid grid_;
  Weights weights_;
  bool keeps_moments_;
  std::vector<Side> sides_;  // The rows, and the columns unless they are the same.
  MultipoleSum sum_;
};

}  // namespace h2bem

#endif  // ENGINE_MULTIPOLES_MULTIPOLE_MATRIX_H_
