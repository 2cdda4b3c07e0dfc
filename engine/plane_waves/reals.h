#ifndef ENGINE_PLANE_WAVES_REALS_H_
#define ENGINE_PLANE_WAVES_REALS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <span>

#include "engine/base/precision.h"

namespace h2bem {

// Floats or doubles, as a level's precision decides at run time. They are aligned for SIMD.
class Reals {
 public:
  Reals() = default;
  // Their values are undefined.
  Reals(int64_t count, Precision precision)
      : bytes_(count * BytesPerReal(precision)),
        memory_(static_cast<std::byte*>(::operator new(bytes_, kAlignment))) {}
  Reals(std::span<const double> values, Precision precision)
      : Reals(std::ssize(values), precision) {
    WithReal(precision,
             [&]<class Real>(Real) { std::ranges::copy(values, reinterpret_cast<Real*>(data())); });
  }

  std::byte* data() const { return memory_.get(); }
  int64_t bytes() const { return bytes_; }

 private:
  static constexpr std::align_val_t kAlignment{64};
  struct Delete {
    void operator()(std::byte* memory) const { ::operator delete(memory, kAlignment); }
  };

  int64_t bytes_ = 0;
  std::unique_ptr<std::byte, Delete> memory_;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_REALS_H_
