// The inventory for people: a line for each thing, which begins with its name.

#include <algorithm>
#include <chrono>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/utf8.h"
#include "client/cli/flags/wavenumber.h"
#include "client/cli/flags/words.h"
#include "client/cli/report/inventory.h"
#include "client/cli/report/report_text.h"
#include "client/cli/report/sweep_report.h"

namespace h2bem::client {
namespace {

std::string Age(std::chrono::sys_seconds start) {
  const int64_t minutes =
      std::chrono::floor<std::chrono::minutes>(std::chrono::system_clock::now() - start).count();
  if (minutes < 120) return Counted(std::max<int64_t>(minutes, 0), "minute");
  return minutes < 48 * 60 ? Counted(minutes / 60, "hour") : Counted(minutes / (24 * 60), "day");
}

std::string DescribeServer(const std::string& address, const ServerReport& server) {
  if (!server.error.empty()) return Line("server", address) + Line("error", server.error);
  const ServerStatus& status = server.status;
  std::string text = absl::StrCat(
      Line("server", absl::StrCat(address, ", h2bem ", server.version, ", ",
                                  Counted(server.threads, "thread"), ", up for ",
                                  Age(status.start_time), status.stopping ? ", STOPPING" : "")),
      Line("memory", absl::StrCat(Bytes(static_cast<double>(status.memory_used_bytes)), " of ",
                                  Bytes(static_cast<double>(status.memory_budget_bytes)))),
      Line("holds", absl::StrFormat("%d %s, %s (%d evicted), %s, %s", status.meshes,
                                    status.meshes == 1 ? "mesh" : "meshes",
                                    Counted(status.operators, "operator"), status.evicted_operators,
                                    Counted(status.solutions, "solution"),
                                    status.durable ? "kept across a restart" : "in memory only")),
      Line("work", absl::StrFormat("%s running, %d queued, %s", Counted(status.running_jobs, "job"),
                                   status.queued_jobs, Counted(status.calls, "call"))));
  for (const std::string& problem : status.problems) text += Line("problem", problem);
  return text;
}

std::string LineOf(const MeshInfo& mesh) {
  return absl::StrFormat("%s  %s, %s, area %.6g", mesh.name, Counted(mesh.triangles, "triangle"),
                         mesh.closed ? "closed" : "open", mesh.area);
}

std::string LineOf(const OperatorInfo& info) {
  return absl::StrCat(info.name, "  ", DescribeSpec(info.spec), ", ", Counted(info.rows, "unknown"),
                      ", ", Bytes(static_cast<double>(info.bytes)), info.pinned ? ", pinned" : "",
                      info.evicted ? ", evicted" : "", info.uploaded ? ", uploaded" : "");
}

std::string LineOf(const SolutionInfo& solution) {
  const SolveSummary& summary = solution.summary;
  return absl::StrCat(
      solution.name, "  ",
      solution.conductors.empty() ? "wavenumber " + FormatWavenumber(solution.wavenumber)
                                  : "capacitance",
      " on ", solution.mesh,
      summary.estimated_error ? absl::StrFormat(", error %.1e", *summary.estimated_error) : "",
      summary.converged ? "" : ", NOT CONVERGED",
      summary.accuracy_missed ? ", ACCURACY NOT REACHED" : "");
}

std::string LineOf(const JobInfo& job) {
  std::string text = absl::StrCat(job.name, "  ", Name(job.state));
  if (job.state == JobState::kQueued) absl::StrAppend(&text, " at position ", job.queue_position);
  if (job.sweep) absl::StrAppend(&text, ", ", DescribeProgress(*job.sweep), " done");
  if (!job.rounds.empty()) {
    absl::StrAppendFormat(&text, ", error %.1e after %s", job.rounds.back().estimated_error,
                          Counted(std::ssize(job.rounds), "round"));
  }
  if (job.estimating) absl::StrAppend(&text, ", estimating");
  absl::StrAppend(&text, job.waiting_for_memory ? ", waiting for memory" : "",
                  job.detached ? ", detached" : "", ", for ", job.target);
  if (job.state == JobState::kFailed) absl::StrAppend(&text, ": ", job.error.message());
  return text;
}

std::string LineOf(const std::string& deleted) { return deleted + "  deleted"; }

template <class Info>
std::string Lines(const char* kind, const Listing<Info>& listing, bool has_replicas) {
  if (!listing) return "";
  std::string text = listing->empty() ? absl::StrCat("no ", kind, "\n") : "";
  for (const auto& [server, info] : *listing) {
    absl::StrAppend(&text, Printable(LineOf(info) + (has_replicas ? ", at " + server : "")), "\n");
  }
  return text;
}

}  // namespace

std::string FormatSummary(const Inventory& inventory) {
  std::string text;
  if (inventory.servers) {
    for (const auto& [address, server] : *inventory.servers) {
      absl::StrAppend(&text, text.empty() ? "" : "\n", DescribeServer(address, server));
    }
  }
  const bool has_replicas = inventory.has_replicas;
  return absl::StrCat(text, Lines("meshes", inventory.meshes, has_replicas),
                      Lines("operators", inventory.operators, has_replicas),
                      Lines("solutions", inventory.solutions, has_replicas),
                      Lines("jobs", inventory.jobs, has_replicas),
                      Lines("names", inventory.deleted, has_replicas));
}

}  // namespace h2bem::client
