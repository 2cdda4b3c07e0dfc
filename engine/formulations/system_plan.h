// A problem as linear systems, with nothing assembled yet. Most have one, and each is
//
//   matrix · x = right_side.known + right_side.matrix · right_side.data
//
// x has a column for each load. EstimateMemory and Solve read the same plan, so a dry run counts
// exactly the operators that the solve asks for.

#ifndef ENGINE_FORMULATIONS_SYSTEM_PLAN_H_
#define ENGINE_FORMULATIONS_SYSTEM_PLAN_H_

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "engine/assembly/operator_sum.h"
#include "engine/formulations/solve_setting.h"
#include "engine/precond/preconditioner.h"
#include "engine/problems/regions/domain.h"
#include "engine/problems/solution.h"

namespace h2bem {

// What the rows of an equation test.
struct EquationRows {
  SpaceKind space = SpaceKind::kP0;
  Condition trace = Condition::kDirichlet;  // The field, or its normal derivative.
  std::vector<double> integrals;            // Each test function has one. A row with 0 is left out.
  // The sheet of each row, if the rows are not numbered as the space's functions are.
  std::vector<int32_t> sheets = {};  // NOLINT(readability-redundant-member-init): optional.
};

struct RightSide {
  MultiVector known;
  OperatorSum matrix;  // It is empty if its product would be zero.
  MultiVector data;
};

struct LinearEquation {
  OperatorSum matrix;
  Method method = Method::kGmres;
  EquationRows rows;
  PreconditionerPlan preconditioner;
  bool is_resonant = false;  // Whether it is that of a closed room without loss.
};

// Puts the arrays and the layers that follow from x into a solution that has its incident waves.
// It is called once, and may use up what it holds.
using Recovery = std::function<absl::Status(MultiVector x, Solution&, Progress&)>;

// The entries of x that belong to one side of a triangle. A negative one stands for none.
struct FaceEntries {
  int32_t face = 0;  // As in region_map.h.
  int32_t flux = -1;
  int32_t mean = -1;
  Triangle corners = {-1, -1, -1};  // They are those of u, in the triangle's order.
  // The field's energy goes with the squares of the flux and of u's gradient, times these.
  double flux_weight = 1;
  double value_weight = 1;
  double wavenumber = 0;  // The size of that in the medium.
};

struct PlannedSystem {
  // Whether x is complex.
  bool is_complex() const {
    return equation.matrix.is_complex() || right_side.known.is_complex() ||
           right_side.data.is_complex();
  }

  LinearEquation equation;
  RightSide right_side;
  Recovery recover;
  // If it is set, it gets b - A x for some consecutive loads at a time, with the number of the
  // first. In the rows that are left out, that is the reaction to a given value, such as a
  // conductor's charge.
  std::function<void(int64_t, const MultiVector&, Solution&)> take_residuals = nullptr;
  // If it is set, it puts the given values into the rows of x that are left out, before `recover`.
  std::function<void(MultiVector&)> add_given = nullptr;
  // With regions, this tells what x stands for. Otherwise x is a function of `equation.rows.space`.
  std::function<std::vector<FaceEntries>()> list_faces = nullptr;
  // If it is set, it gives a first guess for a column of x.
  std::function<MultiVector(int64_t)> guess = nullptr;
  int64_t recovery_bytes = 0;  // What `recover` takes, if that can be more than the iteration did.
};

struct SystemPlan {
  SystemPlan(std::string name, SolveSetting shared)
      : formulation(std::move(name)), setting(std::move(shared)) {}
  SystemPlan(std::string name, SolveSetting shared, LinearEquation equation, RightSide right_side,
             Recovery recover)
      : SystemPlan(std::move(name), std::move(shared)) {
    systems.push_back({std::move(equation), std::move(right_side), std::move(recover)});
  }

  std::string formulation;
  SolveSetting setting;
  // They are solved in turn, so that only the operators of one are in memory.
  std::vector<PlannedSystem> systems;
  // If it is set, it completes the solution after the last of them.
  std::function<absl::Status(Solution&, Progress&)> finish;

  // With regions, the faces are those of its partition.
  std::shared_ptr<const Domain> domain;

  // The maker of the plan fills these in last.
  std::vector<std::vector<Wave>> incident;
  int64_t data_bytes = 0;  // The vectors that are not the iteration's.
};

// V between P0 functions, on the triangles that have one of `areas`.
LinearEquation SingleLayerEquation(const SolveSetting& setting, const std::vector<double>& areas);

// The size of so many vectors with a number for each triangle.
int64_t VectorBytes(const Boundary& boundary, int64_t vectors, bool is_complex);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_SYSTEM_PLAN_H_
