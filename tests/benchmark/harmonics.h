#ifndef TESTS_BENCHMARK_HARMONICS_H_
#define TESTS_BENCHMARK_HARMONICS_H_

#include <vector>

#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// A harmonic function inside the unit sphere, as data.
struct Harmonic {
  const char* name;
  Condition condition;
  BoundaryData data;
};

// The data f1, f2 and f3 of the paper's Dirichlet problems.
std::vector<Harmonic> PapersFunctions();

// The relative L² error of the P0 Neumann values `t`.
double NeumannError(const Boundary& boundary, const Harmonic& function,
                    const std::vector<Scalar>& t);

}  // namespace h2bem

#endif  // TESTS_BENCHMARK_HARMONICS_H_
