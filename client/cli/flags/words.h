// The command line's words for the library's enumerators, units and GPUs.

#ifndef CLIENT_CLI_FLAGS_WORDS_H_
#define CLIENT_CLI_FLAGS_WORDS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"

namespace h2bem::client {

absl::StatusOr<OperatorKind> ParseOperatorKind(const std::string& word);
absl::StatusOr<OperatorForm> ParseForm(const std::string& word);
absl::StatusOr<Space> ParseSpace(const std::string& word);
absl::StatusOr<Device> ParseDevice(const std::string& word);
absl::StatusOr<Surface> ParseSurface(const std::string& word);

// The metres in a unit of length, given by its name or as that number.
absl::StatusOr<double> ParseUnit(const std::string& text);

// Reads distinct indices with commas between, such as "0,2".
absl::StatusOr<std::vector<int>> ParseGpuList(const std::string& list);

std::string Name(OperatorKind kind);
std::string Name(Space space);
std::string Name(OperatorForm form);
std::string Name(JobState state);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_WORDS_H_
