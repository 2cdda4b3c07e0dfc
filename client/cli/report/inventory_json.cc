// The inventory for programs. docs/command-line.md lists the keys.

#include <complex>

#include "client/cli/flags/operator_sum.h"
#include "client/cli/flags/words.h"
#include "client/cli/report/accuracy_json.h"
#include "client/cli/report/inventory.h"
#include "client/cli/report/sweep_report.h"
#include "nlohmann/json.hpp"

namespace h2bem::client {
namespace {

using Json = nlohmann::ordered_json;

Json JsonOf(std::complex<double> number) {
  return {{"real", number.real()}, {"imag", number.imag()}};
}

Json JsonOf(const ServerReport& server) {
  if (!server.error.empty()) return {{"reachable", false}, {"error", server.error}};
  const ServerStatus& status = server.status;
  return {{"reachable", true},
          {"version", server.version},
          {"threads", server.threads},
          {"start_time", status.start_time.time_since_epoch().count()},
          {"stopping", status.stopping},
          {"durable", status.durable},
          {"memory_budget_bytes", status.memory_budget_bytes},
          {"memory_used_bytes", status.memory_used_bytes},
          {"meshes", status.meshes},
          {"operators", status.operators},
          {"evicted_operators", status.evicted_operators},
          {"solutions", status.solutions},
          {"queued_jobs", status.queued_jobs},
          {"running_jobs", status.running_jobs},
          {"calls", status.calls},
          {"problems", status.problems}};
}

Json JsonOf(const MeshInfo& mesh) {
  return {{"name", mesh.name},         {"triangles", mesh.triangles},
          {"vertices", mesh.vertices}, {"components", mesh.components},
          {"closed", mesh.closed},     {"area", mesh.area}};
}

Json JsonOf(const OperatorInfo& info) {
  return {{"name", info.name},
          {"mesh", info.spec.mesh},
          {"operator", FormatOperator(info.spec)},
          {"wavenumber", JsonOf(info.spec.wavenumber)},
          {"tolerance", info.spec.tolerance},
          {"rows", info.rows},
          {"columns", info.columns},
          {"bytes", info.bytes},
          {"pinned", info.pinned},
          {"evicted", info.evicted},
          {"uploaded", info.uploaded}};
}

Json JsonOf(const SolutionInfo& solution) {
  Json json = {{"name", solution.name},
               {"mesh", solution.mesh},
               {"wavenumber", JsonOf(solution.wavenumber)},
               {"frequency", solution.frequency},
               {"loads", solution.loads},
               {"converged", solution.summary.converged}};
  AddAccuracy(solution.summary, json);
  return json;
}

Json JsonOf(const JobInfo& job) {
  return {{"name", job.name},
          {"target", job.target},
          {"state", Name(job.state)},
          {"detached", job.detached},
          {"queue_position", job.queue_position},
          {"waiting_for_memory", job.waiting_for_memory},
          {"estimating", job.estimating},
          {"rounds", JsonOfRounds(job.rounds)},
          {"sweep", job.sweep ? JsonOfSweep(*job.sweep) : Json(nullptr)},
          {"error", job.error.ok() ? Json(nullptr) : Json(std::string(job.error.message()))}};
}

Json JsonOf(const std::string& name) { return {{"name", name}}; }

template <class Info>
void AddListing(const char* key, const Listing<Info>& listing, Json& json) {
  if (!listing) return;
  json[key] = Json::array();
  for (const auto& [server, info] : *listing) {
    json[key].emplace_back(JsonOf(info))["server"] = server;
  }
}

}  // namespace

std::string FormatJson(const Inventory& inventory) {
  Json json = Json::object();
  AddListing("servers", inventory.servers, json);
  AddListing("meshes", inventory.meshes, json);
  AddListing("operators", inventory.operators, json);
  AddListing("solutions", inventory.solutions, json);
  AddListing("jobs", inventory.jobs, json);
  AddListing("deleted", inventory.deleted, json);
  return json.dump(2, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + "\n";
}

}  // namespace h2bem::client
