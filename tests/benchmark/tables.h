// Measures four operators on spheres, and prints the results.

#ifndef TESTS_BENCHMARK_TABLES_H_
#define TESTS_BENCHMARK_TABLES_H_

#include "absl/status/status.h"

namespace h2bem {

// Measures the CPU with one thread and two, and with a sixteenth of the unknowns and all of them.
absl::Status PrintScaling(int divisions, int rounds);

}  // namespace h2bem

#endif  // TESTS_BENCHMARK_TABLES_H_
