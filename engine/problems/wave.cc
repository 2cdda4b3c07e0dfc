#include "engine/problems/wave.h"

#include <cmath>
#include <numbers>

namespace h2bem {

FieldSample WaveField(std::span<const Wave> waves, std::complex<double> wavenumber, const Vec3& x) {
  const std::complex<double> rate = {-wavenumber.imag(), wavenumber.real()};
  FieldSample sum;
  for (const Wave& wave : waves) {
    if (wave.kind == Wave::kPlane) {
      const Vec3 direction = Direction(wave.vector);
      const std::complex<double> value = std::exp(rate * Dot(direction, x));
      sum.value += value;
      sum.AddToGradient(rate * value, direction);
    } else {
      const double r = Norm(x - wave.vector);
      const std::complex<double> value = std::exp(rate * r) / (4 * std::numbers::pi * r);
      sum.value += value;
      sum.AddToGradient((rate - 1 / r) * value / r, x - wave.vector);
    }
  }
  return sum;
}

std::complex<double> WavePattern(std::span<const Wave> waves, std::complex<double> wavenumber,
                                 const Vec3& direction) {
  std::complex<double> sum = 0;
  for (const Wave& wave : waves) {
    if (wave.kind != Wave::kPointSource) continue;
    sum += std::exp(std::complex<double>(0, -Dot(direction, wave.vector)) * wavenumber);
  }
  return sum / (4 * std::numbers::pi);
}

Vec3 Direction(const Vec3& vector) {
  const double length = std::hypot(vector.x, vector.y, vector.z);
  return {vector.x / length, vector.y / length, vector.z / length};
}

}  // namespace h2bem
