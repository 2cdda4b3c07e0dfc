#include "tests/benchmark/meshes.h"

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/assembly/assemble.h"
#include "engine/assembly/verify/exact_rows.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/mesh/sphere.h"

namespace h2bem {
namespace {

struct Intake {
  CheckedMesh mesh;
  double read_seconds = Box::kInfinity;
  double check_seconds = Box::kInfinity;
};

absl::StatusOr<Intake> TakeIn(const std::string& name, const std::string& content, int rounds) {
  Intake best;
  for (int round = 0; round < rounds; ++round) {
    Stopwatch stopwatch;
    H2BEM_ASSIGN_OR_RETURN(MeshFile file, ReadMeshFile(name, content));
    best.read_seconds = std::min(best.read_seconds, stopwatch.Lap());
    H2BEM_ASSIGN_OR_RETURN(best.mesh, CheckMesh(std::move(file.surface), std::move(file.labels),
                                                {.is_soup = file.is_soup}));
    best.check_seconds = std::min(best.check_seconds, stopwatch.Lap());
  }
  return best;
}

absl::Status PrintAssembly(const SurfaceMesh& mesh, Term term, int rounds) {
  const AssemblyOptions options = {
      .weights = term, .wavenumber = 0, .tolerance = 1e-4, .expert = {}};
  Progress progress;
  AssembledOperator assembled;
  double seconds = Box::kInfinity;
  for (int round = 0; round < rounds; ++round) {
    H2BEM_ASSIGN_OR_RETURN(assembled, Assemble(mesh, options, progress));
    seconds = std::min(seconds, assembled.summary.total_seconds);
  }
  H2BEM_ASSIGN_OR_RETURN(const PromiseError error,
                         EstimateError(mesh, options, *assembled.matrix, progress));
  absl::PrintF(" %15.2f %8.1e", seconds, error.rms);
  return absl::OkStatus();
}

}  // namespace

absl::Status PrintReading(int divisions, int rounds) {
  const SurfaceMesh sphere = MakeSphere(divisions);
  Progress progress;
  H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled, Assemble(sphere, {}, progress));
  const double assembly_seconds = assembled.summary.total_seconds;
  absl::PrintF("%d triangles, whose single layer assembles in %.2f s\n\n%-6s %6s %8s %9s %22s\n",
               sphere.triangles.size(), assembly_seconds, "text", "MB", "read, s", "check, s",
               "both over the assembly");
  for (const char* extension : {".msh", ".vtu", ".stl", ".off"}) {
    H2BEM_ASSIGN_OR_RETURN(const std::string content, WriteMeshFile(extension, sphere));
    H2BEM_ASSIGN_OR_RETURN(const Intake intake, TakeIn(extension, content, rounds));
    absl::PrintF("%-6s %6d %8.2f %9.2f %22.2f\n", extension, content.size() / 1'000'000,
                 intake.read_seconds, intake.check_seconds,
                 (intake.read_seconds + intake.check_seconds) / assembly_seconds);
    std::fflush(stdout);
  }
  return absl::OkStatus();
}

absl::Status PrintFiles(const std::vector<std::string>& paths, int rounds) {
  absl::PrintF("%-28s %9s %7s %8s %9s %15s %8s %15s %8s\n", "tolerance 1e-4", "triangles", "aspect",
               "read, s", "check, s", "single layer, s", "error", "double layer, s", "error");
  for (const std::string& path : paths) {
    std::ifstream file(path, std::ios::binary);
    const std::string content(std::istreambuf_iterator<char>(file), {});
    H2BEM_ASSIGN_OR_RETURN(const Intake intake, TakeIn(path, content, rounds));
    const SurfaceMesh& surface = intake.mesh.surface;
    absl::PrintF("%-28s %9d %7.0f %8.3f %9.3f", std::filesystem::path(path).filename().string(),
                 surface.triangles.size(), intake.mesh.report.worst_aspect_ratio,
                 intake.read_seconds, intake.check_seconds);
    H2BEM_RETURN_IF_ERROR(PrintAssembly(surface, Term::kSingleLayer, rounds));
    H2BEM_RETURN_IF_ERROR(PrintAssembly(surface, Term::kDoubleLayer, rounds));
    absl::PrintF("\n");
    std::fflush(stdout);
  }
  return absl::OkStatus();
}

}  // namespace h2bem
