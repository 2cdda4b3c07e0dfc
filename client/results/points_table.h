// Points from a table of text: see docs/results.md.

#ifndef CLIENT_RESULTS_POINTS_TABLE_H_
#define CLIENT_RESULTS_POINTS_TABLE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/mesh.h"

namespace h2bem::client {

struct PointList {
  std::vector<Point> points;
  bool was_converted = false;  // Whether it was converted to metres from the table's own unit.
};

// Each row is a point, or else INVALID_ARGUMENT names its line: a row that was dropped would move
// all later results.
absl::StatusOr<PointList> ReadPointsTable(std::string content);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_POINTS_TABLE_H_
