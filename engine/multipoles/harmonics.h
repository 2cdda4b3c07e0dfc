// Solutions of Δu = -κ² u around a centre, for a real κ², and how they pass between centres.
//
// Let P_α be the real solid harmonics, normed so that those of the degree n have
// Σ P_α(x) P_α(y) = |x|ⁿ |y|ⁿ P_n(cos γ). With the spherical Bessel function j_n,
//
//   R_α(x) = f_n(κ|x|) P_α(x),   f_n(z) = (2n + 1)!! j_n(z) / zⁿ,   ∂_α = P_α(∇) / (2n - 1)!!
//
// Taylor's series is then u(x) = Σ R_α(x) ∂_α u(0). Since f_n(0) = 1, nothing breaks down as κ
// falls to 0. Applied at both ends of Green's function g = exp(iκr)/r, it gives
//
//   g(D + x - y) = Σ R_α(x) T_αβ R_β(y),   T_αβ = (-1)^n(β) ∂_α ∂_β g(D)
//
// The harmonics' recurrences in x, y and z hold for the ∂_α too, with -κ² for |x|². They give each
// column of T from earlier ones (Gumerov and Duraiswami, Recursions for the computation of
// multipole translation and rotation coefficients for the 3-D Helmholtz equation, 2003).

#ifndef ENGINE_MULTIPOLES_HARMONICS_H_
#define ENGINE_MULTIPOLES_HARMONICS_H_

#include <array>
#include <complex>
#include <vector>

#include "engine/base/vec3.h"

namespace h2bem {

inline constexpr int kMostMultipoleDegree = 24;

constexpr int HarmonicCount(int degree) { return (degree + 1) * (degree + 1); }
// The number of the harmonic with cos mφ. Unless m is 0, the one with sin mφ follows it.
constexpr int CosineHarmonic(int n, int m) { return n * n + (m == 0 ? 0 : 2 * m - 1); }

// The factor of each harmonic under the reflection along the axes that are bits of `octant`.
std::vector<double> ReflectionSigns(int octant, int degree);

// P_(n+1) = of_last · z P_n - of_earlier · |x|² P_(n-1), for one m.
struct VerticalStep {
  double of_last;
  double of_earlier;
};
VerticalStep VerticalStepFrom(int n, int m);
// The harmonics with n = m + 1, as a complex number, are this times (x + iy) times those before.
double SectorialStepFrom(int m);

// One vector for each harmonic.
using HarmonicMatrix = std::vector<std::vector<std::complex<double>>>;

class Translations {
 public:
  // The degrees of a matrix's rows and columns may add up to `degree_sum`.
  Translations(std::complex<double> wavenumber, int degree_sum);

  // The columns of T, for the offset D. They may be longer than the degree needs.
  HarmonicMatrix Across(const Vec3& offset, int degree) const;
  // The rows of ∂_α R_β(center), which takes a series to that centre. They may be longer too.
  HarmonicMatrix ToCenter(const Vec3& center, int row_degree, int column_degree) const;

 private:
  // The derivative of ∂_from along an axis has this multiple of ∂_to.
  struct Link {
    int from, to;
    double factor;
  };
  struct Derivative {
    std::vector<Link> links;
    std::vector<size_t> ends = {0};  // The links between harmonics up to each degree come first.
  };

  void AddLinks(int n, int m);
  HarmonicMatrix Differentiate(std::vector<std::complex<double>> first, int first_degree,
                               int degree, bool is_transposed) const;

  std::complex<double> wavenumber_;
  double square_;
  std::array<Derivative, 3> along_;
};

}  // namespace h2bem

#endif  // ENGINE_MULTIPOLES_HARMONICS_H_
