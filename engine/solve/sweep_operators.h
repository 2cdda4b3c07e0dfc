// The operators of a sweep, whose steps share their near fields and their preconditioners.

#ifndef ENGINE_SOLVE_SWEEP_OPERATORS_H_
#define ENGINE_SOLVE_SWEEP_OPERATORS_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/band/near_field_band.h"
#include "engine/base/spare.h"
#include "engine/solve/solve.h"
#include "engine/solve/solve_memory.h"

namespace h2bem {

// Fewer steps have too little to share.
inline constexpr int64_t kLeastStepsOfABand = 6;

// Not thread-safe.
class SweepOperators {
 public:
  using PlanAt = std::function<absl::StatusOr<SystemPlan>(Scalar wavenumber, const Progress&)>;

  // The wavenumbers are those that are expected. Any others may come too.
  SweepOperators(std::vector<Scalar> wavenumbers, PlanAt plan_at);

  // One of the operators of a step.
  struct Request {
    const SolveSetting& setting;
    size_t system;
    const std::vector<PlannedOperator>& planned;  // They are all those of that system.
    size_t index;

    const AssemblyOptions& options() const { return planned[index].options; }
  };

  absl::StatusOr<AssembledOperator> Assemble(const Request& request, const OperatorSource& source,
                                             Progress& progress);

  // The step at this wavenumber is no longer expected.
  void Finish(Scalar wavenumber);

  // The memory that the bands around this step and the guesses would take, while no step has been
  // made.
  absl::StatusOr<int64_t> EstimateBytes(const SystemPlan& plan, int64_t most_bytes,
                                        Progress& progress) const;

 private:
  struct Band {
    Spare<NearFieldBand> near_field;
    double lowest, highest;  // The sizes of its steps' wavenumbers.
    int64_t bytes;
  };
  // The operators that stand in one place of each step's plan.
  struct Family {
    size_t system;
    int64_t rank;  // The operators before it in its system that are alike.
    AssemblyOptions last;
    std::vector<Band> bands = {};  // NOLINT(readability-redundant-member-init): optional.
    std::optional<Spare<AssembledOperator>> preconditioner = std::nullopt;
    int64_t pause = 0;  // The steps that must pass before another band is tried.
  };
  struct PlannedBand {
    BandPlan plan;
    double lowest, highest;
  };

  Family& FamilyOf(const Request& request);
  absl::StatusOr<std::optional<PlannedBand>> PlanWidestBand(const Request& request,
                                                            int64_t most_bytes,
                                                            Progress& progress) const;
  absl::Status AddBand(const Request& request, const OperatorSource& source, Family& family,
                       Progress& progress);
  absl::StatusOr<std::optional<AssembledOperator>> FromBands(const Request& request,
                                                             const OperatorSource& source,
                                                             Progress& progress);

  std::vector<Scalar> expected_;
  PlanAt plan_at_;
  std::vector<Family> families_;
};

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SWEEP_OPERATORS_H_
