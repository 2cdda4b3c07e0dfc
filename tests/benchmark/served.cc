#include "tests/benchmark/served.h"

#include <algorithm>
#include <cstdio>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "client/client.h"
#include "client/rpc/private_server.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/mesh/sphere.h"
#include "tests/benchmark/harmonics.h"
#include "tests/benchmark/process_memory.h"

namespace h2bem {
namespace {

// A server that has one sphere.
struct Server {
  std::unique_ptr<client::PrivateServer> process;
  client::Client client;
  client::MeshInfo mesh;

  static absl::StatusOr<Server> Start(int divisions) {
    H2BEM_ASSIGN_OR_RETURN(auto process,
                           client::PrivateServer::Start({"--listen=127.0.0.1:0", "--device=cpu"}));
    H2BEM_ASSIGN_OR_RETURN(client::Client client, client::Client::Connect(process->address()));
    H2BEM_ASSIGN_OR_RETURN(client::MeshInfo mesh, client.CreateMesh(client::Sphere{divisions}));
    return Server{std::move(process), std::move(client), std::move(mesh)};
  }
};

absl::Status PrintRemoteProduct(int divisions, int rounds) {
  H2BEM_ASSIGN_OR_RETURN(const Server server, Server::Start(divisions));
  H2BEM_ASSIGN_OR_RETURN(const client::OperatorInfo made,
                         server.client.Assemble({.mesh = server.mesh.name}));
  const client::Vectors x = client::Vectors::Real(std::vector<double>(made.columns, 1));
  client::ProductStream stream = server.client.OpenProducts(made.name);
  double inside = Box::kInfinity;
  double outside = Box::kInfinity;
  for (int round = 0; round < 20 * rounds; ++round) {
    Stopwatch stopwatch;
    H2BEM_ASSIGN_OR_RETURN(const client::Product product, stream.Apply(x));
    outside = std::min(outside, stopwatch.Lap());
    inside = std::min(inside, product.seconds);
  }
  absl::PrintF(
      "sphere:%d, a product: %.1f ms in the server and %.1f ms for its client, %.2f times that\n",
      divisions, 1e3 * inside, 1e3 * outside, outside / inside);
  return absl::OkStatus();
}

absl::Status PrintLargeAssembly(int divisions) {
  H2BEM_ASSIGN_OR_RETURN(const Server server, Server::Start(divisions));
  const double before = Gigabytes(server.process->pid(), "VmRSS:");
  H2BEM_ASSIGN_OR_RETURN(const client::OperatorInfo made,
                         server.client.Assemble({.mesh = server.mesh.name}));
  const double kept = 1e-9 * static_cast<double>(made.bytes);
  const double peak = Gigabytes(server.process->pid(), "VmHWM:");
  absl::PrintF(
      "sphere:%d, the single layer: %.1f s and %.2f GB. The server's peak is %.2f GB: %.2f GB with "
      "the mesh alone, and %.2f times the operator\n",
      divisions, made.summary.total_seconds, kept, peak, before, (peak - before) / kept);
  return absl::OkStatus();
}

absl::Status PrintPapersProblem(int divisions) {
  const std::vector<Harmonic> functions = PapersFunctions();
  H2BEM_ASSIGN_OR_RETURN(Server server, Server::Start(divisions));
  client::ProblemSpec spec = {.mesh = server.mesh.name};
  spec.options.no_estimate = true;
  for (const Harmonic& function : functions) {
    client::BoundaryData& data = spec.loads.emplace_back().data.emplace_back();
    if (const auto* wave = std::get_if<Wave>(&function.data.source)) {
      data.source = client::PointSource{{wave->vector.x, wave->vector.y, wave->vector.z}};
    } else {
      data.source = std::get<std::string>(function.data.source);
    }
  }
  Stopwatch stopwatch;
  H2BEM_ASSIGN_OR_RETURN(const std::vector<client::SolutionInfo> solutions,
                         server.client.Solve(spec));
  const client::SolveSummary& summary = solutions.front().summary;
  if (!summary.converged) return absl::DataLossError("the solve did not converge");
  H2BEM_ASSIGN_OR_RETURN(const client::Vectors values,
                         server.client.DownloadSolution(solutions.front()));
  absl::PrintF(
      "sphere:%d, the paper's three Dirichlet problems at %.1e: %.1f s, of which %.1f s set-up, %d "
      "steps, a peak of %.2f GB. Neumann errors:",
      divisions, summary.tolerance, stopwatch.Lap(), summary.setup_seconds, summary.iterations,
      Gigabytes(server.process->pid(), "VmHWM:"));
  server.process.reset();

  H2BEM_ASSIGN_OR_RETURN(const CheckedMesh mesh, CheckMesh(MakeSphere(divisions)));
  const Boundary boundary(mesh);
  for (auto first = values.values.begin(); const Harmonic& function : functions) {
    absl::PrintF(" %.3e", NeumannError(boundary, function, {first, first + values.length}));
    first += values.length;
  }
  absl::PrintF("\n");
  return absl::OkStatus();
}

}  // namespace

absl::Status PrintServed(int divisions, int rounds) {
  H2BEM_RETURN_IF_ERROR(PrintRemoteProduct(std::max(divisions / 4, 1), rounds));
  H2BEM_RETURN_IF_ERROR(PrintLargeAssembly(divisions));
  std::fflush(stdout);
  return PrintPapersProblem(divisions);
}

}  // namespace h2bem
