#ifndef ENGINE_PROBLEMS_SOLVE_RUN_H_
#define ENGINE_PROBLEMS_SOLVE_RUN_H_

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/stopwatch.h"
#include "engine/problems/boundary.h"
#include "engine/problems/operator_source.h"
#include "engine/problems/problem.h"
#include "engine/problems/residual_weights.h"
#include "engine/problems/solution.h"

namespace h2bem {

// The error of the Neumann values is about the tolerance over h, and the discretisation's is h.
double DefaultTolerance(int64_t triangles);

Weights WeightedSum(std::initializer_list<std::pair<Term, Scalar>> terms);

// One solve at one wavenumber: what every formulation needs, and the solution so far. What the
// arguments refer to must outlive it.
class SolveRun {
 public:
  SolveRun(const Boundary& boundary, Scalar wavenumber, bool is_exterior,
           const SolverOptions& options, const OperatorSource& source, Progress& progress);

  const Boundary& boundary() const { return boundary_; }
  Progress& progress() const { return progress_; }
  Solution& solution() { return solution_; }
  Scalar wavenumber() const { return solution_.wavenumber; }
  bool has_waves() const { return wavenumber().real() != 0; }
  // σ: 1 inside and -1 outside.
  double side() const { return solution_.is_exterior ? -1 : 1; }
  // Whether the other side has a bounded part, whose resonances a formulation must avoid.
  bool needs_coupling() const;

  void Warn(const std::string& warning);
  // Multiplies the default tolerance, as far as it can fall.
  void Tighten(double factor);
  // A vector has a number for each triangle. Those of the iteration do not count here.
  absl::Status CheckMemoryFor(size_t loads, size_t vectors_of_a_load) const;

  absl::StatusOr<LinearMap> Operator(const Weights& weights, SpaceKind rows, SpaceKind columns);
  // Adds its product with `x` to `sum`. For zeros, nothing is assembled.
  absl::Status AddProduct(const Weights& weights, SpaceKind rows, SpaceKind columns, const Block& x,
                          Block& sum);

  // V x = b between P0 functions, on the triangles that have one of `areas`.
  absl::StatusOr<Block> SolveSingleLayer(const std::vector<double>& areas, const Block& b);
  // M⁻¹ V M⁻¹: see preconditioner.h. `mass` must outlive the result.
  absl::StatusOr<LinearMap> HypersingularPreconditioner(SpaceKind space, const MassMatrix& mass);
  // The system's weights are those of the L² norm: see residual_weights.h.
  absl::StatusOr<Block> Iterate(LinearSystem system, const EquationRows& rows, const Block& b);

  Solution Finish(std::string formulation) &&;

 private:
  absl::StatusOr<LinearMap> Fetch(const AssemblyOptions& options, OperatorRole role);
  double Decay() const;

  const Boundary& boundary_;
  const SolverOptions& options_;
  const OperatorSource& source_;
  Progress& progress_;
  Stopwatch stopwatch_;
  Solution solution_;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_SOLVE_RUN_H_
