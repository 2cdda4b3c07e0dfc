#include "tests/durability/remote.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <functional>
#include <utility>

#include "client/rpc/channel.h"
#include "engine/base/status_macros.h"

namespace h2bem::server {
namespace {

std::shared_ptr<grpc::Channel> Connect(const std::string& address) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // A fixed window, so that a stream that is not read stalls early on any machine.
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  client::StartGrpc();
  return grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
}

std::string AsBytes(const std::vector<double>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

std::unique_ptr<ServerProcess> Start(std::vector<std::string> flags) {
  flags.insert(flags.end(), {"--listen=127.0.0.1:0", "--log-level=error", "--threads=2"});
  return std::make_unique<ServerProcess>(std::move(flags));
}

}  // namespace

Remote::Remote(const std::string& address)
    : channel(Connect(address)),
      meshes(v1::MeshService::NewStub(channel)),
      operators(v1::OperatorService::NewStub(channel)),
      problems(v1::ProblemService::NewStub(channel)),
      jobs(v1::JobService::NewStub(channel)),
      server(v1::ServerService::NewStub(channel)) {}

absl::StatusOr<v1::Mesh> Remote::Sphere(int divisions) const {
  v1::CreateMeshRequest request;
  request.mutable_source()->mutable_sphere()->set_divisions(divisions);
  return Call(meshes, &Meshes::CreateMesh, request);
}

absl::StatusOr<v1::OperatorSpec> Remote::Spec(int divisions, v1::OperatorKind kind,
                                              double wavenumber) const {
  H2BEM_ASSIGN_OR_RETURN(const v1::Mesh mesh, Sphere(divisions));
  v1::OperatorSpec spec;
  spec.set_mesh(mesh.name());
  spec.set_kind(kind);
  spec.mutable_wavenumber()->set_real(wavenumber);
  if (kind == v1::OPERATOR_KIND_HYPERSINGULAR) spec.set_row_space(v1::SPACE_P1);
  return spec;
}

absl::StatusOr<v1::Operator> Remote::Assemble(const v1::OperatorSpec& spec) const {
  grpc::ClientContext context;
  v1::AssembleOperatorRequest request;
  *request.mutable_spec() = spec;
  H2BEM_ASSIGN_OR_RETURN(const auto states,
                         ReadToEnd(*operators->AssembleOperator(&context, request)));
  return states.back().assembled_operator();
}

absl::StatusOr<v1::Job> Remote::Detach(const v1::OperatorSpec& spec) const {
  v1::CreateOperatorRequest request;
  *request.mutable_spec() = spec;
  return Call(operators, &Operators::CreateOperator, request);
}

absl::StatusOr<v1::Job> Remote::AwaitEnd(const std::string& job) const {
  grpc::ClientContext context;
  v1::WatchJobRequest request;
  request.set_name(job);
  H2BEM_ASSIGN_OR_RETURN(const auto states, ReadToEnd(*jobs->WatchJob(&context, request)));
  return states.back();
}

absl::StatusOr<v1::Operator> Remote::Pin(const std::string& name, bool is_pinned) const {
  v1::PinOperatorRequest request;
  request.set_name(name);
  request.set_pinned(is_pinned);
  return Call(operators, &Operators::PinOperator, request);
}

absl::StatusOr<v1::Operator> Remote::Describe(const std::string& name) const {
  return CallOn(operators, &Operators::GetOperator, name);
}

absl::StatusOr<std::string> Remote::Apply(const v1::Operator& matrix) const {
  std::vector<double> x(matrix.column_count());
  for (size_t i = 0; i < x.size(); ++i) x[i] = static_cast<double>(i * i % 11) - 4.5;
  v1::ApplyOperatorRequest request;
  request.set_name(matrix.name());
  request.mutable_x_shape()->set_length(matrix.column_count());
  request.set_x(AsBytes(x));
  H2BEM_ASSIGN_OR_RETURN(const auto response, Call(operators, &Operators::ApplyOperator, request));
  return response.y();
}

absl::StatusOr<std::string> Remote::Values(const std::string& solution) const {
  grpc::ClientContext contexts[2];
  v1::DownloadSolutionRequest array;
  array.set_name(solution);
  v1::EvaluateFieldRequest field;
  field.set_name(solution);
  field.set_points(AsBytes({2, 0.5, 0.25}));
  H2BEM_ASSIGN_OR_RETURN(const auto values,
                         ReadToEnd(*problems->DownloadSolution(&contexts[0], array)));
  H2BEM_ASSIGN_OR_RETURN(const auto samples,
                         ReadToEnd(*problems->EvaluateField(&contexts[1], field)));
  return values.front().values() + samples.front().values();
}

absl::StatusOr<v1::ServerStatus> Remote::Status() const {
  return Call(server, &v1::ServerService::Stub::GetServerStatus, v1::GetServerStatusRequest());
}

absl::StatusOr<v1::Mesh> Remote::Shape(int divisions, double size) const {
  v1::CreateMeshRequest request;
  request.mutable_source()->mutable_sphere()->set_divisions(divisions);
  request.mutable_source()->mutable_options()->set_metres_per_unit(size);
  return Call(meshes, &Meshes::CreateMesh, request);
}

absl::StatusOr<std::string> Remote::Solve(const v1::SolveRequest& request) const {
  grpc::ClientContext context;
  H2BEM_ASSIGN_OR_RETURN(const auto steps, ReadToEnd(*problems->Solve(&context, request)));
  return steps.back().job().target();
}

absl::StatusOr<size_t> Remote::Field(const std::string& solution, int points,
                                     bool announces_size) const {
  v1::EvaluateFieldRequest request;
  request.set_name(solution);
  std::vector<double> coordinates(3 * static_cast<size_t>(points));
  // Outside the mesh's box, a point's side is plain at once.
  for (size_t i = 0; i < coordinates.size(); i += 3) coordinates[i] = i % 3000 == 0 ? 0.1 : 2.0 + i;
  request.set_points(AsBytes(coordinates));
  grpc::ClientContext context;
  if (announces_size)
    context.AddMetadata("h2bem-request-bytes", std::to_string(request.ByteSizeLong()));
  const auto reader = problems->EvaluateField(&context, request);
  size_t hash = 0;
  for (v1::EvaluateFieldResponse part; reader->Read(&part);)
    hash = 31 * hash + std::hash<std::string>()(part.values());
  H2BEM_RETURN_IF_ERROR(StatusOf(reader->Finish()));
  return hash;
}

Served::Served(std::vector<std::string> flags) : Served(Start(std::move(flags))) {}
Served::Served(std::unique_ptr<ServerProcess> started) : Served(started, started->AwaitAddress()) {}
Served::Served(std::unique_ptr<ServerProcess>& started, std::string found)
    : Remote(found), process(std::move(started)), address(std::move(found)) {}

v1::SolveRequest Scattering(const std::string& mesh, double wavenumber) {
  v1::SolveRequest request;
  request.add_wavenumbers()->set_real(wavenumber);
  v1::Problem& problem = *request.mutable_problem();
  problem.set_mesh(mesh);
  problem.set_condition(v1::Problem::CONDITION_NEUMANN);
  problem.add_loads()->add_incident_waves()->mutable_plane_wave()->set_z(1);
  return request;
}

v1::SolveRequest ManyLoads(const std::string& mesh, int loads, const std::string& formula) {
  v1::SolveRequest request;
  v1::Problem& problem = *request.mutable_problem();
  problem.set_mesh(mesh);
  problem.set_condition(v1::Problem::CONDITION_DIRICHLET);
  while (problem.loads_size() < loads) problem.add_loads()->add_data()->set_formula(formula);
  return request;
}

int64_t PeakBytes(pid_t pid) {
  std::ifstream status("/proc/" + std::to_string(pid) + "/status");
  int64_t peak = 0;
  int64_t of_files = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> peak;
    if (word == "RssFile:") status >> of_files;
  }
  return (peak - of_files) * 1024;
}

std::filesystem::path NewFolder() {
  const std::filesystem::path folder =
      testing::TempDir() + "/" + testing::UnitTest::GetInstance()->current_test_info()->name();
  std::filesystem::remove_all(folder);
  std::filesystem::create_directories(folder);
  return folder;
}

int64_t Setting(const char* name, int64_t usual) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoll(value) : usual;
}

}  // namespace h2bem::server
