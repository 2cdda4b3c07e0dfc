// The values of the flags for media and mirrors. The strings returned are in protobuf's text
// format.

#ifndef CLIENT_CLI_FLAGS_REGION_WORDS_H_
#define CLIENT_CLI_FLAGS_REGION_WORDS_H_

#include <complex>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "client/base/mesh.h"

namespace h2bem::client {

// WHERE:KEY=VALUE,..., where WHERE is X,Y,Z or a group.
absl::StatusOr<std::string> ParseMedium(const std::string& text);
// Its WHERE, if that is a point.
std::optional<Point> PointOfMedium(const std::string& text);

// x=0, x=0:even or x=0:odd.
absl::StatusOr<std::string> ParseSymmetry(const std::string& text);
// z=0:rigid, z=0:soft or z=0:ground.
absl::StatusOr<std::string> ParseHalfSpace(const std::string& text);

// A number such as 4 or 4+0.1i.
absl::StatusOr<std::complex<double>> ParseComplex(const std::string& text);
absl::StatusOr<std::string> ParseComplexField(const std::string& text);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_REGION_WORDS_H_
