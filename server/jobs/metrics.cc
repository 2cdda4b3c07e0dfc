#include "server/jobs/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <array>
#include <string>

namespace h2bem::server {
namespace {

using Counters = prometheus::Family<prometheus::Counter>;
using Histograms = prometheus::Family<prometheus::Histogram>;

void Observe(Histograms& family, const prometheus::Labels& labels, absl::Duration time) {
  const prometheus::Histogram::BucketBoundaries seconds = {
      0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000};
  family.Add(labels, seconds).Observe(absl::ToDoubleSeconds(time));
}

}  // namespace

struct Metrics::Families {
  Counters& Count(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
  }
  Histograms& Time(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(registry);
  }

  prometheus::Registry registry;
  Counters& calls = Count("h2bem_calls_ended_total", "Calls that have ended");
  Histograms& call_seconds = Time("h2bem_call_seconds", "From a call's start to its end");
  prometheus::Counter& stalls =
      Count("h2bem_stalled_calls_total", "Calls that were cancelled for a silent client").Add({});
  Counters& jobs = Count("h2bem_jobs_total", "Jobs that have ended");
  Histograms& queue_seconds = Time("h2bem_job_queue_seconds", "From a job's creation to its start");
  Histograms& run_seconds = Time("h2bem_job_run_seconds", "From a job's start to its end");
};

Metrics::Metrics() : families_(std::make_shared<Families>()) {}

void Metrics::RecordCall(const char* method, absl::StatusCode code, absl::Duration time) {
  families_->calls.Add({{"method", method}, {"code", absl::StatusCodeToString(code)}}).Increment();
  Observe(families_->call_seconds, {{"method", method}}, time);
}

void Metrics::RecordJob(const JobSnapshot& job) {
  constexpr std::array kStates = {"queued", "running", "succeeded", "failed", "cancelled"};
  const std::string kind = job.target.starts_with("operators/") ? "assembly" : "solve";
  families_->jobs.Add({{"kind", kind}, {"state", kStates[static_cast<int>(job.state)]}})
      .Increment();
  if (!job.start_time) return;
  Observe(families_->queue_seconds, {{"kind", kind}}, *job.start_time - job.create_time);
  Observe(families_->run_seconds, {{"kind", kind}}, *job.end_time - *job.start_time);
}

void Metrics::RecordStalls(int calls) { families_->stalls.Increment(calls); }

std::shared_ptr<prometheus::Collectable> Metrics::collectable() const {
  return {families_, &families_->registry};
}

}  // namespace h2bem::server
