#include "tests/benchmark/sharing.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_format.h"
#include "client/client.h"
#include "client/rpc/private_server.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "server/testing/server_process.h"
#include "tests/benchmark/process_memory.h"

namespace h2bem {
namespace {

using client::OperatorKind;
using client::OperatorSpec;

// A shared server. A private one would not do, since it gives its jobs no lower priority.
struct SharedServer {
  std::unique_ptr<server::ServerProcess> process;
  client::Client client;
  std::string mesh;

  static absl::StatusOr<SharedServer> Start(int divisions, std::vector<std::string> flags = {}) {
    flags.insert(flags.end(), {"--listen=127.0.0.1:0", "--device=cpu", "--log-level=off"});
    H2BEM_ASSIGN_OR_RETURN(const std::string program, client::FindServerBinary());
    auto process =
        std::make_unique<server::ServerProcess>(flags, std::vector<std::string>(), program);
    H2BEM_ASSIGN_OR_RETURN(client::Client client, client::Client::Connect(process->AwaitAddress()));
    H2BEM_ASSIGN_OR_RETURN(const client::MeshInfo mesh,
                           client.CreateMesh(client::Sphere{divisions}));
    return SharedServer{std::move(process), std::move(client), mesh.name};
  }
};

// Each has a fresh server.
template <class Spec, class Estimate, class Run>
absl::Status PrintEstimate(const char* label, int divisions, Spec spec, const Estimate& estimate,
                           const Run& run) {
  H2BEM_ASSIGN_OR_RETURN(const SharedServer asked, SharedServer::Start(divisions));
  spec.mesh = asked.mesh;
  Stopwatch stopwatch;
  H2BEM_ASSIGN_OR_RETURN(const client::MemoryEstimate expected, (asked.client.*estimate)(spec, {}));
  const double estimating = stopwatch.Lap();
  H2BEM_ASSIGN_OR_RETURN(const SharedServer server, SharedServer::Start(divisions));
  const double before = Gigabytes(server.process->pid(), "VmRSS:");
  stopwatch.Lap();
  H2BEM_RETURN_IF_ERROR(run(server.client, spec));
  const double peak = Gigabytes(server.process->pid(), "VmHWM:") - before;
  absl::PrintF("%-32s %12.3f %9.3f %6.2f %13.0f%%\n", label, 1e-9 * expected.peak_bytes, peak,
               1e-9 * expected.peak_bytes / peak, 100 * estimating / stopwatch.Lap());
  return absl::OkStatus();
}

absl::Status PrintEstimates(int divisions) {
  absl::PrintF("sphere:%-25d %12s %9s %6s %14s\n", divisions, "estimate, GB", "peak, GB", "ratio",
               "of job's time");
  const auto assemble = [](const client::Client& client, const OperatorSpec& spec) {
    return client.Assemble(spec).status();
  };
  for (const auto& [label, spec] :
       {std::pair("single layer", OperatorSpec{}),
        {"double layer at 1e-6", {"", OperatorKind::kDoubleLayer, 0, 1e-6}},
        {"single layer, wavenumber 30", {"", OperatorKind::kSingleLayer, 30}},
        {"hypersingular, wavenumber 10",
         {"", OperatorKind::kHypersingular, 10, 1e-4, client::Space::kP1}}}) {
    H2BEM_RETURN_IF_ERROR(
        PrintEstimate(label, divisions, spec, &client::Client::EstimateOperator, assemble));
  }
  const auto solve = [](const client::Client& client, const client::ProblemSpec& spec) {
    return client.Solve(spec).status();
  };
  client::ProblemSpec problem;
  problem.options.no_estimate = true;
  problem.loads.emplace_back().data.emplace_back().source = "x * y";
  H2BEM_RETURN_IF_ERROR(PrintEstimate("Dirichlet problem", divisions, problem,
                                      &client::Client::EstimateSolve, solve));
  problem.condition = client::Condition::kNeumann;
  problem.loads = {{{}, {client::PlaneWave{{0, 0, 1}}}}};
  problem.wavenumbers = {5};
  return PrintEstimate("rigid scatterer, wavenumber 5", divisions, problem,
                       &client::Client::EstimateSolve, solve);
}

absl::Status PrintLoading(int divisions, int rounds) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("h2bem-state-" + std::to_string(getpid()));
  const absl::Cleanup remove = [&] { std::filesystem::remove_all(folder); };
  double assembling = 1e300;
  double loading[2] = {1e300, 1e300};
  for (int round = 0; round < rounds; ++round) {
    std::filesystem::remove_all(folder);
    std::string name;
    for (const int step : {-1, 0, 1}) {
      H2BEM_ASSIGN_OR_RETURN(const SharedServer server,
                             SharedServer::Start(divisions, {"--state-dir=" + folder.string()}));
      if (step < 0) {
        H2BEM_ASSIGN_OR_RETURN(const client::OperatorInfo made,
                               server.client.Assemble({.mesh = server.mesh}));
        assembling = std::min(assembling, made.summary.total_seconds);
        name = made.name;
        // Drop the file from the system's cache, so that the first load is from the disk.
        const int file = open((folder / name).c_str(), O_RDONLY);
        posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
        close(file);
        continue;
      }
      Stopwatch stopwatch;
      H2BEM_RETURN_IF_ERROR(server.client.PinOperator(name, true).status());
      loading[step] = std::min(loading[step], stopwatch.Lap());
    }
  }
  absl::PrintF(
      "the single layer assembles in %.3f s. It loads %.1f times as fast from the disk, and %.1f "
      "times from the file cache\n",
      assembling, assembling / loading[0], assembling / loading[1]);
  return absl::OkStatus();
}

absl::StatusOr<double> MedianProduct(const SharedServer& server, const client::OperatorInfo& matrix,
                                     int count) {
  const client::Vectors x = client::Vectors::Real(std::vector<double>(matrix.columns, 1));
  std::vector<double> times(count);
  for (double& time : times) {
    Stopwatch stopwatch;
    H2BEM_RETURN_IF_ERROR(server.client.Apply(matrix.name, x).status());
    time = stopwatch.Lap();
  }
  std::ranges::sort(times);
  return times[count / 2];
}

absl::Status PrintProductBesideAssembly(int divisions, int rounds) {
  H2BEM_ASSIGN_OR_RETURN(const SharedServer server, SharedServer::Start(divisions));
  OperatorSpec spec = {.mesh = server.mesh};
  H2BEM_ASSIGN_OR_RETURN(const client::OperatorInfo matrix, server.client.Assemble(spec));
  H2BEM_ASSIGN_OR_RETURN(const double alone, MedianProduct(server, matrix, 30 * rounds));
  spec.expert.regular_order = 20;
  H2BEM_ASSIGN_OR_RETURN(client::JobInfo job, server.client.AssembleDetached(spec));
  H2BEM_ASSIGN_OR_RETURN(const double beside, MedianProduct(server, matrix, 30 * rounds));
  H2BEM_ASSIGN_OR_RETURN(job, server.client.GetJob(job.name));
  if (job.has_ended())
    return absl::InvalidArgumentError("the assembly ended too soon: raise --divisions");
  absl::PrintF("a client's median product takes %.1f ms, and %.2f times that beside an assembly\n",
               1e3 * alone, beside / alone);
  return absl::OkStatus();
}

}  // namespace

absl::Status PrintSharing(int divisions, int rounds) {
  H2BEM_RETURN_IF_ERROR(PrintEstimates(divisions));
  H2BEM_RETURN_IF_ERROR(PrintLoading(divisions, rounds));
  return PrintProductBesideAssembly(divisions, rounds);
}

}  // namespace h2bem
