#include "engine/plane_waves/spherical_bessel.h"

#include <algorithm>
#include <cmath>

namespace h2bem {

// j_l falls with l, so its recurrence is stable downward. That gives the ratios j_l / j_(l-1).
std::vector<std::complex<double>> SphericalBessel(int count, std::complex<double> z) {
  std::vector<std::complex<double>> values(std::max(count, 2));
  const std::complex<double> inverse = 1.0 / z;
  const int start = std::max(count, static_cast<int>(std::abs(z))) + 20 +
                    static_cast<int>(8 * std::cbrt(std::abs(z)));
  std::complex<double> ratio = 0;
  for (int l = start; l > 0; --l) {
    const std::complex<double> reciprocal = (2.0 * l + 1) * inverse - ratio;
    ratio = std::conj(reciprocal) / std::max(std::norm(reciprocal), 1e-200);
    if (l < std::ssize(values)) values[l] = ratio;
  }
  // At a zero of j_0 the first ratio has no digits, so j_1 takes its closed form there.
  values[0] = std::sin(z) * inverse;
  values[1] = std::abs(values[1]) < 1 ? values[1] * values[0] : (values[0] - std::cos(z)) * inverse;
  for (int l = 2; l < count; ++l) values[l] *= values[l - 1];
  values.resize(count);
  return values;
}

std::vector<std::complex<double>> SphericalHankel(int count, std::complex<double> z) {
  constexpr std::complex<double> kI(0, 1);
  std::vector<std::complex<double>> values(std::max(count, 2));
  const std::complex<double> inverse = 1.0 / z;
  values[0] = -kI * std::exp(kI * z) * inverse;
  values[1] = values[0] * (inverse - kI);
  for (int l = 2; l < count; ++l)
    values[l] = (2.0 * l - 1) * inverse * values[l - 1] - values[l - 2];
  values.resize(count);
  return values;
}

}  // namespace h2bem
