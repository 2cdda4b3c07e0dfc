#include "server/process/metrics_port.h"

#include <prometheus/collectable.h>
#include <prometheus/exposer.h>
#include <prometheus/metric_family.h>

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/system_limits.h"
#include "engine/base/threads.h"
#include "server/base/errors.h"
#include "server/base/version.h"
#include "server/state/state_directory.h"

namespace h2bem::server {
namespace {

// What is read off the state at each scrape.
class Readings final : public prometheus::Collectable {
 public:
  explicit Readings(const State& state) : state_(state) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    std::vector<prometheus::MetricFamily> families;
    const auto add = [&](const std::string& name, const char* help, int64_t value,
                         std::vector<prometheus::ClientMetric::Label> labels = {}) {
      const auto type = name.ends_with("_total") ? prometheus::MetricType::Counter
                                                 : prometheus::MetricType::Gauge;
      if (families.empty() || families.back().name != name)
        families.push_back({name, help, type, {}});
      prometheus::ClientMetric& metric = families.back().metric.emplace_back();
      metric.label = std::move(labels);
      metric.gauge.value = metric.counter.value = static_cast<double>(value);
    };
    const JobQueue::Load jobs = state_.jobs.load();
    const OperatorStore::Usage operators = state_.operators.usage();
    add("h2bem_info", "The release", 1, {{"version", kVersion}});
    add("h2bem_calls_in_progress", "Calls in progress", state_.calls.size());
    add("h2bem_calls", "The same as h2bem_calls_in_progress", state_.calls.size());
    add("h2bem_jobs_queued", "Jobs in the queue", jobs.queued);
    add("h2bem_jobs_waiting_for_memory", "Queued jobs that found too little memory",
        jobs.waiting_for_memory);
    add("h2bem_jobs_running", "Jobs that are running", jobs.running);
    add("h2bem_memory_budget_bytes", "The most that the server will use", MemoryLimit());
    add("h2bem_memory_used_bytes", "What the server uses", UsedMemory());
    add("h2bem_operator_bytes", "Of the operators in memory", operators.idle_bytes,
        {{"state", "idle"}});
    add("h2bem_operator_bytes", "", operators.held_bytes, {{"state", "held"}});
    add("h2bem_operators", "Operators", operators.count - operators.evicted,
        {{"state", "resident"}});
    add("h2bem_operators", "", operators.evicted, {{"state", "evicted"}});
    add("h2bem_evictions_total", "Operators that were evicted", operators.evictions);
    add("h2bem_meshes", "Meshes", state_.meshes.size());
    add("h2bem_solutions", "Solutions", state_.solutions.size());
    add("h2bem_damaged_files_total", "Files that were set aside",
        state_.directory != nullptr ? state_.directory->problem_count() : 0);
    add("h2bem_threads", "Computing threads", ThreadCount());
    add("h2bem_device_usable", "Whether the server computes on it", 1, {{"device", "cpu"}});
    const Hardware* hardware = state_.machine.started();
    const std::vector<GpuInfo> gpus =
        hardware != nullptr ? hardware->gpus() : std::vector<GpuInfo>();
    for (const GpuInfo& gpu : gpus)
      add("h2bem_device_usable", "", gpu.problem.empty() ? 1 : 0,
          {{"device", absl::StrCat("cuda:", gpu.index)}});
    for (const GpuInfo& gpu : gpus)
      add("h2bem_device_memory_bytes", "A GPU's memory, free or not", gpu.memory_bytes,
          {{"device", absl::StrCat("cuda:", gpu.index)}});
    families.push_back(UntypedCallsTotal());
    return families;
  }

 private:
  // It is untyped because a counter's family would be named h2bem_calls, like the gauge, and both
  // names are released.
  prometheus::MetricFamily UntypedCallsTotal() const {
    prometheus::MetricFamily family = {"h2bem_calls_total",
                                       "The same as h2bem_calls_ended_total",
                                       prometheus::MetricType::Untyped,
                                       {}};
    for (const prometheus::MetricFamily& counted : state_.metrics.collectable()->Collect()) {
      if (counted.name == "h2bem_calls_ended_total") family.metric = counted.metric;
    }
    for (prometheus::ClientMetric& metric : family.metric)
      metric.untyped.value = metric.counter.value;
    return family;
  }

  const State& state_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<MetricsPort>> MetricsPort::Open(const ListenAddress& address,
                                                               const State& state) {
  if (address.is_unix())
    return InvalidField("--metrics-listen", Quoted(address.ToString()), "it must be HOST:PORT");
  H2BEM_RETURN_IF_ERROR(CheckAddressIsFree(address));
  std::unique_ptr<MetricsPort> port(new MetricsPort);
  try {
    port->exposer_ = std::make_unique<prometheus::Exposer>(address.ToString());
  } catch (const std::exception& error) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.ToString(), ": ", error.what()));
  }
  port->address_ = address;
  port->address_.port = port->exposer_->GetListeningPorts().front();
  port->counts_ = state.metrics.collectable();
  port->readings_ = std::make_shared<Readings>(state);
  port->exposer_->RegisterCollectable(port->counts_);
  port->exposer_->RegisterCollectable(port->readings_);
  return port;
}

MetricsPort::~MetricsPort() = default;

}  // namespace h2bem::server
