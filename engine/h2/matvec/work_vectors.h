#ifndef ENGINE_H2_MATVEC_WORK_VECTORS_H_
#define ENGINE_H2_MATVEC_WORK_VECTORS_H_

#include <cstdint>

namespace h2bem {

// Real vectors with a number for each slot (matrix_side.h). A complex vector is two of them: its
// real part, then its imaginary part. Either one vector follows the other, so that SIMD lanes run
// along the slots, or they are interleaved, with a vector in each lane.
struct WorkVectors {
  // `count` is a multiple of this if they are interleaved, and less than this if not.
  static constexpr int kBatch = 8;

  double* data = nullptr;
  int64_t length = 0;
  int count = 0;
  bool is_interleaved = false;

  double& operator()(int vector, int64_t slot) const {
    return data[is_interleaved ? slot * count + vector : vector * length + slot];
  }

  // The numbers form this many contiguous runs. In each run, a slot has width() numbers.
  int runs() const { return is_interleaved ? 1 : count; }
  int width() const { return is_interleaved ? count : 1; }

  double* end() const { return data + length * count; }

  // A view of the same vectors that starts at `slot`.
  WorkVectors From(int64_t slot) const {
    return {&(*this)(0, slot), length, count, is_interleaved};
  }
  // The same number of vectors in the same layout, but at `other` and with `slots` numbers each.
  WorkVectors Like(double* other, int64_t slots) const {
    return {other, slots, count, is_interleaved};
  }
};

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_WORK_VECTORS_H_
