#ifndef CLIENT_CLI_FLAGS_GPU_LIST_H_
#define CLIENT_CLI_FLAGS_GPU_LIST_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace h2bem::client {

// Reads distinct indices with commas between, such as "0,2".
absl::StatusOr<std::vector<int>> ParseGpuList(const std::string& list);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_GPU_LIST_H_
