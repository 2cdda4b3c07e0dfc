#ifndef ENGINE_FORMULATIONS_SOLVE_SETTING_H_
#define ENGINE_FORMULATIONS_SOLVE_SETTING_H_

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "engine/assembly/operator_sum.h"
#include "engine/base/stopwatch.h"
#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// A tolerance that lies well below the error which the triangles allow. With planes of symmetry,
// the whole body is so many `images` of the boundary.
double DefaultTolerance(const Boundary& boundary, Scalar wavenumber, int images);
// The same for one sheet of so many triangles, whose edges are so many radians of a wave long.
double DefaultTolerance(int64_t triangles, double radians);

// The edge of an equilateral triangle with the area that a point's triangle has on average.
double TypicalEdge(const Boundary& boundary);

using WeightedTerms = std::initializer_list<std::pair<Term, Scalar>>;
Weights WeightedSum(WeightedTerms terms);

// What all formulations share at one wavenumber. The boundary must outlive it.
class SolveSetting {
 public:
  // With planes of symmetry, the whole body is so many `images` of the boundary. Waves that are
  // trapped in a room or a medium take many more steps.
  SolveSetting(const Boundary& boundary, Scalar wavenumber, bool is_exterior,
               const SolverOptions& options, int images = 1, int64_t loads = 1,
               bool traps_waves = false);

  const Boundary& boundary() const { return *boundary_; }
  Scalar wavenumber() const { return wavenumber_; }
  bool is_exterior() const { return is_exterior_; }
  const SolverOptions& options() const { return options_; }
  double tolerance() const { return tolerance_; }
  double target_residual() const;
  // The waves that can cross the surface. A closed room without loss takes about as many steps.
  double modes() const;
  int max_iterations() const;
  const std::vector<std::string>& warnings() const { return warnings_; }

  bool has_waves() const { return wavenumber_.real() != 0; }
  // σ is 1 inside and -1 outside.
  double sigma() const { return is_exterior_ ? -1 : 1; }
  // Whether the other side has a bounded part, whose resonances a formulation must avoid.
  bool needs_coupling() const;
  // The decay of the preconditioner's kernel.
  double decay() const;
  // The form of the operators in a medium.
  OperatorForm FormAt(Scalar wavenumber) const;

  // A boundary integral operator at this wavenumber, and at the tolerance as it now stands.
  OperatorSum Operator(const Weights& weights, const Space& rows, const Space& columns) const;

  // It has run since the setting was made.
  Stopwatch& stopwatch() { return stopwatch_; }
  void Warn(const std::string& warning);
  // Multiplies the default tolerance, as far as it can fall.
  void Tighten(double factor);
  // Keeps the default residual below this multiple of the tolerance.
  void LimitResidual(double factor) { residual_factor_ = std::min(residual_factor_, factor); }

 private:
  const Boundary* boundary_;
  Scalar wavenumber_;
  bool is_exterior_;
  SolverOptions options_;
  int64_t loads_;
  bool traps_waves_;
  double tolerance_;
  double residual_factor_ = 1;
  std::vector<std::string> warnings_;
  Stopwatch stopwatch_;
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_SOLVE_SETTING_H_
