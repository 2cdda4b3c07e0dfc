#ifndef CLIENT_RESULTS_POINTS_FILE_H_
#define CLIENT_RESULTS_POINTS_FILE_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/base/mesh.h"
#include "client/results/points_table.h"

namespace h2bem::client {

// Reads an .npy array of shape (n, 3) or (3), or a table of text. Text such as "1,0,0.5" is itself
// a point.
absl::StatusOr<PointList> LoadPoints(const std::string& path_or_point);

// Three finite numbers with commas between them.
absl::StatusOr<Point> ParsePoint(const std::string& text);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_POINTS_FILE_H_
