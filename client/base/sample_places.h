#ifndef CLIENT_BASE_SAMPLE_PLACES_H_
#define CLIENT_BASE_SAMPLE_PLACES_H_

#include <cstddef>
#include <span>
#include <vector>

#include "client/base/mesh.h"

namespace h2bem::client {

inline constexpr size_t kMostSampledPlaces = 400;

// The finite ones of these points or directions, in their order. If they are too many, a sample
// that stands for all in a root mean square. The same places give the same sample.
std::vector<Point> SamplePlaces(std::span<const Point> places);

}  // namespace h2bem::client

#endif  // CLIENT_BASE_SAMPLE_PLACES_H_
