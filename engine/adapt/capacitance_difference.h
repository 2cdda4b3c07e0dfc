// An entry counts against the geometric mean of its two diagonal entries, and a row's sum against
// itself, unless its conductor is shielded.

#ifndef ENGINE_ADAPT_CAPACITANCE_DIFFERENCE_H_
#define ENGINE_ADAPT_CAPACITANCE_DIFFERENCE_H_

#include <span>

#include "engine/adapt/difference.h"

namespace h2bem {

Difference CompareCapacitances(const Boundary& users, const Conductors& conductors,
                               const CapacitanceMatrix& coarse, const CapacitanceMatrix& fine);

// The largest of the columns' energies, as LocateError finds them, over that of the column's field.
double RelativeEnergy(const Conductors& conductors, const CapacitanceMatrix& matrix,
                      std::span<const double> energies);

// Gives each entry of `matrix` the error `factor` times its distance from that of `other`. A
// distance may vanish by chance, so the error is at least `least_part` of the entry.
void SetEntryErrors(const CapacitanceMatrix& other, double factor, double least_part,
                    CapacitanceMatrix& matrix);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_CAPACITANCE_DIFFERENCE_H_
