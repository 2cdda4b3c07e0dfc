// What the steps of a sweep share. All its large parts are spare (spare.h).

#ifndef ENGINE_SOLVE_SWEEP_WORK_H_
#define ENGINE_SOLVE_SWEEP_WORK_H_

#include <cstdint>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "engine/solve/sweep_guesses.h"
#include "engine/solve/sweep_operators.h"

namespace h2bem {

struct SweepWork {
  SweepWork(std::vector<Scalar> wavenumbers, SweepOperators::PlanAt plan_at)
      : operators(std::move(wavenumbers), std::move(plan_at)) {}

  std::mutex mutex;  // A step holds it while it runs.
  SweepOperators operators;
  std::map<size_t, SweepGuesses> guesses;  // Each system has its own.
};

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SWEEP_WORK_H_
