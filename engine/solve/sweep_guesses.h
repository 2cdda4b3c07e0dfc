// First guesses for the steps of a sweep, from the solutions before.
//
// Along evenly spaced steps, each entry of x is nearly a sum of a few waves in κ, and so follows a
// linear recurrence. Its coefficients are fitted to the last steps, which takes no product. That
// holds for a logarithmic scale too. Among other steps, or where the iteration is long, the guess
// is the combination of the nearest solutions that leaves the least residual.

#ifndef ENGINE_SOLVE_SWEEP_GUESSES_H_
#define ENGINE_SOLVE_SWEEP_GUESSES_H_

#include <cstdint>
#include <deque>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/spare.h"
#include "engine/linalg/krylov.h"

namespace h2bem {

// For one system of a plan. Not thread-safe.
class SweepGuesses {
 public:
  // It has no columns if nothing is known. `residual` is the target of the solves.
  absl::StatusOr<MultiVector> Guess(Scalar wavenumber, const LinearSystem& system,
                                    const MultiVector& b, double residual,
                                    const Progress& progress) const;

  void Remember(Scalar wavenumber, const MultiVector& x, int iterations);

  // The most that it keeps of solutions of this size.
  static int64_t MostBytes(int64_t solution_bytes);

 private:
  struct Step {
    Scalar wavenumber;
    Spare<MultiVector> x;
  };

  std::deque<Step> steps_;  // The latest comes first.
  int most_iterations_ = 0;
  int last_iterations_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SWEEP_GUESSES_H_
