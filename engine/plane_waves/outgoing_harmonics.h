// The field outside a ball that holds all sources, from their outgoing pattern F:
//
//   F = Σ P_l^m(cos θ) (a_lm cos mφ + b_lm sin mφ)
//   u = Σ iκ i^l h_l(κr) P_l^m(cos θ) (a_lm cos mφ + b_lm sin mφ)
//
// Each P_l^m has the mean square 1 on the sphere. A point costs the square of the degree, which is
// a small part of the sources' number, and no tree has to reach it.

#ifndef ENGINE_PLANE_WAVES_OUTGOING_HARMONICS_H_
#define ENGINE_PLANE_WAVES_OUTGOING_HARMONICS_H_

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/plane_waves/directions.h"

namespace h2bem {

// Beyond this degree, the first functions of an order underflow while later ones still count.
inline constexpr int kMostHarmonicDegree = 1800;

// A direction of length 1, and 1/(κr). That is 0 at infinity.
struct Bearing {
  Vec3 direction;
  std::complex<double> inverse_phase;
};

class OutgoingHarmonics {
 public:
  // P_l^m = rise · cos θ · P_(l-1)^m - fall · P_(l-2)^m. For l = m it is
  // rise · sin θ · P_(m-1)^(m-1).
  struct Term {
    double rise;
    double fall;
    std::complex<double> cosine, sine;  // a_lm and b_lm
  };

  static constexpr int64_t Terms(int degree) { return int64_t{degree + 1} * (degree + 2) / 2; }

  // The directions must be those of the degree.
  OutgoingHarmonics(const Directions& directions, int degree, std::span<const double> pattern);

  // Writes u r exp(-iκr) for each bearing. κr must not be below the degree, where h_l would magnify
  // the errors of the pattern.
  void Evaluate(std::span<const Bearing> bearings, std::span<std::complex<double>> values) const;

 private:
  int degree_;
  std::vector<Term> terms_;  // They go by m, and then by l.
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_OUTGOING_HARMONICS_H_
