// Random matrices for tests of products.

#ifndef ENGINE_TESTING_RANDOM_MATRIX_H_
#define ENGINE_TESTING_RANDOM_MATRIX_H_

#include <memory>

#include "engine/base/precision.h"
#include "engine/h2/h2_matrix.h"

namespace h2bem {

// A number from -1 to 1. The sequence is the same on every run.
double Random();

// A matrix of 150 rows and, unless it is symmetric, 110 columns, with random bases and blocks on
// points. No leaf has more than `leaf_size` unknowns, and the ranks run from 0 to two thirds of
// that. In single precision, some panels are quantised.
std::unique_ptr<H2Matrix> RandomMatrix(Precision precision, bool is_symmetric, bool is_complex,
                                       int leaf_size = 11);

}  // namespace h2bem

#endif  // ENGINE_TESTING_RANDOM_MATRIX_H_
