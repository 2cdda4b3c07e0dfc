#ifndef CLIENT_CLI_FLAGS_WAVENUMBER_H_
#define CLIENT_CLI_FLAGS_WAVENUMBER_H_

#include <complex>
#include <string>

#include "absl/status/statusor.h"

namespace h2bem::client {

// Reads 3, 2i, 2.5+1i, 1-i, 1e-3+2e-1j, or (2.5+1j) as Python prints it. Both parts are finite.
absl::StatusOr<std::complex<double>> ParseWavenumber(const std::string& text);

// The shortest text from which ParseWavenumber gives the same value.
std::string FormatWavenumber(std::complex<double> wavenumber);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_WAVENUMBER_H_
