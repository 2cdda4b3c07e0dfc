#ifndef SERVER_BASE_LIMITS_H_
#define SERVER_BASE_LIMITS_H_

#include <cstdint>
#include <limits>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"

namespace h2bem::server {

// Each limit has a flag of the same name.
struct Limits {
  int64_t max_triangles = 50'000'000;
  int64_t max_mesh_bytes = int64_t{8} << 30;
  int64_t max_formula_length = 10'000;
  int64_t max_queued_jobs = 1000;
  int64_t max_streams = 500;
  int64_t max_state_bytes = std::numeric_limits<int64_t>::max();
  int64_t max_points = 2'500'000;

  absl::Duration stall_timeout = absl::Minutes(2);
  absl::Duration solution_lifetime = absl::Hours(24);
  absl::Duration grace_period = absl::Seconds(25);
};

// RESOURCE_EXHAUSTED that reads "SUBJECT is AMOUNT" and names the flag, if that exceeds the limit.
inline absl::Status CheckLimit(absl::string_view subject, int64_t amount, int64_t limit,
                               absl::string_view flag) {
  if (amount <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat(subject, " is ", amount,
                                                   ", and the server takes at most ", limit,
                                                   ": its flag ", flag, " raises that"));
}

}  // namespace h2bem::server

#endif  // SERVER_BASE_LIMITS_H_
