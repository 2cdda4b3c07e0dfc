#include "engine/response/samples.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace h2bem {
namespace {

std::vector<double> NormsOfParts(const ResponseValue& value) {
  std::vector<double> norms;
  norms.reserve(value.size());
  for (const std::vector<Scalar>& part : value) {
    double squares = 0;
    for (const Scalar z : part) squares += z.real() * z.real() + z.imag() * z.imag();
    norms.push_back(std::sqrt(squares));
  }
  return norms;
}

}  // namespace

void ResponseSamples::Add(double position, ResponseValue value) {
  positions_.push_back(position);
  norms_.push_back(NormsOfParts(value));
  values_.push_back(std::move(value));
}

size_t ResponseSamples::width() const {
  size_t width = 0;
  for (const std::vector<Scalar>& part : values_.front()) width += part.size();
  return width;
}

ResponseValue ResponseSamples::Combine(std::span<const Scalar> coefficients) const {
  ResponseValue sum = values_.front();
  for (size_t part = 0; part < sum.size(); ++part) {
    std::ranges::fill(sum[part], 0);
    for (size_t j = 0; j < coefficients.size(); ++j) {
      if (coefficients[j] == 0.0) continue;
      for (size_t i = 0; i < sum[part].size(); ++i)
        sum[part][i] += coefficients[j] * values_[j][part][i];
    }
  }
  return sum;
}

std::vector<double> ResponseSamples::Scales(double x, const ResponseValue& value) const {
  constexpr double kDeepestNotch = 0.03;
  std::vector<double> scales = NormsOfParts(value);
  std::vector<double> nearby;
  for (size_t part = 0; part < scales.size(); ++part) {
    nearby.clear();
    for (size_t j = 0; j < size(); ++j) {
      if (positions_[j] >= x / 2 && positions_[j] <= 2 * x) nearby.push_back(norms_[j][part]);
    }
    if (nearby.empty()) continue;
    const auto median = nearby.begin() + (std::ssize(nearby) - 1) / 2;
    std::ranges::nth_element(nearby, median);
    scales[part] = std::max(scales[part], kDeepestNotch * *median);
  }
  return scales;
}

double RelativeSize(const ResponseValue& value, std::span<const double> scales) {
  const std::vector<double> norms = NormsOfParts(value);
  double largest = 0;
  for (size_t part = 0; part < norms.size(); ++part) {
    if (norms[part] == 0) continue;
    const double ratio = norms[part] / scales[part];
    largest =
        std::isnan(ratio) ? std::numeric_limits<double>::infinity() : std::max(largest, ratio);
  }
  return largest;
}

double RelativeDistance(ResponseValue a, const ResponseValue& b, std::span<const double> scales) {
  for (size_t part = 0; part < a.size(); ++part) {
    for (size_t i = 0; i < a[part].size(); ++i) a[part][i] -= b[part][i];
  }
  return RelativeSize(a, scales);
}

}  // namespace h2bem
