// Ranges whose values grow by a constant factor. Both need 0 < first < last.

#ifndef CLIENT_CLI_FLAGS_SWEEP_RANGES_H_
#define CLIENT_CLI_FLAGS_SWEEP_RANGES_H_

#include <vector>

namespace h2bem::client {

// It has both ends, so `count` must be at least 2.
std::vector<double> LogarithmicRange(double first, double last, int count);

// The exact centres of the base-ten bands of IEC 61260, from the band that holds `first` to the one
// that holds `last`. With b bands to an octave they are 1000 · 10^(0.3 n / b) for whole n, and for
// an even b halfway between those.
std::vector<double> OctaveBands(double first, double last, int bands_per_octave);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SWEEP_RANGES_H_
