#ifndef ENGINE_ADAPT_LEVEL_SOLVER_H_
#define ENGINE_ADAPT_LEVEL_SOLVER_H_

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/adapt/indicators.h"
#include "engine/adapt/level.h"
#include "engine/adapt/question.h"
#include "engine/solve/solve.h"

namespace h2bem {

struct OperatorSources {
  OperatorSource of_users_mesh;
  // It gives the source for a finer mesh, which nothing else shares.
  std::function<OperatorSource(const SurfaceMesh&, PreconditionerCache&)> of_finer_mesh;
  int64_t most_triangles = std::numeric_limits<int32_t>::max();
};

// A level, and a finer one whose triangles are pieces of its own.
struct LevelPair {
  Level coarse;
  Level fine;
  Difference difference;
  ErrorShares shares;
  // With dielectrics, the errors of the flux and of the potential have opposite signs and may
  // cancel by chance. This is the sum of their energies over the answer, and 0 without dielectrics.
  double energy = 0;
  double change = 0;  // The size of the difference, or a part of that energy if this is more.
};

// Solves one question on several meshes. All that it is given must outlive it.
class LevelSolver {
 public:
  LevelSolver(const Boundary& users, const Question& question, const FinerQuestions& finer,
              const OperatorSources& sources, Progress& progress)
      : users_(users), question_(question), finer_(finer), sources_(sources), progress_(progress) {}

  const Question& question() const { return question_; }
  const BaseSurface& base() const { return finer_.base(); }

  // A solve on the user's mesh that nothing will be compared with.
  absl::StatusOr<Solution> Alone(SystemPlan plan) const {
    return Solve(std::move(plan), sources_.of_users_mesh, progress_);
  }
  absl::StatusOr<Level> OnUsersMesh(SystemPlan plan) const;
  // It starts from `coarse`, unless that is null. Its warnings are only those that the solve gave,
  // since a plan's are about the user's description.
  absl::StatusOr<Level> On(Subdivision mesh, const SolverOptions& options,
                           const Level* coarse) const;

  // Fills in the pair's difference, shares, energy and change.
  absl::Status Compare(LevelPair& pair) const;

  // The two need not be a pair, but must have been compared before.
  double Distance(const Level& coarse, const Level& fine) const {
    return h2bem::Compare(users_, question_, base(), coarse, fine, /*is_pair=*/false).worst;
  }

  // The solution of one of the pair's levels as the user gets it, with this estimate of its error.
  Solution Deliver(LevelPair pair, bool is_fine, double error) const;

 private:
  const Boundary& users_;
  const Question& question_;
  const FinerQuestions& finer_;
  const OperatorSources& sources_;
  Progress& progress_;
};

}  // namespace h2bem

#endif  // ENGINE_ADAPT_LEVEL_SOLVER_H_
