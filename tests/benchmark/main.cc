// Speed, memory and error of operators and of reading meshes. See docs/performance.md.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/assembly/hardware/hardware.h"
#include "engine/base/status_macros.h"
#include "tests/benchmark/devices.h"
#include "tests/benchmark/limits.h"
#include "tests/benchmark/meshes.h"
#include "tests/benchmark/regions.h"
#include "tests/benchmark/served.h"
#include "tests/benchmark/sharing.h"
#include "tests/benchmark/solves.h"
#include "tests/benchmark/spaces.h"
#include "tests/benchmark/tables.h"

namespace h2bem {
namespace {

struct Flags {
  std::string device;
  int divisions = 256;
  int rounds = 3;
  bool probe_gpu = false;
  bool reading = false;
  bool spaces = false;
  bool solves = false;
  bool regions = false;
  bool goals = false;
  bool sharing = false;
  std::vector<std::string> files;
};

absl::Status Run(const Flags& flags) {
  if (flags.reading) return PrintReading(flags.divisions, flags.rounds);
  if (flags.spaces) return PrintSpaces(flags.divisions, flags.rounds);
  if (flags.solves) return PrintSolves(flags.divisions, flags.rounds);
  if (flags.regions) return PrintRegions(flags.divisions, flags.rounds);
  if (flags.sharing) return PrintSharing(flags.divisions, flags.rounds);
  if (flags.goals) {
    H2BEM_RETURN_IF_ERROR(PrintSharesOfLimits(std::max(flags.divisions / 8, 1), flags.rounds));
    return PrintServed(flags.divisions, flags.rounds);
  }
  if (!flags.files.empty()) return PrintFiles(flags.files, flags.rounds);
  if (flags.device.empty() && !flags.probe_gpu) return PrintScaling(flags.divisions, flags.rounds);
  if (flags.device == "cpu" && !flags.probe_gpu)
    return PrintDevices(nullptr, flags.divisions, flags.rounds);
  const auto report = [](const std::string& problem) { absl::FPrintF(stderr, "%s\n", problem); };
  H2BEM_ASSIGN_OR_RETURN(const Hardware hardware, Hardware::Find({.gpus = {}, .report = report}));
  H2BEM_RETURN_IF_ERROR(hardware.gpu_status());
  if (flags.probe_gpu) return absl::OkStatus();
  return PrintDevices(&hardware, flags.divisions, flags.rounds);
}

}  // namespace
}  // namespace h2bem

int main(int argc, char** argv) try {
  h2bem::Flags flags;
  CLI::App app("Measures four operators on spheres, or meshes.", "tools/benchmark");
  app.option_defaults()->always_capture_default();
  app.add_option("--device", flags.device, "cuda: the GPUs against the CPU. cpu: its part alone")
      ->check(CLI::IsMember({"cpu", "cuda"}));
  app.add_option("--divisions", flags.divisions, "N of sphere:N")->check(CLI::Range(1, 2048));
  app.add_option("--rounds", flags.rounds, "The best time counts")->check(CLI::Range(1, 1000));
  app.add_flag("--probe-gpu", flags.probe_gpu, "Only fail, with the cause, if no GPU is usable");
  const std::vector<CLI::Option*> tables = {
      app.get_option("--device"),
      app.add_flag("--reading", flags.reading, "Read and check a sphere's files"),
      app.add_flag("--spaces", flags.spaces, "P1 operators and sums, against P0"),
      app.add_flag("--solves", flags.solves, "The paper's problems"),
      app.add_flag("--regions", flags.regions, "Media and mirrors, against uniform problems"),
      app.add_flag("--goals", flags.goals, "Shares of the machine's limits, and a server's peak"),
      app.add_flag("--sharing", flags.sharing, "Estimates, loading, and products beside a job"),
      app.add_option("FILE", flags.files, "Meshes to read and assemble, in place of spheres")
          ->check(CLI::ExistingFile)};
  for (CLI::Option* table : tables) {
    for (CLI::Option* other : tables) {
      if (other != table) table->excludes(other);
    }
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  const absl::Status status = h2bem::Run(flags);
  if (!status.ok()) absl::FPrintF(stderr, "%s\n", status.message());
  return status.ok() ? 0 : 1;
} catch (const std::exception& error) {
  absl::FPrintF(stderr, "%s\n", error.what());
  return 1;
}
