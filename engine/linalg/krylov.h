// Preconditioned Krylov methods for A x = b, with many right-hand sides at once.
//
// Each right-hand side has an iteration of its own, and only the products are shared. A cycle ends
// when the method's own estimate reaches the target. The residual is then computed anew, and
// another cycle starts from it unless it is small enough or has stopped falling. Only a short cycle
// is taken at its word: one after a guess, which gains too few digits for rounding to part the two,
// or one of CG whose estimate lies below the target by more than its products can have erred.
//
// A step of CG changes the residual by about its own size. So as that falls, a product may err more
// (Simoncini and Szyld, Theory of inexact Krylov subspace methods).

#ifndef ENGINE_LINALG_KRYLOV_H_
#define ENGINE_LINALG_KRYLOV_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/linalg/linear_operator.h"

namespace h2bem {

// Further right-hand sides wait their turn, and take no memory but their solutions'.
inline constexpr int64_t kRightSidesAtOnce = 16;

enum class Method : std::uint8_t {
  kCg,  // The matrix and the preconditioner must be Hermitian and positive definite.
  kGmres,
};

struct LinearSystem {
  Method method = Method::kGmres;
  LinearOperator matrix;
  LinearOperator preconditioner;
  // A residual's norm is the root of Σ weights[i] |r[i]|². The preconditioner must give
  // zeros where the weight is 0, and must not read those rows.
  std::vector<double> weights;
  // If it is set, it gives the weights that take their place for a right-hand side.
  std::function<std::vector<double>(const MultiVector&)> weights_for = nullptr;
  // If it is set, it gives a first guess for a column of x. One that is no better than 0 is
  // dropped.
  std::function<MultiVector(int64_t)> guess = nullptr;
  // Whether a guess that meets the target is still improved, since its difference from x counts.
  bool improves_guess = true;
  // If it is set, it gives the matrix with `slack` times the relative error `tolerance`, for less.
  std::function<absl::StatusOr<LinearOperator>(double slack)> relaxed = nullptr;
  double tolerance = 0;
};

struct KrylovOptions {
  double residual = 1e-8;  // The target, relative to b.
  int max_iterations = 500;
  int restart = 400;  // GMRES keeps no more steps, and fewer of long vectors.
};

// The steps that GMRES keeps if memory is ample, when one step of all right-hand sides takes so
// many bytes. Restarting takes a third more for a moment.
int StepsKept(const KrylovOptions& options, int64_t step_bytes);

// Each figure is that of the worst right-hand side.
struct KrylovSummary {
  bool converged = true;
  int iterations = 0;
  double residual = 0;
};

struct KrylovResult {
  MultiVector x;  // The iterates with the least residual.
  KrylovSummary summary;
};

// x is real if b and both operators are. Fails only if an operator does, or with CANCELLED.
absl::StatusOr<KrylovResult> SolveLinearSystem(const LinearSystem& system, const MultiVector& b,
                                               const KrylovOptions& options, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_LINALG_KRYLOV_H_
