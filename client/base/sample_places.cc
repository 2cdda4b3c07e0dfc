#include "client/base/sample_places.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>

namespace h2bem::client {

std::vector<Point> SamplePlaces(std::span<const Point> places) {
  std::vector<Point> finite;
  std::ranges::copy_if(places, std::back_inserter(finite), [](const Point& place) {
    return std::ranges::all_of(place, [](double x) { return std::isfinite(x); });
  });
  if (finite.size() <= kMostSampledPlaces) return finite;
  // Each stretch of the list gives one place. A fixed offset could meet only one line of a grid,
  // whereas the multiples of the golden ratio spread over any period.
  std::vector<Point> sample(kMostSampledPlaces);
  for (size_t k = 0; k < sample.size(); ++k) {
    const size_t first = k * finite.size() / sample.size();
    const size_t length = (k + 1) * finite.size() / sample.size() - first;
    const double offset = std::fmod(0.5 + static_cast<double>(k) * std::numbers::phi, 1);
    sample[k] = finite[first + static_cast<size_t>(offset * static_cast<double>(length))];
  }
  return sample;
}

}  // namespace h2bem::client
