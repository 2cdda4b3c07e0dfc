#include "client/cli/flags/gpu_list.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/string_view.h"

namespace h2bem::client {

absl::StatusOr<std::vector<int>> ParseGpuList(const std::string& list) {
  std::vector<int> gpus;
  for (const absl::string_view word : absl::StrSplit(list, ',')) {
    int index = 0;
    if (!std::ranges::all_of(word, absl::ascii_isdigit) || !absl::SimpleAtoi(word, &index)) {
      return absl::InvalidArgumentError(absl::StrCat(
          "'", list, "' is not a list of indices such as 0,2; h2bem devices shows them"));
    }
    if (std::ranges::count(gpus, index) > 0) {
      return absl::InvalidArgumentError(absl::StrCat("'", list, "' names GPU ", index, " twice"));
    }
    gpus.push_back(index);
  }
  return gpus;
}

}  // namespace h2bem::client
