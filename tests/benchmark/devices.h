#ifndef TESTS_BENCHMARK_DEVICES_H_
#define TESTS_BENCHMARK_DEVICES_H_

#include "absl/status/status.h"
#include "engine/assembly/hardware/hardware.h"

namespace h2bem {

// Assemblies, products and a solve on all the CPU's cores, on the GPUs and on both, and then each
// kernel's share of a card's time. Without `hardware`, on the CPU alone. It goes on after a
// failure, and returns the first.
absl::Status PrintDevices(const Hardware* hardware, int divisions, int rounds);

}  // namespace h2bem

#endif  // TESTS_BENCHMARK_DEVICES_H_
