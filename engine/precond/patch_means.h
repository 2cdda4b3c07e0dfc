#ifndef ENGINE_PRECOND_PATCH_MEANS_H_
#define ENGINE_PRECOND_PATCH_MEANS_H_

#include <algorithm>
#include <cstdint>
#include <variant>

#include "engine/base/padding.h"
#include "engine/base/scratch.h"

namespace h2bem {

// The means of the kernel between the cells of a patch, on and below the diagonal. The rest of each
// row, which is padded to whole SIMD vectors, is zero. They are multiplied by a unit of length near
// the mesh's size, so that floats have the range.
template <class Real>
class PatchMeans {
 public:
  explicit PatchMeans(int64_t size) : size_(size), entries_(memory_.Get<Real>(size * stride())) {
    std::fill_n(entries_, size * stride(), 0);
  }

  int64_t size() const { return size_; }
  int64_t stride() const { return PadToLanes(size_); }
  Real* row(int64_t cell) { return &entries_[cell * stride()]; }

 private:
  int64_t size_;
  Scratch memory_;
  Real* entries_;
};

// A patch is factored in the precision that its means were found in.
using AnyPatchMeans = std::variant<PatchMeans<float>, PatchMeans<double>>;

}  // namespace h2bem

#endif  // ENGINE_PRECOND_PATCH_MEANS_H_
