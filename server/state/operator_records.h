// An operator in a state file. Its panels are as they lie in memory, so that it loads at the speed
// of the disk and gives the same bits.

#ifndef SERVER_STATE_OPERATOR_RECORDS_H_
#define SERVER_STATE_OPERATOR_RECORDS_H_

#include <memory>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "server/resources/resources.h"
#include "server/state/state_file.h"

namespace h2bem::server {

// Fails only with CANCELLED.
absl::Status WriteOperator(const StoredOperator& stored, StateWriter& writer,
                           const Progress& progress);

// ReadDescription reads the first record, and ReadMatrix then reads the rest.
absl::StatusOr<OperatorDescription> ReadDescription(StateReader& reader);
absl::StatusOr<std::unique_ptr<H2Matrix>> ReadMatrix(const OperatorDescription& description,
                                                     StateReader& reader, const Progress& progress);

}  // namespace h2bem::server

#endif  // SERVER_STATE_OPERATOR_RECORDS_H_
