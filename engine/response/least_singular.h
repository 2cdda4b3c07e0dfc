#ifndef ENGINE_RESPONSE_LEAST_SINGULAR_H_
#define ENGINE_RESPONSE_LEAST_SINGULAR_H_

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

namespace h2bem {

// Finds the w ≠ 0 that makes A w smallest, for a tall matrix A that arrives row by row. It keeps
// only the triangle R of A = Q R.
class LeastSingularVector {
 public:
  explicit LeastSingularVector(int64_t columns) : columns_(columns) {}

  void AddRow(std::span<const std::complex<double>> row);
  // The columns count as if each had the norm 1. The result's scale is arbitrary.
  std::vector<std::complex<double>> Solve();

 private:
  void Triangulate();

  int64_t columns_;
  std::vector<std::complex<double>> rows_;  // Those of R come first, and then the new ones.
};

}  // namespace h2bem

#endif  // ENGINE_RESPONSE_LEAST_SINGULAR_H_
