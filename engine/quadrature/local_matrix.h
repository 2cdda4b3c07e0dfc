#ifndef ENGINE_QUADRATURE_LOCAL_MATRIX_H_
#define ENGINE_QUADRATURE_LOCAL_MATRIX_H_

#include "engine/base/portable.h"

namespace h2bem {

// One value for each shape function of a row triangle and each of a column triangle. A triangle has
// one constant shape function, or three linear ones.
template <class Value, int kShapes = 3>
struct LocalMatrix {
  Value at[kShapes][kShapes];

  template <class Factor>
  H2BEM_INLINE void Add(const Factor& factor, const LocalMatrix& other) {
    H2BEM_UNROLL
    for (int a = 0; a < kShapes; ++a) {
      H2BEM_UNROLL
      for (int b = 0; b < kShapes; ++b) at[a][b] = at[a][b] + factor * other.at[a][b];
    }
  }

  H2BEM_INLINE LocalMatrix Transposed() const {
    LocalMatrix transposed;
    H2BEM_UNROLL
    for (int a = 0; a < kShapes; ++a) {
      H2BEM_UNROLL
      for (int b = 0; b < kShapes; ++b) transposed.at[a][b] = at[b][a];
    }
    return transposed;
  }

  H2BEM_INLINE Value Sum() const {
    Value sum{};
    H2BEM_UNROLL
    for (int a = 0; a < kShapes; ++a) {
      H2BEM_UNROLL
      for (int b = 0; b < kShapes; ++b) sum = sum + at[a][b];
    }
    return sum;
  }
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_LOCAL_MATRIX_H_
