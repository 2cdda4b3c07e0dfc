// The report for programs. docs/command-line.md lists the keys.

#include "client/base/utf8.h"
#include "client/cli/flags/operator_sum.h"
#include "client/cli/flags/words.h"
#include "client/cli/report/accuracy_json.h"
#include "client/cli/report/report.h"
#include "client/cli/report/sweep_report.h"
#include "nlohmann/json.hpp"

namespace h2bem::client {
namespace {

using Json = nlohmann::ordered_json;

template <class Number>
Json OrNull(const std::optional<Number>& number) {
  return number ? Json(*number) : Json(nullptr);
}

Json OrNull(const std::string& text) { return text.empty() ? Json(nullptr) : Json(text); }

void Add(const GpuInfo& gpu, Json& json) {
  json["index"] = gpu.index;
  json["name"] = gpu.name;
  json["compute_capability"]["major"] = gpu.capability_major;
  json["compute_capability"]["minor"] = gpu.capability_minor;
  json["memory_bytes"] = gpu.memory_bytes;
  json["usable"] = gpu.usable;
  json["problem"] = OrNull(gpu.problem);
}

void Add(const HardwareInfo& hardware, Json& json) {
  json["cpu"]["instruction_set"] = hardware.cpu.instruction_set;
  json["cpu"]["threads"] = hardware.cpu.threads;
  json["gpus"] = Json::array();
  for (const GpuInfo& gpu : hardware.gpus) Add(gpu, json["gpus"].emplace_back());
  json["gpu_problem"] = OrNull(hardware.gpu_problem);
}

void Add(const MeshPlace& place, Json& json) {
  json["triangle"] = place.triangle < 0 ? Json(nullptr) : Json(place.triangle);
  json["element"] = place.triangle < 0 ? Json(nullptr) : Json(place.element);
  json["position"] = place.position;
}

void Add(const MeshFinding& finding, Json& json) {
  json["kind"] = finding.kind;
  json["count"] = finding.count;
  json["warning"] = finding.is_warning;
  json["message"] = finding.message;
  json["places"] = Json::array();
  for (const MeshPlace& place : finding.places) Add(place, json["places"].emplace_back());
}

void Add(const MeshInfo& mesh, Json& json) {
  json["mesh_name"] = mesh.name;
  json["triangles"] = mesh.triangles;
  json["vertices"] = mesh.vertices;
  json["components"] = mesh.components;
  json["closed"] = mesh.closed;
  json["area"] = mesh.area;
  json["bounds"]["low"] = mesh.bounds.low;
  json["bounds"]["high"] = mesh.bounds.high;
  json["volume"] = mesh.closed ? Json(mesh.volume) : Json(nullptr);
  json["longest_edge"] = mesh.longest_edge;
  json["highest_wavenumber"] = mesh.highest_wavenumber;
  json["worst_aspect_ratio"] = mesh.worst_aspect_ratio;
  Add(mesh.thinnest_triangle, json["thinnest_triangle"]);
  for (const char* kind : {"open_edges", "non_manifold_edges", "duplicate_triangles",
                           "zero_area_triangles", "intersecting_triangles"}) {
    json[kind] = mesh.CountOf(kind);
  }
  json["group_count"] = mesh.group_count;
  json["groups"] = Json::array();
  for (const MeshGroup& group : mesh.groups) {
    json["groups"].push_back({{"name", group.name},
                              {"number", group.number},
                              {"triangles", group.triangles},
                              {"area", group.area}});
  }
  json["format"] = mesh.file_format;
  json["notices"] = mesh.notices;
  json["findings"] = Json::array();
  for (const MeshFinding& finding : mesh.findings) Add(finding, json["findings"].emplace_back());
}

void Add(const MeshRegions& regions, Json& json) {
  json["region_count"] = regions.count;
  json["regions"] = Json::array();
  for (const MeshRegion& region : regions.largest) {
    json["regions"].push_back({{"volume", region.volume},
                               {"point", region.point},
                               {"group_count", region.group_count},
                               {"groups", region.groups}});
  }
}

void Add(const ExpertOptions& settings, Json& json) {
  json["eta"] = OrNull(settings.eta);
  json["delta"] = OrNull(settings.delta);
  json["green_points"] = OrNull(settings.green_points);
  json["aca_epsilon"] = OrNull(settings.aca_epsilon);
  json["leaf_size"] = OrNull(settings.leaf_size);
  json["regular_order"] = OrNull(settings.regular_order);
  json["singular_order"] = OrNull(settings.singular_order);
  json["package_bytes"] = OrNull(settings.package_bytes);
  json["workers_per_device"] = OrNull(settings.workers_per_device);
}

void Add(const DeviceSummary& device, Json& json) {
  json["name"] = device.name;
  json["instruction_set"] = device.instruction_set;
  json["workers"] = device.workers;
  json["packages"] = device.packages;
  json["share"] = device.share;
  json["failed_packages"] = device.failed_packages;
  json["error"] = OrNull(device.error);
}

void Add(const OperatorInfo& info, Json& json) {
  const AssemblySummary& summary = info.summary;
  json["operator_name"] = info.name;
  json["operator"] = FormatOperator(info.spec);
  json["wavenumber"]["real"] = info.spec.wavenumber.real();
  json["wavenumber"]["imag"] = info.spec.wavenumber.imag();
  json["tolerance"] = info.spec.tolerance;
  json["space"] = Name(info.spec.row_space);
  json["trial_space"] = Name(info.spec.column_space.value_or(info.spec.row_space));
  json["unknowns"] = info.rows;
  json["rows"] = info.rows;
  json["columns"] = info.columns;
  json["complex"] = info.is_complex;
  json["symmetric"] = info.is_symmetric;
  json["shares_storage_with"] = OrNull(info.shares_storage_with);
  json["pinned"] = info.pinned;
  json["uploaded"] = info.uploaded;
  json["scalar_type"] = summary.scalar_type;
  json["device"] = summary.device;
  json["instruction_set"] = summary.instruction_set;
  json["devices"] = Json::array();
  for (const DeviceSummary& device : summary.devices) Add(device, json["devices"].emplace_back());
  json["product_device"] = summary.product_device;
  json["bytes"] = info.bytes;
  json["near_bytes"] = summary.near_bytes;
  json["coupling_bytes"] = summary.coupling_bytes;
  json["basis_bytes"] = summary.basis_bytes;
  json["form"] = Name(info.spec.form);
  json["wave_bytes"] = summary.wave_bytes;
  json["wave_levels"] = summary.wave_levels;
  json["assembly_seconds"] = summary.total_seconds;
  json["trees_seconds"] = summary.trees_seconds;
  json["bases_seconds"] = summary.bases_seconds;
  json["entries_seconds"] = summary.entries_seconds;
  json["mean_rank"] = summary.mean_rank;
  json["max_rank"] = summary.max_rank;
  json["near_blocks"] = summary.near_blocks;
  json["far_blocks"] = summary.far_blocks;
  json["packages"] = summary.packages;
  Add(summary.settings, json["settings"]);
  json["warnings"] = summary.warnings;
}

void Add(const JobInfo& job, Json& json) {
  json["job_name"] = job.name;
  if (job.sweep) {
    json["sweep"] = JsonOfSweep(*job.sweep);
  } else {
    json[job.target.starts_with("solutions/") ? "solution_name" : "operator_name"] = job.target;
  }
  json["state"] = Name(job.state);
  json["detached"] = job.detached;
  json["reused"] = job.reused;
}

void Add(const MemoryEstimate& estimate, Json& json) {
  json["peak_bytes"] = estimate.peak_bytes;
  json["operator_bytes"] = estimate.operator_bytes;
  json["capacity_bytes"] = estimate.capacity_bytes;
  json["available_bytes"] = estimate.available_bytes;
  json["verdict"] =
      estimate.would_be_refused() ? "refused" : (estimate.would_wait() ? "wait" : "run");
}

void Add(const SolveSummary& summary, Json& json) {
  json["converged"] = summary.converged;
  json["iterations"] = summary.iterations;
  json["residual"] = summary.residual;
  json["target_residual"] = summary.target_residual;
  json["tolerance"] = summary.tolerance;
  json["unknowns"] = summary.unknowns;
  json["formulation"] = summary.formulation;
  json["method"] = summary.method;
  json["device"] = summary.device;
  json["setup_seconds"] = summary.setup_seconds;
  json["solve_seconds"] = summary.solve_seconds;
  json["estimate_seconds"] = summary.estimate_seconds;
  json["bytes"] = summary.bytes;
  json["warnings"] = summary.warnings;
  AddAccuracy(summary, json);
}

void AddMatrices(const SolutionInfo& solution, Json& json) {
  json["conductors"] = solution.conductors;
  for (size_t column = 0; column < solution.column_count(); ++column)
    json["columns"].push_back(solution.conductors[solution.ConductorOf(column)]);
  json["farads"] = solution.farads;
  if (!solution.farad_errors.empty()) json["farad_errors"] = solution.farad_errors;
  if (!solution.has_conductances) return;
  json["siemens"] = solution.siemens;
  if (!solution.siemens_errors.empty()) json["siemens_errors"] = solution.siemens_errors;
  json["frequency"] = solution.conductance_frequency;
}

void Add(const AcousticPower& power, Json& json) {
  json["radiated_power"] = power.radiated;
  json["absorbed_power"] = power.absorbed;
  json["radiation_efficiency"] = power.efficiency;
}

void Add(const std::vector<SolutionInfo>& solutions, Json& json) {
  const SolutionInfo& first = solutions.front();
  Add(Overall(solutions), json);
  AddRefinement(solutions.back(), json);
  json["exterior"] = first.is_exterior;
  json["loads"] = first.loads;
  json["solution"] = first.arrays.front().name;
  json["space"] = Name(first.arrays.front().space);
  if (!first.conductors.empty()) {
    AddMatrices(first, json);
    return;
  }
  for (const SolutionInfo& solution : solutions) {
    Json& step = json["steps"].emplace_back();
    step["wavenumber"] = {{"real", solution.wavenumber.real()},
                          {"imag", solution.wavenumber.imag()}};
    step["frequency"] = solution.frequency;
    Add(solution.summary, step);
    AddRefinement(solution, step);
    if (solution.power) Add(*solution.power, step);
  }
}

}  // namespace

std::string FormatJson(const Report& report) {
  Json json = Json::object();
  if (!report.server.empty()) json["server"] = report.server;
  if (report.hardware) Add(*report.hardware, json);
  if (report.mesh) Add(*report.mesh, json);
  if (report.regions) Add(*report.regions, json);
  if (report.estimate) Add(*report.estimate, json["estimate"]);
  if (report.job) Add(*report.job, json);
  if (report.assembled) Add(*report.assembled, json);
  if (report.check) {
    json["check"] = {{"error", report.check->error},
                     {"worst_row_error", report.check->worst_row_error},
                     {"rows", report.check->rows}};
  }
  if (report.product) {
    json["vectors"] = report.product->vectors;
    json["matvec_seconds"] = report.product->seconds;
  }
  if (!report.solutions.empty()) Add(report.solutions, json);
  if (report.adaptive) json["interpolation"] = JsonOfInterpolation(*report.adaptive);
  if (report.points) {
    json["points"] = report.points->count;
    json["points_without_value"] = report.points->without_value;
  }
  json["written"] = Json::array();
  for (const std::string& path : report.written) json["written"].push_back(EscapeInvalidUtf8(path));
  return json.dump(2, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + "\n";
}

}  // namespace h2bem::client
