// Functions that write a pair's results, on the host or on a GPU.

#ifndef ENGINE_DEVICE_PAIR_RESULTS_H_
#define ENGINE_DEVICE_PAIR_RESULTS_H_

#include "engine/device/package.h"
#include "engine/quadrature/pair_entries.h"

namespace h2bem {

// Stores a real or a complex value, or just the real part of one.
template <class Real, class Value>
H2BEM_INLINE void StoreValue(const Value& value, bool is_complex, const Target& target,
                             Real* results) {
  results[target.offset] = static_cast<Real>(AsComplex(value).re);
  if (is_complex)
    results[target.offset + target.part_stride] = static_cast<Real>(AsComplex(value).im);
}

// Stores a pair's nine entries. It adds the mass matrix, and undoes the pair's order of corners.
template <class Real, class Value, class Scalar>
H2BEM_INLINE void StoreEntries(LocalMatrix<Value> entries, const KernelSum<Scalar>& sum,
                               bool is_complex, const ClosePair& pair, const TriangleShape* shapes,
                               Real* results) {
  if (pair.row_triangle == pair.column_triangle) {
    AddMass(sum, static_cast<Scalar>(Area(Localize(shapes[pair.row_triangle], {}))), entries);
  }
  const int64_t step = int64_t{pair.target.part_stride} * (is_complex ? 2 : 1);
  H2BEM_UNROLL
  for (int a = 0; a < 3; ++a) {
    H2BEM_UNROLL
    for (int b = 0; b < 3; ++b) {
      const int place = 3 * pair.order.row[a] + pair.order.column[b];
      StoreValue(entries.at[a][b], is_complex,
                 {pair.target.offset + place * step, pair.target.part_stride}, results);
    }
  }
}

}  // namespace h2bem

#endif  // ENGINE_DEVICE_PAIR_RESULTS_H_
