#include "tests/benchmark/solves.h"

#include <algorithm>
#include <cstdio>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/formulations/formulate.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"
#include "engine/solve/solve.h"
#include "tests/benchmark/harmonics.h"

namespace h2bem {
namespace {

// Keeps its operators, as a server does.
class Solver {
 public:
  explicit Solver(const CheckedMesh& mesh) : boundary_(mesh) {}

  absl::Status Print(const Harmonic& function, int rounds) {
    const OperatorSource source = {[&](const AssemblyOptions& options, OperatorRole role,
                                       Progress& progress) { return Get(options, role, progress); },
                                   preconditioners_};
    const Problem problem = {false, function.condition, {{{function.data}, {}}}, {}};
    Progress progress;
    const auto solve = [&]() -> absl::StatusOr<Solution> {
      H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, Formulate(boundary_, problem, 0, {}, progress));
      return Solve(std::move(plan), source, progress);
    };
    H2BEM_ASSIGN_OR_RETURN(const Solution first, solve());
    const SolveSummary& summary = first.summary;
    if (!summary.krylov.converged) return absl::DataLossError("a solve did not converge");
    double seconds = Box::kInfinity;
    double product_seconds = Box::kInfinity;
    for (int round = 0; round < rounds; ++round) {
      Stopwatch stopwatch;
      H2BEM_RETURN_IF_ERROR(solve().status());
      seconds = std::min(seconds, stopwatch.Lap());
      MultiVector product;
      H2BEM_RETURN_IF_ERROR(
          H2Operator(system_).Apply(first.arrays.front().values, product, progress));
      product_seconds = std::min(product_seconds, stopwatch.Lap());
    }
    absl::PrintF("%-12s %9d %9g %9.2f %6d %9.3f %11.1f", function.name, boundary_.areas().size(),
                 summary.tolerance, summary.setup_seconds, summary.krylov.iterations, seconds,
                 seconds / product_seconds);
    if (function.condition == Condition::kDirichlet)
      absl::PrintF(" %14.3e",
                   NeumannError(boundary_, function, first.arrays.front().values.Entries(0)));
    absl::PrintF("\n");
    std::fflush(stdout);
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<AssembledOperator> Get(const AssemblyOptions& options, OperatorRole role,
                                        Progress& progress) {
    auto found =
        std::ranges::find_if(kept_, [&](const auto& kept) { return kept.first == options; });
    if (found == kept_.end()) {
      H2BEM_ASSIGN_OR_RETURN(AssembledOperator made, Assemble(boundary_.mesh(), options, progress));
      found = kept_.emplace(found, options, std::move(made));
    }
    if (role == OperatorRole::kEquation) system_ = found->second.matrix;
    return found->second;
  }

  Boundary boundary_;
  PreconditionerCache preconditioners_;
  std::vector<std::pair<AssemblyOptions, AssembledOperator>> kept_;
  std::shared_ptr<const H2Matrix> system_;  // A solve asks for it after its right side's.
};

}  // namespace

absl::Status PrintSolves(int divisions, int rounds) {
  std::vector<Harmonic> functions = PapersFunctions();
  functions.push_back({"f2, Neumann", Condition::kNeumann, functions[1].data});
  absl::PrintF("%-12s %9s %9s %9s %6s %9s %11s %14s\n", "data", "triangles", "tolerance",
               "set-up, s", "steps", "solve, s", "in products", "Neumann error");
  for (const int share : {8, 2, 1}) {
    H2BEM_ASSIGN_OR_RETURN(const CheckedMesh mesh,
                           CheckMesh(MakeSphere(std::max(divisions / share, 1))));
    Solver solver(mesh);
    for (const Harmonic& function : functions)
      H2BEM_RETURN_IF_ERROR(solver.Print(function, rounds));
  }
  return absl::OkStatus();
}

}  // namespace h2bem
