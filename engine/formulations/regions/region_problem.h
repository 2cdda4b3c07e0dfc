// The plan of a problem with mixed data, media or mirrors: see calderon.h.
//
// With planes of symmetry, the field is a sum of parts that are even or odd in each. The data
// belong to one of those, and an incident wave may belong to all. Each part that is not 0 is a
// system of its own.

#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_PROBLEM_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_PROBLEM_H_

#include "absl/status/statusor.h"
#include "engine/formulations/system_plan.h"
#include "engine/problems/regions/domain.h"

namespace h2bem {

absl::StatusOr<SystemPlan> FormulateRegions(const Problem& problem, Domain domain,
                                            SolveSetting setting, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_PROBLEM_H_
