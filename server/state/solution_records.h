// A solution in a state file.

#ifndef SERVER_STATE_SOLUTION_RECORDS_H_
#define SERVER_STATE_SOLUTION_RECORDS_H_

#include <memory>

#include "absl/status/statusor.h"
#include "server/resources/stored_solution.h"
#include "server/state/state_file.h"

namespace h2bem::server {

void WriteSolution(const StoredSolution& stored, StateWriter& writer);

// Reads the records that follow the first one, which `description` comes from.
absl::StatusOr<StoredSolution> ReadSolution(SolutionDescription description,
                                            std::shared_ptr<const StoredBoundary> boundary,
                                            StateReader& reader);

}  // namespace h2bem::server

#endif  // SERVER_STATE_SOLUTION_RECORDS_H_
