#ifndef ENGINE_PROBLEMS_WAVE_H_
#define ENGINE_PROBLEMS_WAVE_H_

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/mirrors.h"
#include "engine/quadrature/singular/triangle_field.h"

namespace h2bem {

// A solution of Δu + κ²u = 0 in free space.
struct Wave {
  enum Kind : std::uint8_t {
    kPointSource,  // exp(iκr) / (4πr), with r = |x - vector|.
    kPlane,        // exp(iκ x · vector / |vector|).
  };

  Kind kind = kPointSource;
  Vec3 vector = {};
  std::complex<double> amplitude = 1;
};

// Returns the sum of the waves at x.
FieldSample WaveField(std::span<const Wave> waves, std::complex<double> wavenumber, const Vec3& x);

// The limit of r exp(-iκr) times the point sources among them, in a direction of length 1.
std::complex<double> WavePattern(std::span<const Wave> waves, std::complex<double> wavenumber,
                                 const Vec3& direction);

// The sum of the waves' images in the planes, each with its sign. Images that cancel are left out.
std::vector<Wave> WithImages(std::span<const Wave> waves, std::span<const Plane> planes,
                             std::complex<double> wavenumber);

// Scales `vector` to the length 1, without overflow or underflow. It must not be 0.
Vec3 Direction(const Vec3& vector);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_WAVE_H_
