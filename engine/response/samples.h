// A response is a function f from a position x, which is a frequency or a wavenumber, to a few
// short vectors. Each of these parts has a relative error of its own.

#ifndef ENGINE_RESPONSE_SAMPLES_H_
#define ENGINE_RESPONSE_SAMPLES_H_

#include <cstddef>
#include <span>
#include <vector>

#include "engine/linalg/multi_vector.h"

namespace h2bem {

using ResponseValue = std::vector<std::vector<Scalar>>;

// The values of a response at the positions so far, in the order of their arrival.
class ResponseSamples {
 public:
  // `position` must be positive and new, and all values must have one shape.
  void Add(double position, ResponseValue value);

  size_t size() const { return positions_.size(); }
  const std::vector<double>& positions() const { return positions_; }
  const ResponseValue& value(size_t sample) const { return values_[sample]; }
  // The numbers in one value.
  size_t width() const;

  // Σ coefficients[j] f(x_j), which leaves out the samples beyond the last coefficient.
  ResponseValue Combine(std::span<const Scalar> coefficients) const;

  // What each part's error at x is measured against: its norm, but at least 3% of the median
  // within an octave. The bottom of a notch has no relative accuracy.
  std::vector<double> Scales(double x, const ResponseValue& value) const;

 private:
  std::vector<double> positions_;
  std::vector<ResponseValue> values_;
  std::vector<std::vector<double>> norms_;
};

// The largest norm of a part over its scale, and the same for a - b. NaN counts as infinity.
double RelativeSize(const ResponseValue& value, std::span<const double> scales);
double RelativeDistance(ResponseValue a, const ResponseValue& b, std::span<const double> scales);

}  // namespace h2bem

#endif  // ENGINE_RESPONSE_SAMPLES_H_
