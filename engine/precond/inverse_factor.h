// The Cholesky factor of a patch, whose matrices have some dozens of rows. At that size these loops
// take a fifth of the time of Eigen's, which is compiled for the oldest instruction set.

#ifndef ENGINE_PRECOND_INVERSE_FACTOR_H_
#define ENGINE_PRECOND_INVERSE_FACTOR_H_

#include <cstdint>
#include <span>
#include <vector>

namespace h2bem {

// The last `count` columns of L⁻ᵀ, where L Lᵀ = gram. Of that, the rows are
// PadToLanes(sizes.size()) apart, and only the upper triangle is read. The result's rows are
// PadToLanes(count) apart. Errors in the entries can make the matrix indefinite, and then its
// diagonal is raised by parts of `sizes`.
std::vector<double> LastOfInverseFactor(std::span<const double> gram, std::span<const double> sizes,
                                        int64_t count);

}  // namespace h2bem

#endif  // ENGINE_PRECOND_INVERSE_FACTOR_H_
