#include "engine/problems/wave.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace h2bem {

FieldSample WaveField(std::span<const Wave> waves, std::complex<double> wavenumber, const Vec3& x) {
  const std::complex<double> rate = {-wavenumber.imag(), wavenumber.real()};
  FieldSample sum;
  for (const Wave& wave : waves) {
    if (wave.kind == Wave::kPlane) {
      const Vec3 direction = Direction(wave.vector);
      const std::complex<double> value = wave.amplitude * std::exp(rate * Dot(direction, x));
      sum.value += value;
      sum.AddToGradient(rate * value, direction);
    } else {
      const double r = Norm(x - wave.vector);
      const std::complex<double> value =
          wave.amplitude * std::exp(rate * r) / (4 * std::numbers::pi * r);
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
    sum += wave.amplitude *
           std::exp(std::complex<double>(0, -Dot(direction, wave.vector)) * wavenumber);
  }
  return sum / (4 * std::numbers::pi);
}

std::vector<Wave> WithImages(std::span<const Wave> waves, std::span<const Plane> planes,
                             std::complex<double> wavenumber) {
  std::vector<Wave> all;
  for (const Wave& wave : waves) {
    for (int image = 0; image < ImageCount(planes); ++image) {
      Wave reflected = {wave.kind, ImageOf(wave.vector, planes, image),
                        ImageSign(planes, image) * wave.amplitude};
      if (wave.kind == Wave::kPlane) {
        reflected.vector = wave.vector;
        for (size_t i = 0; i < planes.size(); ++i)
          reflected.vector[planes[i].axis] *= (image >> i & 1) != 0 ? -1 : 1;
        const double lead = Dot(Direction(wave.vector), ImageOf({}, planes, image));
        reflected.amplitude *= std::exp(std::complex<double>(0, lead) * wavenumber);
      }
      const auto same = std::ranges::find_if(all, [&](const Wave& other) {
        return other.kind == wave.kind && other.vector == reflected.vector;
      });
      if (same == all.end()) {
        all.push_back(reflected);
      } else {
        same->amplitude += reflected.amplitude;
      }
    }
  }
  std::erase_if(all, [](const Wave& wave) { return wave.amplitude == 0.0; });
  return all;
}

Vec3 Direction(const Vec3& vector) {
  const double length = std::hypot(vector.x, vector.y, vector.z);
  return {vector.x / length, vector.y / length, vector.z / length};
}

}  // namespace h2bem
