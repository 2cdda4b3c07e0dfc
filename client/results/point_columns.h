// Which columns of a table are x, y and z, by the names in its header.

#ifndef CLIENT_RESULTS_POINT_COLUMNS_H_
#define CLIENT_RESULTS_POINT_COLUMNS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include "absl/status/statusor.h"
#include "client/results/table_text.h"

namespace h2bem::client {

struct PointColumns {
  // Whether any has a unit other than the metre.
  bool converts() const {
    return std::ranges::any_of(metres_per_unit,
                               [](auto metres) { return metres.value_or(1) != 1; });
  }

  std::array<size_t, 3> of_axis = {0, 1, 2};
  std::array<std::optional<double>, 3> metres_per_unit = {};
  size_t count = 3;  // The number of all columns in the table.
};

// A name may have a unit, as in "X [mm]" or "pos_y_mm". INVALID_ARGUMENT names what is not
// understood. With `has_loose_units`, a unit may be a cell of its own.
absl::StatusOr<PointColumns> FindPointColumns(Cells header, bool has_loose_units);

// Whether a comment with these words is a header, as NumPy writes one: it names three axes, or
// angles.
bool NamesCoordinates(const Cells& words);

// Takes the units from a row below the header, if that is what it has.
bool TakeUnits(const Cells& row, PointColumns& columns);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_POINT_COLUMNS_H_
