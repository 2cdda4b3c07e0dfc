// How busy and how full a server is.

#ifndef CLIENT_BASE_SERVER_STATUS_H_
#define CLIENT_BASE_SERVER_STATUS_H_

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace h2bem::client {

struct ServerStatus {
  std::chrono::sys_seconds start_time;
  bool stopping = false;  // It takes no new job.
  bool durable = false;   // It has a state directory.
  int64_t memory_budget_bytes = 0;
  int64_t memory_used_bytes = 0;
  int64_t meshes = 0;
  int64_t operators = 0;  // The count includes the evicted ones.
  int64_t evicted_operators = 0;
  int64_t solutions = 0;
  int64_t queued_jobs = 0;
  int64_t running_jobs = 0;
  int64_t calls = 0;
  std::vector<std::string> problems;  // Damaged files that it has set aside, for people.
};

// What a job would need, and what the server has for it.
struct MemoryEstimate {
  bool would_be_refused() const { return peak_bytes > capacity_bytes; }
  bool would_wait() const { return !would_be_refused() && peak_bytes > available_bytes; }

  int64_t peak_bytes = 0;
  int64_t operator_bytes = 0;  // The operators' bytes, including those that the server has already.
  int64_t capacity_bytes = 0;  // The most that the server could ever give it.
  int64_t available_bytes = 0;  // What it could give now.
};

}  // namespace h2bem::client

#endif  // CLIENT_BASE_SERVER_STATUS_H_
