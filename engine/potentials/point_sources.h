#ifndef ENGINE_POTENTIALS_POINT_SOURCES_H_
#define ENGINE_POTENTIALS_POINT_SOURCES_H_

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/kernels/kernel_sum.h"
#include "engine/quadrature/singular/triangle_field.h"

namespace h2bem {

// Charges and dipoles at points, with one strength for each load, laid out for SIMD lanes.
class PointSources {
 public:
  // Both ends are multiples of kLanes.
  struct Range {
    int64_t begin = 0;
    int64_t end = 0;
  };
  static constexpr int64_t kLanes = 8;

  explicit PointSources(size_t loads) : columns_(kGeometry + 2 * loads) {}

  int64_t size() const { return size_; }
  void Clear() { size_ = 0; }
  // strength(load) gives a complex number.
  template <class Strength>
  void Add(const SurfacePoint<double>& point, const Strength& strength) {
    double* entry = Append();
    for (int axis = 0; axis < 3; ++axis) {
      entry[axis * kLanes] = point.position[axis];
      entry[(3 + axis) * kLanes] = point.normal[axis];
    }
    for (size_t column = kGeometry; column < columns_; column += 2) {
      const std::complex<double> value = strength((column - kGeometry) / 2);
      entry[column * kLanes] = value.real();
      entry[(column + 1) * kLanes] = value.imag();
    }
  }
  // Fills up the lanes with sources of no strength, and returns all since `begin`.
  Range Close(int64_t begin);

  struct Kernel {
    std::complex<double> wavenumber;
    LayerWeights weights;
    bool has_gradient;
  };

  // Σ strength · (single · g + dipole · ∂g/∂n), with g = exp(iκr)/r.
  FieldSample Field(const Kernel& kernel, std::span<const Range> ranges, size_t load,
                    const Vec3& x) const;
  // The limit of that times r exp(-iκr), in a direction of length 1.
  std::complex<double> FarField(const Kernel& kernel, std::span<const Range> ranges, size_t load,
                                const Vec3& direction) const;

  // x, y, z and the normal's of source i are kLanes apart. The loads' real and imaginary parts
  // follow.
  static constexpr size_t kGeometry = 6;
  const double* entry(int64_t i) const {
    return &numbers_[i / kLanes * kLanes * columns_ + i % kLanes];
  }

 private:
  double* Append() {
    if (size_ * columns_ == numbers_.size()) numbers_.resize(numbers_.size() + kLanes * columns_);
    const int64_t i = size_++;
    return &numbers_[i / kLanes * kLanes * columns_ + i % kLanes];
  }

  size_t columns_;
  int64_t size_ = 0;
  std::vector<double> numbers_;
};

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_POINT_SOURCES_H_
