#ifndef TESTS_BENCHMARK_REGIONS_H_
#define TESTS_BENCHMARK_REGIONS_H_

#include "absl/status/status.h"

namespace h2bem {

// Problems with media and mirrors, each beside a uniform one with about as many triangles.
absl::Status PrintRegions(int divisions, int rounds);

}  // namespace h2bem

#endif  // TESTS_BENCHMARK_REGIONS_H_
