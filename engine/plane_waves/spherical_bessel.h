// Spherical Bessel and Hankel functions of all orders below `count`. z must not be 0, and its
// imaginary part not negative.

#ifndef ENGINE_PLANE_WAVES_SPHERICAL_BESSEL_H_
#define ENGINE_PLANE_WAVES_SPHERICAL_BESSEL_H_

#include <complex>
#include <vector>

namespace h2bem {

std::vector<std::complex<double>> SphericalBessel(int count, std::complex<double> z);

// Those of the first kind, which stand for outgoing waves.
std::vector<std::complex<double>> SphericalHankel(int count, std::complex<double> z);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_SPHERICAL_BESSEL_H_
