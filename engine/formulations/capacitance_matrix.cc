#include "engine/formulations/capacitance_matrix.h"

#include <cstdint>
#include <numbers>
#include <vector>

namespace h2bem {

CapacitanceMatrix EmptyMatrix(const Conductors& conductors, bool has_losses) {
  const int64_t entries = conductors.row_count * conductors.column_count();
  const double hertz = conductors.hertz > 0 ? conductors.hertz : 1;
  return {{conductors.names.begin(), conductors.names.begin() + conductors.row_count},
          conductors.columns,
          std::vector<double>(entries),
          std::vector<double>(has_losses ? entries : 0),
          has_losses,
          has_losses ? hertz : 0};
}

void AddToEntry(const CapacitanceMatrix& matrix, int64_t row, int64_t column, double value,
                std::vector<double>& entries) {
  if (!matrix.columns.empty()) {
    entries[row * matrix.columns.size() + column] += value;
    return;
  }
  entries[row * matrix.conductors.size() + column] += value / 2;
  entries[column * matrix.conductors.size() + row] += value / 2;
}

void AddCharge(int64_t row, int64_t column, Scalar charge, CapacitanceMatrix& matrix) {
  AddToEntry(matrix, row, column, charge.real(), matrix.farads);
  if (matrix.hertz > 0)
    AddToEntry(matrix, row, column, 2 * std::numbers::pi * matrix.hertz * charge.imag(),
               matrix.siemens);
}

}  // namespace h2bem
