// From the charges on the conductors to the matrices of a solution.

#ifndef ENGINE_FORMULATIONS_CAPACITANCE_MATRIX_H_
#define ENGINE_FORMULATIONS_CAPACITANCE_MATRIX_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/problems/conductors.h"
#include "engine/problems/solution.h"

namespace h2bem {

inline constexpr double kVacuumPermittivity = 8.8541878128e-12;  // F/m, by CODATA 2018.

// A conductor includes its images in the even planes of symmetry.
inline int EvenImageCount(const Mirrors& mirrors) {
  return 1 << std::ranges::count(mirrors.symmetry, false, &Plane::is_odd);
}

// All its entries are 0. With `has_losses` it has conductances, at the problem's frequency or at 1
// Hz.
CapacitanceMatrix EmptyMatrix(const Conductors& conductors, bool has_losses);

// Adds to an entry of `entries`, which has the matrix's shape. If each conductor has a column, half
// goes to the transposed entry, so that the matrix is exactly symmetric.
void AddToEntry(const CapacitanceMatrix& matrix, int64_t row, int64_t column, double value,
                std::vector<double>& entries);

// The same for a charge in coulombs at 1 volt, whose imaginary part is a loss.
void AddCharge(int64_t row, int64_t column, Scalar charge, CapacitanceMatrix& matrix);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_CAPACITANCE_MATRIX_H_
