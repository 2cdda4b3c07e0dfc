// The report for people.

#include <algorithm>
#include <cstddef>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/report/report.h"
#include "client/cli/report/report_text.h"
#include "client/cli/report/solve_summary.h"
#include "client/cli/report/sweep_report.h"
#include "client/results/results.h"

namespace h2bem::client {
namespace {

std::string Describe(const HardwareInfo& hardware) {
  std::string text = Line("cpu", absl::StrCat(hardware.cpu.instruction_set, ", ",
                                              Counted(hardware.cpu.threads, "thread")));
  for (const GpuInfo& gpu : hardware.gpus) {
    text +=
        Line(absl::StrCat("cuda:", gpu.index),
             absl::StrFormat("%s, compute capability %d.%d, %s", gpu.name, gpu.capability_major,
                             gpu.capability_minor, Bytes(static_cast<double>(gpu.memory_bytes))));
    if (!gpu.usable) text += Line("", "not used: " + gpu.problem);
  }
  if (hardware.gpus.empty()) text += Line("cuda", "none: " + hardware.gpu_problem);
  return text;
}

std::string Describe(const MeshInfo& mesh) {
  return Line("mesh", absl::StrFormat("%s, %d vertices, %s, %s, area %.6g",
                                      Counted(mesh.triangles, "triangle"), mesh.vertices,
                                      Counted(mesh.components, "component"),
                                      mesh.closed ? "closed" : "open", mesh.area));
}

std::string Describe(const Point& point) {
  return absl::StrFormat("(%.6g, %.6g, %.6g)", point[0], point[1], point[2]);
}

std::string DescribeGroups(const MeshInfo& mesh) {
  constexpr int64_t kMostLines = 20;
  std::string text;
  for (int64_t i = 0; i < std::min<int64_t>(std::ssize(mesh.groups), kMostLines); ++i) {
    const MeshGroup& group = mesh.groups[i];
    const bool has_name = group.name != std::to_string(group.number);
    text += Line(i == 0 ? "groups" : "",
                 absl::StrFormat("%d%s: %s, area %.6g", group.number,
                                 has_name ? " \"" + group.name + "\"" : "",
                                 Counted(group.triangles, "triangle"), group.area));
  }
  if (mesh.group_count <= kMostLines) return text;
  return text + Line("", absl::StrCat("and ", mesh.group_count - kMostLines, " more"));
}

std::string Describe(const MeshRegions& regions) {
  constexpr int64_t kMostLines = 10;
  if (regions.count == 0) return Line("regions", "none is enclosed");
  const int64_t shown = std::min<int64_t>(std::ssize(regions.largest), kMostLines);
  std::string text;
  for (int64_t i = 0; i < shown; ++i) {
    const MeshRegion& region = regions.largest[i];
    // All digits count, since a rounded point could miss a thin region.
    const auto [x, y, z] = region.point;
    std::string line = absl::StrFormat("volume %.6g at %s,%s,%s", region.volume, NumberText(x),
                                       NumberText(y), NumberText(z));
    if (!region.groups.empty())
      absl::StrAppend(&line, ", bounded by ", absl::StrJoin(region.groups, ", "));
    if (const int64_t more = region.group_count - std::ssize(region.groups); more > 0)
      absl::StrAppend(&line, " and ", more, " more");
    text += Line(i == 0 ? "regions" : "", line);
  }
  if (regions.count == shown) return text;
  return text + Line("", absl::StrCat("and ", regions.count - shown, " more"));
}

std::string DescribeFurther(const MeshInfo& mesh, const std::optional<MeshRegions>& regions) {
  return absl::StrCat(
      mesh.file_format.empty() ? "" : Line("format", mesh.file_format),
      Line("bounds", Describe(mesh.bounds.low) + " to " + Describe(mesh.bounds.high)),
      mesh.closed ? Line("volume", absl::StrFormat("%.6g", mesh.volume)) : "", DescribeGroups(mesh),
      Line("edges", absl::StrFormat("%d open, %d non-manifold", mesh.CountOf("open_edges"),
                                    mesh.CountOf("non_manifold_edges"))),
      Line("triangles",
           absl::StrFormat("%d duplicate, %d without area, %d intersecting",
                           mesh.CountOf("duplicate_triangles"), mesh.CountOf("zero_area_triangles"),
                           mesh.CountOf("intersecting_triangles"))),
      Line("thinnest", absl::StrFormat("aspect ratio %.5g: element %d, at %s",
                                       mesh.worst_aspect_ratio, mesh.thinnest_triangle.element,
                                       Describe(mesh.thinnest_triangle.position))),
      regions ? Describe(*regions) : "",
      Line("resolves", absl::StrFormat("wavenumbers up to %.3g, with a longest edge of %.3g",
                                       mesh.highest_wavenumber, mesh.longest_edge)));
}

std::string DescribeDevices(const AssemblySummary& summary) {
  std::string text;
  for (const DeviceSummary& device : summary.devices) {
    std::string line = absl::StrCat(device.name, " (", device.instruction_set, ")");
    if (summary.devices.size() > 1) {
      absl::StrAppendFormat(&line, ", %.0f%% of the work", 100 * device.share);
    }
    if (device.failed_packages > 0) {
      absl::StrAppend(&line, ", ", Counted(device.failed_packages, "failed package"),
                      " done again");
    }
    text += Line(text.empty() ? "device" : "", line);
  }
  return text.empty() ? Line("device", summary.device) : text;
}

std::string Describe(const OperatorInfo& info, bool is_from_earlier) {
  const AssemblySummary& summary = info.summary;
  const auto bytes = static_cast<double>(info.bytes);
  const auto rows = static_cast<double>(info.rows);
  const double dense = rows * static_cast<double>(info.columns) * (info.is_complex ? 16 : 8);
  return absl::StrCat(
      Line("operator", DescribeSpec(info.spec)),
      Line("unknowns",
           absl::StrCat(info.rows,
                        info.rows == info.columns ? "" : absl::StrCat(" x ", info.columns),
                        info.is_symmetric ? ", symmetric, " : ", ", summary.scalar_type)),
      Line("ranks", absl::StrFormat("mean %.1f, largest %d", summary.mean_rank, summary.max_rank)),
      summary.wave_levels == 0
          ? ""
          : Line("waves", absl::StrCat(summary.wave_levels,
                                       summary.wave_levels == 1 ? " level in " : " levels in ",
                                       Bytes(static_cast<double>(summary.wave_bytes)))),
      Line("memory",
           absl::StrFormat("%s, %s an unknown, %.1f%% of a dense matrix of doubles (%s)",
                           Bytes(bytes), Bytes(bytes / rows), 100 * bytes / dense, Bytes(dense))),
      Line("assembly",
           absl::StrFormat("%s%s: trees %s, bases %s, entries %s", Seconds(summary.total_seconds),
                           is_from_earlier ? ", done earlier" : "", Seconds(summary.trees_seconds),
                           Seconds(summary.bases_seconds), Seconds(summary.entries_seconds))),
      DescribeDevices(summary));
}

std::string Describe(const MemoryEstimate& estimate) {
  const auto size = [](int64_t bytes) { return Bytes(static_cast<double>(bytes)); };
  const char* verdict = estimate.would_wait() ? "wait for memory" : "run";
  return absl::StrCat(
      Line("estimate", absl::StrCat(size(estimate.peak_bytes), " at the peak, and ",
                                    size(estimate.operator_bytes), " of operators")),
      Line("verdict",
           absl::StrCat("it would ", estimate.would_be_refused() ? "be refused" : verdict,
                        ": the server can give it ", size(estimate.available_bytes), " now, and ",
                        size(estimate.capacity_bytes), " at most")));
}

std::string DescribeDetached(const JobInfo& job) {
  return Line("job", job.sweep ? absl::StrCat(job.name, " is a sweep, with ",
                                              DescribeProgress(*job.sweep), " done")
                               : absl::StrCat(job.name, " makes ", job.target)) +
         Line("", job.sweep || job.target.starts_with("solutions/")
                      ? "For its results, run h2bem fetch " + job.name
                      : "To wait for it, run h2bem watch " + job.name);
}

}  // namespace

std::string FormatSummary(const Report& report) {
  std::string text;
  if (!report.server.empty()) text += Line("server", report.server);
  if (report.hardware) text += Describe(*report.hardware);
  if (report.mesh) {
    text += Describe(*report.mesh);
    if (!report.job && !report.estimate && report.solutions.empty()) {
      text += DescribeFurther(*report.mesh, report.regions);
    }
  }
  if (report.estimate) text += Describe(*report.estimate);
  if (report.assembled) {
    text += Describe(*report.assembled, !report.job || report.job->reused);
    if (!report.server.empty()) {
      text += Line("name", report.assembled->name + (report.assembled->pinned ? ", pinned" : ""));
    }
  } else if (report.job && report.solutions.empty()) {
    text += DescribeDetached(*report.job);
  }
  if (report.check && report.assembled) {
    text += Line("error", absl::StrFormat("%.1e for the tolerance %g, and %.1e in the worst of %s",
                                          report.check->error, report.assembled->spec.tolerance,
                                          report.check->worst_row_error,
                                          Counted(report.check->rows, "row")));
  }
  const std::string place =
      report.assembled ? "on " + report.assembled->summary.product_device : "";
  if (const auto& product = report.product) {
    text += Line("product", absl::StrCat(Seconds(product->seconds), " for ",
                                         Counted(product->vectors, "vector"), ", ",
                                         product->is_local ? "without a server" : place));
  } else if (report.assembled) {
    text += Line("products", place);
  }
  if (!report.solutions.empty()) text += DescribeSolutions(report);
  if (report.adaptive) text += DescribeInterpolation(*report.adaptive, report.has_frequencies);
  for (const std::string& path : report.written) text += Line("wrote", path);
  return text;
}

}  // namespace h2bem::client
