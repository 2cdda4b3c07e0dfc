#ifndef TESTS_FIT_FIT_ESTIMATES_H_
#define TESTS_FIT_FIT_ESTIMATES_H_

namespace h2bem {

// Prints each seeded question's estimate over its true error, the range of that ratio, and the
// parts of estimate_constants.h that would make its median 1.
void PrintEstimates(unsigned first_seed, int cases);

}  // namespace h2bem

#endif  // TESTS_FIT_FIT_ESTIMATES_H_
