// What a command has done, for people and for programs.

#ifndef CLIENT_CLI_REPORT_REPORT_H_
#define CLIENT_CLI_REPORT_REPORT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/base/hardware.h"
#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/server_status.h"
#include "client/base/sweep.h"
#include "client/results/results.h"

namespace h2bem::client {

struct ProductReport {
  int64_t vectors = 0;
  double seconds = 0;
  bool is_local = false;  // Whether the command itself computed it, from a saved operator.
};

struct PointsReport {
  int64_t count = 0;
  int64_t without_value = 0;
};

struct InterpolationReport {
  Interpolation interpolation;
  Axes rows;  // The steps of the files, which are none if the command only watched.
};

// One summary of all steps: the sum of each time, and the largest or worst of each other figure.
// The unknowns and the rounds are those of the last step.
SolveSummary Overall(const std::vector<SolutionInfo>& solutions);

// A command fills only the parts that it has reached.
struct Report {
  std::string server;  // Who did the work, as --server takes it. Empty for a private one.
  std::optional<HardwareInfo> hardware;
  std::optional<MeshInfo> mesh;
  std::optional<MeshRegions> regions;
  std::optional<MemoryEstimate> estimate;
  std::optional<JobInfo> job;
  std::optional<OperatorInfo> assembled;
  std::optional<OperatorCheck> check;
  std::optional<ProductReport> product;
  std::vector<SolutionInfo> solutions;
  bool has_frequencies = false;  // Whether the user gave frequencies rather than wavenumbers.
  std::optional<InterpolationReport> adaptive;
  std::optional<PointsReport> points;
  std::vector<std::string> written;  // The paths of the files that it wrote.
};

// Both end with a newline.
std::string FormatSummary(const Report& report);
std::string FormatJson(const Report& report);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_REPORT_H_
