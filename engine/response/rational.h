// A rational function through some samples of a response, in barycentric form:
//
//   r(x) = Σ w_j f(x_j) / (x - x_j)  /  d(x),      d(x) = Σ w_j / (x - x_j).
//
// It takes the value f(x_j) wherever w_j ≠ 0, and those samples are its support. All entries of f
// share the weights, and so the poles, which are the zeros of d. Hence the same weights interpolate
// anything that is linear in f. The fit is the set-valued form of Nakatsukasa, Sète and Trefethen's
// AAA algorithm.

#ifndef ENGINE_RESPONSE_RATIONAL_H_
#define ENGINE_RESPONSE_RATIONAL_H_

#include <cstddef>
#include <vector>

#include "engine/base/progress.h"
#include "engine/response/samples.h"

namespace h2bem {

// Near the pole, r(x) is about residue / (x - place).
struct ResponsePole {
  Scalar place;
  ResponseValue residue;
};

// Each method takes the samples of the fit, which may have grown since.
class Rational {
 public:
  Rational() = default;
  // Chooses the weights that make d(x_i) (f(x_i) - r(x_i)) smallest at the other samples. They mean
  // nothing if `progress` is cancelled.
  Rational(const ResponseSamples& samples, std::vector<size_t> support, const Progress& progress);

  const std::vector<size_t>& support() const { return support_; }
  // There is one for each sample of the fit.
  const std::vector<Scalar>& weights() const { return weights_; }

  ResponseValue At(const ResponseSamples& samples, double x) const;
  std::vector<ResponsePole> Poles(const ResponseSamples& samples) const;

 private:
  std::vector<Scalar> ZerosOfDenominator(const std::vector<double>& positions) const;

  std::vector<size_t> support_;
  std::vector<Scalar> weights_;
};

}  // namespace h2bem

#endif  // ENGINE_RESPONSE_RATIONAL_H_
