#ifndef SERVER_JOBS_METRICS_H_
#define SERVER_JOBS_METRICS_H_

#include <memory>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "server/resources/job.h"

namespace prometheus {
class Collectable;
}  // namespace prometheus

namespace h2bem::server {

// Counts and times what has happened. Thread-safe.
class Metrics {
 public:
  Metrics();

  void RecordCall(const char* method, absl::StatusCode code, absl::Duration time);
  // Counts a job that has ended.
  void RecordJob(const JobSnapshot& job);
  void RecordStalls(int calls);

  std::shared_ptr<prometheus::Collectable> collectable() const;

 private:
  struct Families;
  std::shared_ptr<Families> families_;
};

}  // namespace h2bem::server

#endif  // SERVER_JOBS_METRICS_H_
